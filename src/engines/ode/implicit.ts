import { diagnose } from "./diagnose.js";
import { REVIVAL } from "./emit-stepper.js";
import type { Lane } from "./lane.js";
import { Sdirk } from "./sdirk.js";
import { allowSliding } from "./trouble.js";

const STEP_CHANGE = { safety: 0.85, least: 0.2, most: 6 } as const;
/** Steps are measured from the start of their day, so they can be far smaller than time's precision. */
const LEAST_STEP = 1e-24;
const STEPS_IN_A_DAY = { beforeSliding: 3000, most: 30_000 } as const;
/** Below this, rounding keeps Newton's iteration from settling. */
const LEAST_TOLERANCE = 1e-11;

const steppers = new WeakMap<Lane, Sdirk>();

/** Takes a stiff lane to its target. Steps end on each day, so rows need no interpolation. */
export function advanceImplicitly(lane: Lane): void {
  const { kernel, plan } = lane;
  const { layout } = kernel;
  const stepper =
    steppers.get(lane) ?? new Sdirk(plan.derivatives.length, (...point) => lane.derive(...point));
  steppers.set(lane, stepper);
  while (lane.time < lane.target) {
    if (plan.rowNodes.length > 0) recordAlone(lane);
    crossDay(lane, stepper, Math.min(lane.target, Math.floor(lane.time) + 1));
  }
  lane.set(layout.limit, lane.target);
}

/** Other lanes may be waiting on a day whose row needs their next stretch, so they are hidden. */
function recordAlone({ kernel, index }: Lane): void {
  const { heap, layout, lanes } = kernel;
  const times = heap.subarray(layout.time * lanes, (layout.time + 1) * lanes);
  const saved = times.slice();
  times.fill(NaN)[index] = saved[index];
  kernel.recordNow();
  times.set(saved);
}

function crossDay(lane: Lane, stepper: Sdirk, end: number): void {
  const { plan, time: start } = lane;
  const { layout } = lane.kernel;
  const now = lane.unknowns();
  const tolerance = Math.max(lane.get(layout.tolerance), LEAST_TOLERANCE);
  const accuracy = { tolerance, floor: lane.get(layout.floor) };
  let wanted = lane.get(layout.step);
  let isNewPoint = true;
  for (let elapsed = 0, steps = 1; elapsed < end - start; steps++) {
    if (steps === STEPS_IN_A_DAY.beforeSliding && plan.hasStateConditions) allowSliding(lane);
    if (isNewPoint) stepper.linearise(start + elapsed, now, 1e-4 * lane.population);
    const isLast = wanted >= end - start - elapsed;
    const step = isLast ? end - start - elapsed : wanted;
    const error = stepper.attempt(start + elapsed, now, step, accuracy);
    const isSound = stepper.next.every(
      (value, at) =>
        Number.isFinite(value) &&
        (at >= plan.system.states.length || value >= lane.get(layout.lowest)),
    );
    const least = plan.hasStateConditions
      ? lane.get(layout.leastStep)
      : Math.max(LEAST_STEP, elapsed * 1e-14);
    isNewPoint = isSound && (error <= 1 || (plan.hasStateConditions && wanted <= least));
    if (steps > STEPS_IN_A_DAY.most || (!isNewPoint && wanted <= least)) throw diagnose(lane);
    if (isNewPoint) {
      elapsed = isLast ? end - start : elapsed + step;
      commit(lane, now, stepper.next, isLast ? end : start + elapsed);
    }
    const factor = isSound ? STEP_CHANGE.safety * error ** -0.25 || 0 : 0;
    const earned = step * Math.min(Math.max(factor, STEP_CHANGE.least), STEP_CHANGE.most);
    wanted = Math.min(Math.max(earned, isNewPoint && isLast ? wanted : least), plan.longestStep);
  }
  lane.set(layout.step, wanted);
}

function commit(lane: Lane, now: Float64Array, next: Float64Array, time: number): void {
  const { layout } = lane.kernel;
  const floor = lane.get(layout.floor);
  for (const [at, value] of next.entries()) {
    if (value < REVIVAL.sunk * floor && now[at] >= REVIVAL.sunk * floor)
      for (const slot of [layout.sunk + at, layout.anySunk]) lane.set(slot, 1);
    if (value > REVIVAL.risen * floor && lane.get(layout.sunk + at) !== 0)
      lane.set(layout.revived, 1);
    lane.set(layout.now + at, value);
  }
  now.set(next);
  lane.set(layout.time, time);
}
