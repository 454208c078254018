import { expect } from "vitest";
import { loadStudy } from "../../../src/data/load-study.js";
import { memoryFiles } from "../../../src/data/memory-files.js";
import { runStudy } from "../../../src/study/run-study.js";

/** The built-in model with one scenario, these values and these other keys. */
export const networkStudy = (set: object, keys: object = {}, files = {}) =>
  loadStudy(
    { model: "network", seed: 1, replicates: 1, scenarios: { only: {} }, set, ...keys } as never,
    {},
    memoryFiles(files),
  );

export const runNetwork = async (...given: Parameters<typeof networkStudy>) =>
  runStudy(await networkStudy(...given));

export const runOne = async (...given: Parameters<typeof networkStudy>) =>
  (await runNetwork(...given)).scenarios[0];

export function expectWithin(actual: number, expected: number, margin: number, what = "") {
  expect(
    Math.abs(actual - expected),
    `${what} ${actual} should be ${expected}`,
  ).toBeLessThanOrEqual(margin);
}

/** The share ever infected on a large Erdős–Rényi graph, by percolation. */
export function finalSize(r0: number, firstShare: number) {
  let size = 1;
  for (let step = 0; step < 500; step++) size = 1 - (1 - firstShare) * Math.exp(-r0 * size);
  return size;
}
