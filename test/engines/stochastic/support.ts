import { expect } from "vitest";
import { loadStudy } from "../../../src/data/load-study.js";
import type { Overrides } from "../../../src/model/study.js";
import { simulate } from "../../../src/study/simulate.js";

export const CHANCE_ENGINES = ["stochastic", "exact"] as const;

/** Every replicate's rows and outcomes, with seed 1 unless told. */
export async function replicatesOf(text: string, overrides: Overrides, scenario = 0) {
  const study = await loadStudy({ text }, { seed: 1, ...overrides });
  const names = [...study.compartments, ...study.flows].map(({ name }) => name);
  const replicates = Uint32Array.from({ length: study.replicates }, (_, index) => index);
  const { series, outcomes } = await simulate(study, { scenario, replicates, series: names });
  const rows = study.days + 1;
  const start = (name: string, run: number) => (run * names.length + names.indexOf(name)) * rows;
  return {
    series,
    rows: (name: string, run = 0) => [
      ...series.subarray(start(name, run), start(name, run) + rows),
    ],
    on: (name: string, day: number) =>
      Array.from(replicates, (run) => series[start(name, run) + day]),
    outcome: (name: string) => {
      const column = study.outcomes.findIndex((outcome) => outcome.name === name);
      return Array.from(replicates, (run) => outcomes[run * study.outcomes.length + column]);
    },
  };
}

export const mean = (values: number[]) => values.reduce((a, b) => a + b, 0) / values.length;

export function variance(values: number[]) {
  const centre = mean(values);
  return (mean(values.map((value) => (value - centre) ** 2)) * values.length) / (values.length - 1);
}

/** The mean within 4 standard errors, and the variance within 5. */
export function expectMoments(values: number[], wantedMean: number, wantedVariance: number) {
  const error = Math.sqrt(wantedVariance / values.length);
  expect(Math.abs(mean(values) - wantedMean) / error).toBeLessThan(4);
  const miss = Math.abs(variance(values) / wantedVariance - 1);
  expect(miss * Math.sqrt(values.length / 2)).toBeLessThan(5);
}
