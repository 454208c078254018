import { loadStudy, type Target } from "../../src/data/load-study.js";
import type { Overrides } from "../../src/model/study.js";
import { diskFiles } from "../../src/node/files.js";
import { runStudy } from "../../src/study/run-study.js";

export const load = (target: Target, overrides: Overrides = {}) =>
  loadStudy(target, overrides, diskFiles());

export const run = async (target: Target, overrides: Overrides = {}) =>
  runStudy(await load(target, overrides));

/** The first scenario's result, with its outcomes as plain numbers in `values`. */
export async function runOne(target: Target, overrides: Overrides = {}) {
  const [scenario] = (await run(target, overrides)).scenarios;
  const values = Object.entries(scenario.outcomes).map(([name, { value }]) => [name, value]);
  return { ...scenario, values: Object.fromEntries(values) as Record<string, number> };
}

export const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
