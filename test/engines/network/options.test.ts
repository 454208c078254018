import { expect, test } from "vitest";
import { expectWithin, finalSize, runOne } from "./support.js";

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const LARGE = { population: 100_000, initial_exposed: 1000, beta: 0.05 };
const STAR = { "star.csv": Array.from({ length: 99 }, (_, leaf) => `0,${leaf + 1}`).join("\n") };

// The last figure is the mean of 0.95^days; for gamma and log-normal, by SciPy's quadrature.
test.each([
  ["fixed", 0.95 ** 5],
  ["geometric", (0.2 * 0.95) / (1 - 0.8 * 0.95)],
  ["gamma", 0.782635],
  ["log-normal", 0.782333],
])("%s stays give their mean, R0 and final size", async (shape, escape) => {
  const stays = {
    latent_shape: shape,
    infectious_shape: shape,
    infectious_mean: 5,
    infectious_sd: 3,
  };
  const { series, outcomes } = await runOne(
    { ...LARGE, ...stays, exposed_transmit: 0 },
    { replicates: 4 },
  );
  expectWithin(sum(series.E) / outcomes.infections.value, 3, 0.015);
  expectWithin(sum(series.I) / outcomes.infections.value, 5, 0.03);
  expectWithin(outcomes.r0.value, 10 * (1 - escape), 0.004);
  expectWithin(outcomes.attack_rate.value, finalSize(10 * (1 - escape), 0.01), 0.004);
});

test("R0 counts the further contacts of someone reached along an edge", async () => {
  const one = { beta: 0.5, latent_min: 0, latent_max: 0, infectious_min: 1, infectious_max: 1 };
  const circle = await runOne({ ...one, population: 50, graph: "watts-strogatz", rewiring: 0 });
  expect(circle.outcomes.r0.value).toBe(0.5 * 9);
  const star = await runOne(one, { edges: "star.csv" }, STAR);
  expect(star.outcomes.r0.value).toBe(0.5 * (98 / 2));
});

test("a case moves along an edge list one step a day, through E and I", async () => {
  const circle = { "c.csv": "from,to\nA,B\nB,C\nC,D\nD,E\nE,A\nB,A\nC,C" };
  const set = { beta: 1, latent_min: 1, latent_max: 1, infectious_min: 2, infectious_max: 2 };
  const { series } = await runOne(set, { edges: "c.csv", days: 5 }, circle);
  expect(series).toMatchObject({
    S: [4, 2, 0, 0, 0, 0],
    E: [1, 2, 2, 0, 0, 0],
    I: [0, 1, 3, 4, 2, 0],
    R: [0, 0, 0, 1, 3, 5],
    infection: [0, 2, 2, 0, 0, 0],
  });
});

test("deaths are the given share of cases, and change nothing else", async () => {
  const [safe, deadly] = [await runOne(LARGE), await runOne({ ...LARGE, death_chance: 0.2 })];
  expectWithin(deadly.outcomes.deaths.value / deadly.outcomes.infections.value, 0.2, 0.004);
  expect(deadly.series.I).toEqual(safe.series.I);
});

test.each([1, 0.3])("tracing finds each contact with the chance %d", async (success) => {
  const set = { ...LARGE, beta: 0, ring_depth: 1, tracing_success: success };
  const { series, outcomes } = await runOne(set, { replicates: 20, days: 5 });
  expectWithin(outcomes.doses.value, 99_000 * (1 - Math.exp(-0.1 * success)), 60);
  expect(series.tracing).toEqual([0, 1000, 0, 0, 0, 0]);
  expect(series.vaccinated.slice(0, 4)).toEqual([0, 0, 0, 0]);
  expect(series.vaccination[4]).toBe(outcomes.doses.value);
});

test.each([
  [4, 1],
  [5, 20],
])("a dose that protects after %i days, against exposure on day 4", async (delay, infections) => {
  const everyone = { population: 20, mean_degree: 19, beta: { steps: { 0: 0, 4: 1 } } };
  const { outcomes } = await runOne({ ...everyone, rollout_doses: 20, protection_delay: delay });
  expect([outcomes.doses.value, outcomes.infections.value]).toEqual([19, infections]);
});

test("rings wait for doses under a daily limit", async () => {
  const everyone = { population: 20, mean_degree: 19, beta: 0 };
  const set = { ...everyone, ring_depth: 1, ring_delay: 1, dose_limit: 7.5 };
  expect((await runOne(set, { days: 5 })).series.vaccination).toEqual([0, 0, 8, 7, 4, 0]);
});

test("a rollout starts on its day, and ends when nobody is left", async () => {
  const set = { population: 100, beta: 0, coverage: 0.2, rollout_doses: 30, rollout_start: 2 };
  expect((await runOne(set, { days: 6 })).series.vaccinated).toEqual([20, 20, 20, 50, 80, 99, 99]);
});

test("one dose for the best-connected stops an outbreak in a star, unless the hub starts it", async () => {
  const set = { beta: 1, rollout_doses: { steps: { 0: 1, 1: 0 } } };
  const keys = { edges: "star.csv", replicates: 3000, days: 3 };
  const first = await runOne({ ...set, rollout_order: "best-connected" }, keys, STAR);
  const random = await runOne(set, keys, STAR);
  // The hub starts it once in a hundred, and by lot gets the dose as often.
  expectWithin(first.outcomes.infections.value, 0.99 + 0.01 * 99, 0.55);
  expectWithin(random.outcomes.infections.value, 0.01 + 0.99 * 99, 0.55);
});

test("first cases are unvaccinated while anyone is", async () => {
  const set = { population: 100, beta: 0, initial_exposed: 10 };
  const most = await runOne({ ...set, coverage: 0.9 }, { days: 1 });
  const more = await runOne({ ...set, coverage: 0.95 }, { days: 1 });
  expect(most.series).toMatchObject({ S: [0, 0], V: [90, 90] });
  expect(more.series).toMatchObject({ S: [0, 0], V: [90, 90], vaccinated: [95, 95] });
});
