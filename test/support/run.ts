import { loadStudy, type Target } from "../../src/data/load-study.js";
import type { Overrides } from "../../src/model/study.js";
import { runStudy } from "../../src/study/run-study.js";

/** The first scenario's series, and its outcomes as plain numbers. */
export async function runFirst(target: Target, overrides?: Overrides) {
  const result = await runStudy(await loadStudy(target, overrides));
  const [scenario] = result.scenarios;
  const outcomes = Object.fromEntries(
    Object.entries(scenario.outcomes).map(([name, { value }]) => [name, value]),
  );
  return { result, scenario, series: scenario.series, outcomes };
}

export const relativeError = (actual: number, expected: number) =>
  Math.abs(actual - expected) / Math.abs(expected);
