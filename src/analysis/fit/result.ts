import type { LossName } from "../../model/schema/fit.js";
import type { Interval } from "../interval.js";

export interface FittedParameter extends Interval {
  /** Where it was looked for. */
  range: [low: number, high: number];
  /** `bound`: it sits on an end of its range. `undetermined`: the data cannot pin it down. */
  status: "ok" | "bound" | "undetermined";
}

/** One observed series beside the fit. */
export interface FittedSeries {
  name: string;
  /** Whether the loss compares the data's rows, or their increases. */
  compared: "rows" | "increases";
  /** The last day of each observation, and how many days it covers: more than 1 across a gap. */
  days: number[];
  spans: number[];
  observed: number[];
  fitted: number[];
  /**
   * The fit on every day up to the last observed. The band is the central 95% of the draws or,
   * with replicates, of those at the best fit.
   */
  curve: { days: number[]; value: number[]; low: number[]; high: number[] };
  /** With the negative binomial: the variance of a count is mean + mean² / size. */
  size?: number;
}

export interface FitResult {
  format: 1;
  scenario: string;
  /** The sum of squares, or else the negative log-likelihood. */
  loss: number;
  loss_name: LossName;
  parameters: Record<string, FittedParameter>;
  /** Present where the model leaves something to chance. */
  replicates?: number;
  seed: number;
  warnings: string[];
  /** Where each descent began, and whether it ended at a fit as good as the best. */
  starts: { from: Record<string, number>; reached_best: boolean }[];
  series: FittedSeries[];
  /** The joint result: position i of every list is one set of values that fits. */
  draws: Record<string, number[]>;
}
