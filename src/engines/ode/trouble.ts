import { diagnose } from "./diagnose.js";
import type { Lane } from "./lane.js";

/** Days. Where a condition flips back and forth without end, steps of this size average over it. */
const SLIDING_STEP = 1e-3;
const MOST_STEPS = { base: 5e6, perDay: 3000 } as const;

/** Decides how a lane goes on that is stuck, or short of its target after `steps` steps. */
export function reviewProgress(lane: Lane, steps: number): void {
  const { plan, time } = lane;
  const { days } = plan.system.study;
  const { layout } = lane.kernel;
  const isStuck = lane.get(layout.limit) < lane.target;
  const pace = (time - lane.checkedAt) / steps;
  lane.checkedAt = time;
  lane.steps += steps;

  // An implicit step costs about the square of the unknowns, so large models bear more small steps.
  const bearable = Math.min(2000 + 20 * plan.derivatives.length ** 2, MOST_STEPS.base / 2);
  if (isStuck || days - time > bearable * pace || pace < SLIDING_STEP) {
    const step = isStuck ? lane.get(layout.leastStep) : Math.max(pace, lane.get(layout.step));
    if (fastestRate(lane) * step > (isStuck ? 1e-3 : 0.5)) {
      lane.isStiff = true;
      return;
    }
    if (isStuck) throw diagnose(lane);
    if (plan.hasStateConditions && pace < SLIDING_STEP) allowSliding(lane);
  }
  if (lane.steps > MOST_STEPS.base + MOST_STEPS.perDay * days) throw diagnose(lane);
}

/** A compartment held at zero by a condition now dips below it by one step's flow. */
export function allowSliding(lane: Lane): void {
  const { layout } = lane.kernel;
  lane.set(layout.leastStep, SLIDING_STEP);
  lane.set(layout.lowest, Math.min(lane.get(layout.lowest), -SLIDING_STEP * lane.population));
}

/** The highest rate, per day, at which a compartment pulls itself back: the mark of stiffness. */
function fastestRate(lane: Lane): number {
  const unknowns = lane.unknowns();
  const [slopes, shifted] = [0, 1].map(() => new Float64Array(unknowns.length));
  lane.derive(lane.time, unknowns, slopes);
  let fastest = 0;
  for (const at of lane.plan.system.states.keys()) {
    const value = unknowns[at];
    const nudge = 1e-7 * Math.max(Math.abs(value), 1e-4 * lane.population);
    // A jump shows on one side only, and so does the edge of a root's domain.
    const sides = [nudge, -nudge].map((by) => {
      unknowns[at] = value + by;
      lane.derive(lane.time, unknowns, shifted);
      return (slopes[at] - shifted[at]) / by;
    });
    unknowns[at] = value;
    fastest = Math.max(fastest, Math.min(...sides) || 0);
  }
  return fastest;
}
