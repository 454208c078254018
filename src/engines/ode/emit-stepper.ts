// The explicit solver. Each lane has its own time and step, and lanes never affect one another.
import { ERROR, NODES, STAGES } from "./dormand-prince.js";
import { emitDerive, emitRecord } from "./emit-model.js";
import { type Attempt, emitRows, weighSlopes } from "./emit-rows.js";
import type { Equations } from "./equations.js";
import type { Layout } from "./layout.js";
import { type Assembly, COUNTER, type Routine, type Slot } from "./wasm/assembly.js";
import * as op from "./wasm/instructions.js";
import {
  abs,
  add,
  and,
  less,
  multiply,
  or,
  select,
  subtract,
  type Vector,
} from "./wasm/instructions.js";

const STEP_CHANGE = { safety: 0.85, least: 0.2, most: 5 } as const;
/** As multiples of `floor`. */
export const REVIVAL = { sunk: 0.1, risen: 10 } as const;
/** The float whose bits are those of 1 times (1 + 1/8 + 1/16 + 1/64). See `nextStepFactor`. */
const POWER_BIAS = 1.796875 * 2 ** 207;

/** Writes `advance(steps)`, `recordNow()` and `derive(from, to)`. */
export class StepperEmitter {
  private readonly routine: Routine;
  private readonly derive: Routine;
  private readonly record: Routine;
  private readonly states: number;
  private readonly unknowns: number;

  constructor(
    private readonly assembly: Assembly,
    private readonly layout: Layout,
    private readonly equations: Equations,
  ) {
    this.derive = emitDerive(assembly, layout, equations);
    this.record = emitRecord(assembly, layout, equations);
    this.routine = assembly.routine("advance");
    this.states = equations.system.states.length;
    this.unknowns = equations.derivatives.length;
  }

  emit(): void {
    const { routine, layout } = this;
    const counter = op.getLocal(COUNTER);
    this.evaluate(layout.now, layout.slopes[0], routine.load(layout.time));
    routine.loop((leaveIf) => {
      leaveIf(op.not(op.anyOf(less(routine.load(layout.time), routine.load(layout.limit)))));
      leaveIf(op.not(op.integerLess(counter, routine.first)));
      routine.emit(op.setLocal(COUNTER, op.addIntegers(counter, op.integer(1))));
      this.step();
    });

    const recordNow = this.assembly.routine("recordNow");
    const isDue = op.equal(recordNow.load(layout.nextDay), recordNow.load(layout.time));
    recordNow.store(layout.recording, isDue);
    recordNow.call(this.record, this.assembly.address(layout.now));
  }

  private step(): void {
    const { routine, layout } = this;
    const [start, limit, wanted] = [layout.time, layout.limit, layout.step].map((slot) =>
      routine.hold(routine.load(slot)),
    );
    const active = routine.hold(less(start, limit));
    const isLast = routine.hold(op.atMost(limit, add(start, wanted)));
    const size = routine.hold(select(isLast, subtract(limit, start), wanted));
    const attempt = { start, size, end: routine.hold(select(isLast, limit, add(start, wanted))) };
    this.stages(attempt);

    const { error, isSound } = this.measure(size);
    const isLeast = routine.hold(op.atMost(wanted, routine.load(layout.leastStep)));
    const isForced = and(isLeast, op.equal(routine.load(layout.forcesSteps), routine.constant(1)));
    const isAccurate = op.atMost(error, routine.constant(1));
    const accepted = routine.hold(and(and(active, isSound), or(isAccurate, isForced)));
    if (this.equations.rowNodes.length > 0)
      emitRows(routine, layout, this.equations, this.record, attempt, accepted);
    this.commit(accepted);

    const factor = select(isSound, this.nextStepFactor(error), routine.constant(STEP_CHANGE.least));
    // A step cut short by the limit says nothing against the size that was wanted.
    const earned = op.quickMax(multiply(size, factor), and(and(accepted, isLast), wanted));
    const capped = op.quickMin(earned, routine.constant(this.equations.longestStep));
    routine.store(
      layout.step,
      select(active, op.quickMax(capped, routine.load(layout.leastStep)), wanted),
    );
    routine.store(layout.time, select(accepted, attempt.end, start));
    routine.store(layout.limit, select(op.andNot(and(active, isLeast), accepted), start, limit));
  }

  private stages({ start, size, end }: Attempt): void {
    const { routine, layout } = this;
    for (const [index, weights] of STAGES.entries()) {
      const isResult = index === STAGES.length - 1;
      const target = isResult ? layout.next : layout.stage;
      const change = weighSlopes(routine, layout, weights, size);
      routine.eachSlot(isResult ? this.unknowns : this.equations.staged, (at) =>
        routine.store(target, add(routine.load(layout.now, at), change(at)), at),
      );
      const time =
        NODES[index] === 1 ? end : add(start, multiply(size, routine.constant(NODES[index])));
      this.evaluate(target, layout.slopes[index + 1], time);
    }
  }

  private evaluate(from: Slot, to: Slot, time: Vector): void {
    this.routine.store(this.layout.stageTime, time);
    this.routine.call(this.derive, this.assembly.address(from), this.assembly.address(to));
  }

  /** The largest error, in tolerances; and a mask of lanes with nothing NaN or clearly negative. */
  private measure(size: Vector): { error: Vector; isSound: Vector } {
    const { routine, layout } = this;
    const [largest, sum, lowest] = [0, 0, 0].map((zero) =>
      routine.variable(routine.constant(zero)),
    );
    const floor = routine.hold(routine.load(layout.floor));
    const errorOf = weighSlopes(routine, layout, ERROR, size);
    routine.eachSlot(this.unknowns, (at) => {
      const next = routine.hold(abs(routine.load(layout.next, at)));
      const scale = op.quickMax(op.quickMax(next, floor), abs(routine.load(layout.now, at)));
      const ratio = routine.hold(op.divide(abs(errorOf(at)), scale));
      largest.set(op.quickMax(largest.value, ratio));
      sum.set(add(sum.value, add(ratio, next)));
    });
    routine.eachSlot(this.states, (at) =>
      lowest.set(op.quickMin(lowest.value, routine.load(layout.next, at))),
    );
    const isFinite = less(sum.value, routine.constant(Infinity));
    return {
      error: routine.hold(op.divide(largest.value, routine.load(layout.tolerance))),
      isSound: routine.hold(and(isFinite, op.atMost(routine.load(layout.lowest), lowest.value))),
    };
  }

  /** About error^(-1/5). A float's bits are nearly its logarithm, so shifts stand in for the power. */
  private nextStepFactor(error: Vector): Vector {
    const { routine } = this;
    const power = [3, 4, 6].reduce(
      (bits, shift) => op.subtractBits(bits, op.shiftBits(error, shift)),
      routine.constant(POWER_BIAS),
    );
    const factor = multiply(power, routine.constant(STEP_CHANGE.safety));
    const bounded = op.quickMin(factor, routine.constant(STEP_CHANGE.most));
    return op.quickMax(bounded, routine.constant(STEP_CHANGE.least));
  }

  private commit(accepted: Vector): void {
    const { routine, layout } = this;
    const [sunkBelow, risenAbove] = [REVIVAL.sunk, REVIVAL.risen].map((multiple) =>
      routine.hold(multiply(routine.load(layout.floor), routine.constant(multiple))),
    );
    const revived = routine.variable(routine.load(layout.revived));
    routine.eachSlot(this.unknowns, (at) => {
      const before = routine.hold(routine.load(layout.now, at));
      const after = routine.hold(select(accepted, routine.load(layout.next, at), before));
      const sinks = and(less(after, sunkBelow), op.atMost(sunkBelow, before));
      const sunk = routine.hold(or(routine.load(layout.sunk, at), sinks));
      revived.set(or(revived.value, and(sunk, less(risenAbove, after))));
      const [first, last] = [layout.slopes[0], layout.slopes[6]];
      routine.store(layout.sunk, sunk, at);
      routine.store(layout.now, after, at);
      routine.store(first, select(accepted, routine.load(last, at), routine.load(first, at)), at);
    });
    routine.store(layout.revived, revived.value);
  }
}
