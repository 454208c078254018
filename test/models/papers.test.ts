import { describe, expect, test } from "vitest";
import { expectRelative, referenceRows } from "../support/reference.js";
import { run, runOne } from "../support/run-model.js";

describe("certificates", () => {
  test("gives all 108 figures of the paper's Table 2", async () => {
    const rows = referenceRows("certificates-published");
    expect(rows).toHaveLength(54);
    for (const {
      cases_averted_thousands: cases,
      deaths_averted_thousands: deaths,
      ...set
    } of rows) {
      const [{ averted }] = (await run("certificates", { set })).comparisons;
      expect(Math.abs(averted.deaths.value / 1000 - deaths)).toBeLessThanOrEqual(0.005);
      expectRelative(averted.cases_sampled.value / 1000, cases, 2e-5);
      expectRelative(averted.cases.value / 1000, cases, 5e-3);
    }
  });

  test.each(referenceRows("certificates"))("meets an independent solver, row %#", async (row) => {
    const { deaths, cases, cases_sampled, peak_infectious, ...set } = row;
    const { values } = await runOne("certificates", { set, scenarios: ["unverified"] });
    for (const [name, value] of Object.entries({ deaths, cases, cases_sampled, peak_infectious }))
      expectRelative(values[name], value);
  });

  test.each([
    [{}, 45_704],
    [{ caught_keep_mixing: 1 }, 28_026],
    [{ caught_keep_mixing: 1, concealment_caught: 0 }, 5_749],
  ])("averts the deaths that its caveat states, with %j", async (set, deaths) => {
    const [{ averted }] = (await run("certificates", { set })).comparisons;
    expect(Math.round(averted.deaths.value)).toBe(deaths);
  });
});

describe("seird-v", () => {
  const rows = referenceRows("seird-v");

  test.each(rows)("meets an independent solver, row %#", async (row) => {
    const { coverage, efficacy, published_cross_term, distancing, ...expected } = row;
    const { values } = await runOne("seird-v", {
      set: { coverage, efficacy, published_cross_term },
      scenarios: [distancing ? "distancing" : "no-distancing"],
    });
    for (const [name, value] of Object.entries(expected)) expectRelative(values[name], value);
  });

  test("is seird when nobody is vaccinated", async () => {
    const row = rows.find(({ coverage, distancing }) => coverage === 0 && distancing === 0)!;
    for (const [name, value] of Object.entries((await runOne("seird")).values))
      expectRelative(value, row[name]);
  });
});

describe("two-dose", () => {
  test.each(referenceRows("two-dose"))("meets an independent solver, row %#", async (row) => {
    const { deaths, peak_infectious, ...set } = row;
    const { values } = await runOne("two-dose", { set, scenarios: ["two-dose"] });
    expectRelative(values.deaths, deaths);
    expectRelative(values.peak_infectious, peak_infectious);
  });

  test("counts two doses a person, or one, when nobody falls ill", async () => {
    const { scenarios } = await run("two-dose", { set: { initial_infected: 0 }, days: 2000 });
    const doses = scenarios.map(({ outcomes }) => Math.round(outcomes.doses.value));
    expect(doses).toEqual([0, 20_000, 10_000, 15_000]);
  });
});

test.each([
  ["sir", 2.5, 1e6, 10],
  ["seir", 0.75 * 3.31, 1e7, 100],
])("%s ends at the root of the final-size equation", async (model, r0, population, seeds) => {
  const start = population - seeds;
  let spared = 0;
  for (let step = 0; step < 200; step++) spared = start * Math.exp(-r0 * (1 - spared / population));
  expectRelative((await runOne(model, { days: 1000 })).values.infections, start - spared);
});
