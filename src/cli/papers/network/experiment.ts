import type { Study } from "../../../model/study.js";
import type { RunContext } from "../../../study/batch.js";
import { type Plan, simulateInPortions } from "../../../study/simulate.js";
import { PUBLISHED, type Published } from "./published.js";

export const MONTH = 30;

/** One of the paper's scenarios. Its figures are means over all replicates, as shares. */
export interface Computed {
  published: Published;
  /** The share in I, by day and by month. */
  daily: number[];
  monthly: number[];
  peak: number;
  vaccinated: number;
}

const VARIED = ["coverage", "efficacy", "ring_depth", "ring_trigger"];

function planOf({ coverage, efficacy, trigger }: Published, replicates: number): Plan {
  const values = [coverage, efficacy, trigger > 0 ? 1 : 0, trigger];
  return {
    scenario: 0,
    varied: VARIED,
    values: Float64Array.from(Array<number[]>(replicates).fill(values).flat()),
    replicates: Uint32Array.from(Array(replicates).keys()),
    series: ["I"],
  };
}

/** Runs every scenario as one job, which can therefore be resumed or sent to a cluster. */
export async function runExperiment(
  study: Study,
  population: number,
  context: RunContext,
): Promise<Computed[]> {
  const { days, replicates } = study;
  const names = study.outcomes.map(({ name }) => name);
  const means = PUBLISHED.map(() => ({
    series: Array<number>(days + 1).fill(0),
    outcomes: names.map(() => 0),
  }));
  const plans = PUBLISHED.map((row) => planOf(row, replicates));
  for await (const portion of simulateInPortions(study, plans, context)) {
    for (const key of ["series", "outcomes"] as const) {
      const mean = means[portion.plan][key];
      portion[key].forEach((value, index) => (mean[index % mean.length] += value / replicates));
    }
  }
  return means.map(({ series, outcomes }, index) => {
    const daily = series.map((people) => people / population);
    const monthly = Array.from({ length: days / MONTH }, (_, month) =>
      daily
        .slice(month * MONTH, (month + 1) * MONTH)
        .reduce((sum, share) => sum + share / MONTH, 0),
    );
    return {
      published: PUBLISHED[index],
      daily,
      monthly,
      peak: Math.max(...monthly),
      vaccinated: outcomes[names.indexOf("doses")] / population,
    };
  });
}
