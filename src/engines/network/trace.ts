import { edgesOf } from "../../model/network.js";
import type { Study } from "../../model/study.js";
import { DayQueue } from "./day-queue.js";
import { buildGraph, type Graph } from "./graphs/graph.js";
import { recipeFor } from "./graphs/recipe.js";
import { contactKey, Outbreak, type OutbreakOptions } from "./outbreak.js";
import type { ParameterValues } from "./parameter-values.js";
import { People } from "./people.js";
import { readSettings } from "./read-settings.js";
import { BREAKS_THROUGH, Spread } from "./spread.js";

/** The first daily row that shows each event. It is absent if the event never happens. */
export interface TracedPerson {
  exposed?: number;
  infectious?: number;
  removed?: number;
  booked?: number;
  vaccinated?: number;
  dies?: boolean;
  infectedBy?: number;
  /** The ring through which they were booked. */
  ring?: 1 | 2;
}

/** One outbreak, person by person, small enough to draw. */
export interface OutbreakTrace {
  /** The last day on which anything changes. */
  days: number;
  /** The day on which rings switched on. */
  ringsFrom?: number;
  edges: [number, number][];
  people: TracedPerson[];
}

const DRAWN_PEOPLE = 300;
const MOST_DRAWN_DEGREE = 50;
const MOST_LISTED_PEOPLE = 2000;

/** Runs these values among a few hundred people. An edge list is kept whole, or else gives nothing. */
export function traceRun(
  study: Study,
  whole: ParameterValues,
  replicate: number,
): OutbreakTrace | undefined {
  const edges = edgesOf(study);
  if (edges && edges.people > MOST_LISTED_PEOPLE) return undefined;
  const values = edges ? whole : shrink(whole);
  const recipe = recipeFor(study, values, replicate);
  const graph = buildGraph(recipe, recipe.fill);
  const options = {
    settings: readSettings(values, graph.population),
    people: new People(graph.population),
    keys: [study.seed, replicate],
  };
  const outbreak = new Outbreak(graph, options);
  outbreak.run();
  const people = describePeople(outbreak, options);
  findSources(graph, people, { ...options, leaky: outbreak.vaccine.leaky });
  const lastDays = people.map(({ exposed, infectious, removed, booked, vaccinated }) =>
    Math.max(...[exposed, infectious, removed, booked, vaccinated].map((day) => day ?? 0)),
  );
  const { firstDay } = outbreak.tracing;
  return {
    days: Math.max(...lastDays),
    ...(firstDay < Infinity && { ringsFrom: firstDay }),
    edges: people.flatMap((_, one) =>
      [...graph.contacts.subarray(graph.offsets[one], graph.offsets[one + 1])]
        .filter((other) => other > one)
        .map((other): [number, number] => [one, other]),
    ),
    people,
  };
}

/** Scales whatever counts people. */
function shrink(values: ParameterValues): ParameterValues {
  const scale = DRAWN_PEOPLE / values.value("population");
  if (scale >= 1) return values;
  const smaller = new Map([
    ["population", DRAWN_PEOPLE],
    ["mean_degree", Math.min(values.value("mean_degree"), MOST_DRAWN_DEGREE)],
    ["initial_exposed", Math.min(DRAWN_PEOPLE, Math.ceil(values.value("initial_exposed") * scale))],
  ]);
  return {
    ...values,
    value: (name) => smaller.get(name) ?? values.value(name),
    daily: (name) =>
      name === "rollout_doses" || name === "dose_limit"
        ? values.daily(name).map((doses) => doses * scale)
        : values.daily(name),
  };
}

function describePeople({ course, vaccine }: Outbreak, options: OutbreakOptions): TracedPerson[] {
  const { days } = options.settings;
  const { population, cases, booked, firstRing, dosed } = options.people;
  const people = Array.from({ length: population }, (_, person): TracedPerson =>
    vaccine.isCovered(person) ? { vaccinated: 0 } : {},
  );
  for (let day = 0; day <= days; day++) {
    for (const person of cases.on(day)) {
      const infectious = day + course.latentDays(person);
      const removed = infectious + course.infectiousDays(person);
      Object.assign(
        people[person],
        { exposed: day },
        infectious <= days && { infectious },
        removed <= days && { removed, dies: course.dies(person) },
      );
    }
    const inner = new Set(firstRing.on(day));
    for (const person of booked.on(day)) {
      if (people[person].vaccinated !== undefined) continue;
      Object.assign(people[person], { booked: day + 1, ring: inner.has(person) ? 1 : 2 });
    }
    for (const person of dosed.on(day)) people[person].vaccinated = day + 1;
  }
  return people;
}

/** The engine keeps no record of who infected whom, but each case's exposures can be drawn again. */
function findSources(
  graph: Graph,
  people: TracedPerson[],
  { settings, keys, leaky }: OutbreakOptions & { leaky: boolean },
): void {
  const { days, exposedTransmit } = settings;
  const exposures = new DayQueue();
  const immune = new Int32Array(graph.population);
  const spread = new Spread(graph, { settings, key: contactKey(keys), immune, leaky, exposures });
  people.forEach(({ exposed = days, infectious = days, removed = days }, source) => {
    const start = exposedTransmit ? exposed : infectious;
    if (start >= removed) return;
    exposures.clear(days);
    spread.from(start, Int32Array.of(source, removed - start), 0, 2);
    for (let day = start; day < removed; day++) {
      exposures.drain(day, (entries, from, to) => {
        for (const entry of entries.subarray(from, to)) {
          const contact = people[entry >>> 1];
          if (contact.exposed !== day + 1) continue;
          if (contact.infectedBy === undefined || entry & BREAKS_THROUGH)
            contact.infectedBy = source;
        }
      });
    }
  });
}
