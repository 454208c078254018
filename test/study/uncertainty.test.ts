import { expect, test } from "vitest";
import { estimate } from "../../src/study/estimate.js";
import { run } from "../support/run-model.js";

const REPLICATES = 20_000;

const drawing = (value: unknown, extra = {}) =>
  run({
    parameters: { x: value as number, shift: 0 },
    compartments: { X: 1 },
    let: { level: "x" },
    outcomes: { y: "x + shift" },
    ...{ days: 1, seed: 7, replicates: REPLICATES },
    ...extra,
  });

test.each([
  [{ uniform: { low: 1, high: 3 } }, 2, Math.sqrt(1 / 3), 2.95],
  [{ normal: { mean: 5, sd: 2 } }, 5, 2, 8.92],
  [{ log_normal: { median: 2, sigma: 0.25 } }, 2.0635, 0.524, 3.2646],
  [{ beta: { alpha: 2, beta: 1 } }, 2 / 3, Math.sqrt(1 / 18), Math.sqrt(0.975)],
  [{ triangular: { low: 0, mode: 1, high: 4 } }, 5 / 3, Math.sqrt(13 / 18), 4 - Math.sqrt(0.3)],
  [{ value: { uniform: { low: -1, high: 3 } }, min: 0 }, 1.5, Math.sqrt(0.75), 2.925],
])("%j has its mean, spread and band", async (value, mean, sd, high) => {
  const [{ outcomes, bands }] = (await drawing(value)).scenarios;
  expect(Math.abs(outcomes.y.value - mean)).toBeLessThan((4 * sd) / Math.sqrt(REPLICATES));
  expect(Math.abs(outcomes.y.sd! / sd - 1)).toBeLessThan(0.03);
  expect(Math.abs(outcomes.y.high! - high)).toBeLessThan(0.1 * sd);
  expect(bands!.level.high[1]).toBe(outcomes.y.high);
});

test("every scenario gets the same draws, and its chance of being the best", async () => {
  const scenarios = { plain: {}, lower: { shift: -1 }, sure: { x: -0.75 } };
  const result = await drawing({ uniform: { low: 0, high: 1 } }, { scenarios });
  expect(result.comparisons[0].averted.y.value).toBeCloseTo(1, 12);
  expect(result.comparisons[0].averted.y.sd).toBeLessThan(1e-12);
  const chances = result.scenarios.map(({ chance_best }) => chance_best!.y);
  for (const [index, chance] of [0, 0.25, 0.75].entries())
    expect(Math.abs(chances[index] - chance)).toBeLessThan(0.012);
});

test("lists of draws are joint, and other distributions independent", async () => {
  const joint = { set: { shift: { draws: [-1, -2, -3] } } };
  expect((await drawing({ draws: [1, 2, 3] }, joint)).scenarios[0].outcomes.y.sd).toBe(0);
  const normal = { normal: { mean: 0, sd: 1 } };
  const { scenarios } = await drawing(normal, { set: { shift: normal } });
  expect(scenarios[0].outcomes.y.sd).toBeCloseTo(Math.SQRT2, 1);
});

test("a seed that was chosen is recorded, and gives the result again", async () => {
  const value = { uniform: { low: 0, high: 1 } };
  const first = await drawing(value, { seed: undefined, replicates: 20 });
  expect(await drawing(value, { seed: first.seed, replicates: 20 })).toEqual(first);
});

test("an estimate has the quantiles of NumPy and the interval of Student", () => {
  const { value, sd, low, high, mean_high } = estimate([9, 1, 5, 3, 7, 2, 4, 10, 8, 6]);
  expect([value, low, high]).toEqual([5.5, 1.225, 9.775]);
  expect(mean_high).toBeCloseTo(5.5 + (2.262157 * sd!) / Math.sqrt(10), 3);
});
