import type { Range } from "../../model/range.js";
import type { SweepAxis } from "../sweep/grid.js";
import type { Crossing } from "./crossings.js";
import type { Relation } from "./goal.js";

/** One comparison of the goal, with its limit as a number. */
export interface Limit {
  outcome: string;
  relation: Relation;
  value: number;
  /** For a relative goal, the worst value of the outcome anywhere in the search. */
  worst?: number;
}

/** The answer for one scenario, at one combination of the varied parameters. */
export interface Threshold extends Partial<Omit<Crossing, "value">> {
  scenario: string;
  at: Record<string, number>;
  /** The first crossing. Null where the goal never holds; the low end where it always does. */
  value: number | null;
  status: "once" | "several" | "always" | "never";
  /** All of them, where there are several. */
  crossings?: Crossing[];
}

/** The even scan that each search began with, for charts. */
export interface Scan {
  values: number[];
  /** The goal's first outcome (its mean, with replicates), indexed [result][value]. */
  outcomes: number[][];
  /** With replicates, the share of them that meet the goal, indexed alike. */
  chances?: number[][];
}

export interface ThresholdResult {
  format: 1;
  find: Range;
  vary: SweepAxis[];
  limits: Limit[];
  /** Present where chance plays a part. */
  probability?: number;
  replicates?: number;
  seed?: number;
  /** By scenario, then by the varied values with the last changing fastest. */
  results: Threshold[];
  warnings: string[];
  scan: Scan;
}
