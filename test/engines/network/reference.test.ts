import { expect, test } from "vitest";
import { referenceRows } from "../../support/reference.js";
import { expectWithin, finalSize, runOne } from "./support.js";

const REPLICATES = 25;

test.each(referenceRows("network"))(
  "coverage $coverage, efficacy $efficacy, all-or-nothing $all_or_nothing, rings $ring_depth at $ring_trigger",
  async (row) => {
    const set = Object.fromEntries(Object.entries(row).slice(0, 8));
    const { outcomes } = await runOne({ ...set, new_graphs: 1 }, { replicates: REPLICATES });
    for (const [column, name, scale] of [
      ["attack_rate", "attack_rate", 1],
      ["peak_infectious_share", "peak_infectious", row.population],
      ["peak_day", "peak_day", 1],
      ["vaccinated_share", "doses", row.population],
    ] as const) {
      const error = row[`${column}_sd`] * Math.sqrt(1 / REPLICATES + 1 / row.replicates);
      expectWithin(outcomes[name].value / scale, row[`${column}_mean`], 3.5 * error + 1e-12, name);
    }
  },
);

/** The chance of infecting a contact, for each equally likely pair of stays. */
const TRANSMISSIBILITIES = [1, 2, 3, 4, 5].flatMap((latent) =>
  Array.from({ length: 14 }, (_, extra) => 1 - (1 - 0.028) ** (latent + 6 + extra)),
);
const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

test("a million people meet the percolation result", async () => {
  const { outcomes } = await runOne({ beta: 0.028, initial_exposed: 100 }, { replicates: 3 });
  const r0 = 10 * mean(TRANSMISSIBILITIES);
  expect(finalSize(r0, 1e-4)).toBeCloseTo(0.9665, 4);
  expectWithin(outcomes.attack_rate.value, 0.9665, 4e-4);
  expectWithin(outcomes.r0.value, r0, 0.002);
});

test("outbreaks die out as often as the branching process says", async () => {
  let extinction = 0;
  for (let step = 0; step < 100; step++) {
    extinction = mean(TRANSMISSIBILITIES.map((chance) => Math.exp(-5 * chance * (1 - extinction))));
  }
  const set = {
    population: 4000,
    mean_degree: 5,
    beta: 0.028,
    major_outbreak: 0.05,
    new_graphs: 1,
  };
  const { outcomes } = await runOne(set, { replicates: 1500, days: 150 });
  expectWithin(outcomes.died_out.value, extinction, 3 * Math.sqrt(0.22 / 1500));
});

test("the paper's beta is lowest on day 81, at 0.006392", async () => {
  const { series } = await runOne({ population: 100 }, { let: { shown: "beta" } });
  expect(Math.min(...series.shown)).toBe(series.shown[81]);
  expect(series.shown[81]).toBeCloseTo(0.006392, 6);
});
