import { RunError } from "../../model/errors.js";
import type { RunResults } from "../system/engine.js";
import { advanceImplicitly } from "./implicit.js";
import { compileKernel, type Kernel } from "./kernel.js";
import { Lane } from "./lane.js";
import type { RunPlan } from "./run-plan.js";
import { reviewProgress } from "./trouble.js";

/** The kernel hands back control after this many steps in one stretch, in case a lane is in trouble. */
const STEPS_BETWEEN_REVIEWS = 500;

/** Takes a kernel's lanes through their runs, one stretch between changes at a time. */
export class Driver {
  private readonly kernel: Kernel;
  private readonly lanes: Lane[];

  constructor(
    private readonly plan: RunPlan,
    lanes: number,
  ) {
    this.kernel = compileKernel(plan, lanes);
    this.lanes = Array.from({ length: lanes }, (_, index) => new Lane(plan, this.kernel, index));
  }

  solve(inputs: Float64Array, runs: number, results: RunResults): void {
    const { lanes } = this;
    for (let first = 0; first < runs; first += lanes.length) {
      for (const lane of lanes) lane.isStrict = false;
      // Spare lanes repeat the last run.
      do for (const lane of lanes) lane.begin(inputs, Math.min(first + lane.index, runs - 1));
      while (!this.tryRuns());
      for (const lane of lanes)
        if (first + lane.index < runs) lane.finish(results, first + lane.index);
    }
  }

  /** False if some lane must start again with the strict floor. */
  private tryRuns(): boolean {
    const { kernel, lanes } = this;
    const hasRows = this.plan.rowNodes.length > 0;
    for (let isUnderWay = true; isUnderWay;) {
      for (const lane of lanes) lane.enterStretch();
      // A day's row comes after the changes that start on that day, and before its doses.
      if (hasRows) kernel.recordNow();
      isUnderWay = false;
      for (const lane of lanes) isUnderWay = lane.setOut() || isUnderWay;
      if (isUnderWay && !this.reachTargets()) return false;
    }
    let isDone = true;
    for (const lane of lanes) {
      if (lane.hasRevived && !lane.isStrict) [lane.isStrict, isDone] = [true, false];
    }
    return isDone;
  }

  private reachTargets(): boolean {
    for (let isBehind = true; isBehind;) {
      this.kernel.advance(STEPS_BETWEEN_REVIEWS);
      isBehind = false;
      for (const lane of this.lanes) {
        if (lane.time >= lane.target) continue;
        try {
          if (!lane.isStiff) reviewProgress(lane, STEPS_BETWEEN_REVIEWS);
          if (lane.isStiff) advanceImplicitly(lane);
          else isBehind = true;
        } catch (error) {
          // A trace that was left to drift below the floor may have grown into the failure.
          if (lane.isStrict || !lane.hasSunk || !(error instanceof RunError)) throw error;
          lane.isStrict = true;
          return false;
        }
      }
    }
    return true;
  }
}
