import { hashKeys, type Key } from "../random/hash.js";
import { Campaign } from "./campaign.js";
import { Course } from "./course.js";
import type { Graph } from "./graphs/graph.js";
import type { People } from "./people.js";
import type { OutbreakSettings } from "./settings.js";
import { BREAKS_THROUGH, Spread } from "./spread.js";
import { Tracing } from "./tracing.js";
import { Vaccine } from "./vaccine.js";

/** How many people did each thing in the day that ends at each row. Row 0 holds the first state. */
export type DailyCounts = Record<
  "infection" | "breakthrough" | "onset" | "recovery" | "death" | "vaccination" | "tracing",
  Float64Array
>;

export interface OutbreakOptions {
  settings: OutbreakSettings;
  /** Overwritten by the run. */
  people: People;
  /** The seed and the replicate. Runs with the same keys share every draw. */
  keys: Key[];
}

export const contactKey = (keys: Key[]): number => hashKeys([...keys, "contacts"]);

/** One run of the process in docs/models/network.md. Its work follows the cases and the doses. */
export class Outbreak {
  readonly course: Course;
  readonly vaccine: Vaccine;
  readonly tracing: Tracing;
  private readonly settings: OutbreakSettings;
  private readonly people: People;
  private readonly campaign: Campaign;
  private readonly spread: Spread;
  private readonly counts: DailyCounts;

  constructor(graph: Graph, { settings, people, keys }: OutbreakOptions) {
    this.settings = settings;
    this.people = people;
    this.course = new Course(settings, keys);
    this.vaccine = new Vaccine(settings, people, keys);
    this.tracing = new Tracing(graph, { settings, people, course: this.course, keys });
    this.campaign = new Campaign(graph, { settings, people, vaccine: this.vaccine });
    this.spread = new Spread(graph, {
      settings,
      key: contactKey(keys),
      immune: people.immune.words,
      leaky: this.vaccine.leaky,
      exposures: people.exposures,
    });
    const rows = (): Float64Array => new Float64Array(settings.days + 1);
    this.counts = {
      infection: rows(),
      breakthrough: rows(),
      onset: rows(),
      recovery: rows(),
      death: rows(),
      vaccination: rows(),
      tracing: rows(),
    };
  }

  run(): DailyCounts {
    const { settings, people, counts } = this;
    people.clear(settings.days);
    counts.vaccination[0] = settings.covered;
    for (let drawn = 1; drawn <= settings.initialExposed; drawn++) {
      this.infect(this.vaccine.lottery.personAt(people.population - drawn));
    }
    for (let day = 0, exposed = 0; ; day++) {
      this.admit(day);
      if (day === settings.days) return counts;
      exposed += counts.infection[day] - counts.onset[day];
      counts.tracing[day + 1] = this.tracing.trace(day, exposed);
      counts.vaccination[day + 1] = this.campaign.vaccinate(day);
      people.sources.drain(day, (sources, from, to) => this.spread.from(day, sources, from, to));
      people.exposures.drain(day, (exposures, from, to) => this.expose(exposures, from, to));
    }
  }

  /** Lays out the whole illness of those who enter E on `day`. */
  private admit(day: number): void {
    const { course, vaccine } = this;
    const { cases, sources } = this.people;
    const { days, exposedTransmit } = this.settings;
    const { infection, breakthrough, onset, recovery, death } = this.counts;
    const first = cases.countBy(day - 1);
    cases.sortFrom(first);
    cases.closeDay();
    infection[day] = cases.length - first;
    for (let index = first; index < cases.length; index++) {
      const person = cases.people[index];
      if (vaccine.hasHadDose(person)) breakthrough[day]++;
      const onsetDay = day + course.latentDays(person);
      const endDay = onsetDay + course.infectiousDays(person);
      if (onsetDay <= days) onset[onsetDay]++;
      if (endDay <= days) (course.dies(person) ? death : recovery)[endDay]++;
      const startDay = exposedTransmit ? day : onsetDay;
      const spell = Math.min(endDay, days) - startDay;
      if (spell <= 0) continue;
      sources.push(startDay, person);
      sources.push(startDay, spell);
    }
  }

  private expose(exposures: Int32Array, from: number, to: number): void {
    const { immune } = this.people;
    for (let index = from; index < to; index++) {
      const person = exposures[index] >>> 1;
      if (immune.has(person)) continue;
      if ((exposures[index] & BREAKS_THROUGH) !== 0 || !this.vaccine.stops(person)) {
        this.infect(person);
      }
    }
  }

  private infect(person: number): void {
    this.people.immune.add(person);
    this.people.cases.add(person);
  }
}
