import { expect, test } from "vitest";
import { barabasiAlbert } from "../../../src/engines/network/graphs/barabasi-albert.js";
import { buildGraph } from "../../../src/engines/network/graphs/graph.js";
import { Outbreak } from "../../../src/engines/network/outbreak.js";
import { People } from "../../../src/engines/network/people.js";
import { toRows } from "../../../src/engines/network/rows.js";
import type { OutbreakSettings } from "../../../src/engines/network/settings.js";
import { RandomStream } from "../../../src/engines/random/stream.js";
import { literalRun } from "./literal.js";

const [POPULATION, DAYS, RUNS] = [200, 24, 600];
const graph = buildGraph({ population: POPULATION, pairs: 3 * POPULATION }, (list) =>
  barabasiAlbert(list, new RandomStream(1)),
);
const daily = (value: (day: number) => number) =>
  Float64Array.from({ length: DAYS + 1 }, (_, day) => value(day));
const always = (value: number) => daily(() => value);
const sum = (values: Float64Array | number[]) => [...values].reduce((a, b) => a + b, 0);

const plain: OutbreakSettings = {
  ...{ days: DAYS, initialExposed: 6, exposedTransmit: true, deathChance: 0.1 },
  beta: daily((day) => (day % 7 < 2 ? 0 : 0.2 - day / 200)),
  latentDays: Float64Array.of(0, 0.5, 0.25, 0.25),
  infectiousDays: Float64Array.of(0, 0.25, 0, 0.25, 0, 0.5),
  ...{ covered: 0, efficacy: always(1), allOrNothing: false, protectionDelay: 0 },
  ...{ doseLimit: always(POPULATION), rolloutDoses: always(0), bestConnectedFirst: false },
  ...{ ringDepth: 0, ringTrigger: 9, ringDelay: 1, tracingSuccess: 1 },
};

test.each<[string, Partial<OutbreakSettings>]>([
  ["no vaccine, and E does not transmit", { exposedTransmit: false }],
  ["a leaky vaccine that fades", { covered: 150, efficacy: daily((day) => 0.8 - day / 30) }],
  ["leaky rings after mass vaccination", { covered: 40, ringDepth: 2, efficacy: always(0.5) }],
  ["tracing that misses contacts", { ringDepth: 2, tracingSuccess: 0.4, protectionDelay: 2 }],
  ["rings short of doses", { ringDepth: 2, doseLimit: always(6), rolloutDoses: always(4) }],
  [
    "an all-or-nothing rollout, best-connected first",
    {
      rolloutDoses: always(5),
      bestConnectedFirst: true,
      allOrNothing: true,
      efficacy: always(0.6),
    },
  ],
])("agrees with a literal day-by-day simulation: %s", (_, changes) => {
  const settings = { ...plain, ...changes };
  const people = new People(POPULATION);
  const random = new RandomStream(2);
  const literal = Array.from({ length: RUNS }, () => literalRun(graph, settings, random));
  const engine = Array.from({ length: 4 * RUNS }, (_, replicate) => {
    const counts = new Outbreak(graph, { settings, people, keys: [3, replicate] }).run();
    const rows = toRows(counts, POPULATION);
    return {
      infected: POPULATION - rows.S[DAYS] - rows.V[DAYS],
      vaccinated: rows.vaccinated[DAYS],
      breakthrough: sum(rows.breakthrough),
      daysInI: sum(rows.I.subarray(0, DAYS)),
      centre: sum(rows.infection.map((cases, day) => cases * day)),
    };
  });
  for (const name of Object.keys(literal[0]) as (keyof (typeof literal)[0])[]) {
    const [ours, theirs] = [engine, literal].map((runs) => {
      const mean = sum(runs.map((run) => run[name])) / runs.length;
      return {
        mean,
        error: Math.sqrt(sum(runs.map((run) => (run[name] - mean) ** 2))) / runs.length,
      };
    });
    expect(Math.abs(ours.mean - theirs.mean), name).toBeLessThanOrEqual(
      3.5 * Math.hypot(ours.error, theirs.error),
    );
  }
});
