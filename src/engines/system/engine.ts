import type { System } from "../../model/system/system.js";

/** Where an engine writes, laid out as [run][outcome] and [run][series][day]. */
export interface RunResults {
  outcomes: Float64Array;
  series: Float64Array;
}

/**
 * Does one run for each of `replicates`, with `system.inputs.length` of `inputs` for each. A run's
 * result may not depend on the others. It throws a RunError where a run cannot finish.
 */
export type Runner = (inputs: Float64Array, replicates: Uint32Array, results: RunResults) => void;

/** Prepares a system once, for any number of batches. */
export type Engine = (system: System) => Runner;
