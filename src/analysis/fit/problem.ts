import type { LossName } from "../../model/schema/fit.js";
import type { Axis } from "./axis.js";
import type { Stepping } from "./descend.js";

/** Where one series' observations lie among all of them. */
export interface Part {
  from: number;
  to: number;
  /** They are running totals. */
  totals: boolean;
}

/** A fit as numbers alone: it knows nothing of models or engines. */
export interface Problem {
  axes: Axis[];
  /** The observations of every series, one series after another. */
  targets: Float64Array;
  parts: Part[];
  loss: LossName;
  /** Where predictions are means of random runs, the number of those. */
  replicates?: number;
  seed: number;
}

const SMOOTH: Stepping = {
  step: 1e-7,
  central: false,
  tolerance: 1e-14,
  shortest: 1e-11,
  mostIterations: 200,
};

/** A mean of random runs moves in small jumps, so slopes are taken across many of them. */
const ROUGH: Stepping = {
  step: 0.015,
  central: true,
  tolerance: 1e-4,
  shortest: 2e-4,
  mostIterations: 30,
};

export const steppingOf = ({ replicates }: Problem): Stepping => (replicates ? ROUGH : SMOOTH);

/** Half a person in one of the replicates, or else next to nothing. */
export const floorOf = ({ replicates }: Problem): number => (replicates ? 0.5 / replicates : 1e-6);
