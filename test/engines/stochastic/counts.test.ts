import { expect, test } from "vitest";
import { binomial, hypergeometric, poisson } from "../../../src/engines/stochastic/counts.js";
import { Draws } from "../../../src/engines/stochastic/draws.js";

const SAMPLES = 100_000;

function sample(draw: (draws: Draws) => number, samples = SAMPLES) {
  const draws = new Draws();
  draws.forReplicate(1, 0);
  return Array.from({ length: samples }, (_, step) => {
    draws.at(0, step);
    return draw(draws.for(7));
  });
}

/** Pearson's statistic in standard deviations. `ratio(k)` is P(k + 1) ÷ P(k), from `least` on. */
function misfit(counts: number[], ratio: (k: number) => number, least: number, most: number) {
  const logs = [0];
  for (let k = least; k < most; k++) logs.push(logs[k - least] + Math.log(ratio(k)));
  const top = Math.max(...logs);
  const sum = logs.reduce((total, log) => total + Math.exp(log - top), 0);
  const seen = logs.map(() => 0);
  for (const count of counts) seen[count - least]++;
  expect(seen.reduce((a, b) => a + b)).toBe(counts.length);
  const terms = logs.flatMap((log, at) => {
    const expected = (counts.length * Math.exp(log - top)) / sum;
    return expected < 5 ? [] : (seen[at] - expected) ** 2 / expected;
  });
  return (terms.reduce((a, b) => a + b) - terms.length) / Math.sqrt(2 * terms.length);
}

test.each([
  [1, 0.3],
  [5, 0.9],
  [19, 0.5],
  [20, 0.5],
  [100, 0.099],
  [100, 0.11],
  [300, 0.8],
  [5000, 0.37],
])("the binomial of %d and %d has the right chance for every count", (n, p) => {
  const counts = sample((draws) => binomial(draws, n, p));
  expect(misfit(counts, (k) => ((n - k) * p) / ((k + 1) * (1 - p)), 0, n)).toBeLessThan(4);
});

test.each([0.01, 1, 9.9, 10, 47.5, 2000])("so has the Poisson of %d", (mean) => {
  const counts = sample((draws) => poisson(draws, mean));
  expect(misfit(counts, (k) => mean / (k + 1), 0, 3000)).toBeLessThan(4);
});

test.each([
  [1, 1, 2],
  [3, 4, 10],
  [9, 8, 10],
  [1, 50, 1000],
  [300, 700, 1000],
  [2000, 30, 1e9],
  [900, 4e6, 1e7],
])("so has taking %d with a pool of %d among %d", (taken, pool, total) => {
  const counts = sample((draws) => hypergeometric(draws, taken, pool, total));
  const others = total - pool - taken;
  const ratio = (k: number) => ((pool - k) * (taken - k)) / ((k + 1) * (others + k + 1));
  expect(misfit(counts, ratio, Math.max(0, -others), Math.min(taken, pool))).toBeLessThan(4);
});

test.each([
  ["binomial", (draws: Draws) => binomial(draws, 1e13, 0.2), 2e12, 1.6e12],
  ["Poisson", (draws: Draws) => poisson(draws, 1e9), 1e9, 1e9],
  ["hypergeometric", (draws: Draws) => hypergeometric(draws, 5e9, 2e9, 1e10), 1e9, 4e8],
])("a huge %s count has the right mean and variance", (_, draw, mean, variance) => {
  const scores = sample(draw).map((count) => (count - mean) / Math.sqrt(variance));
  expect(Math.abs(scores.reduce((sum, z) => sum + z, 0)) / SAMPLES).toBeLessThan(0.013);
  expect(Math.abs(scores.reduce((sum, z) => sum + z * z, 0) / SAMPLES - 1)).toBeLessThan(0.018);
});
