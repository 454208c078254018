import { createValues, setTime } from "../../model/system/program.js";
import { Dosing } from "../system/dosing.js";
import type { RunResults } from "../system/engine.js";
import type { Kernel } from "./kernel.js";
import type { RunPlan } from "./run-plan.js";
import type { Slot } from "./wasm/assembly.js";

const FIRST_STEP = 0.02;
/**
 * As shares of one person, or of the smallest compartment on day 0 if that is less. Smaller amounts
 * matter only if they grow again; a run in which they do is repeated with the strict floor.
 */
const FLOOR = { usual: 1e-3, strict: 1e-40 } as const;
/** As a share of everyone. */
const CLEARLY_NEGATIVE = 1e-9;
/** Days. The first is near the precision of time itself; the second gets across a jump. */
const LEAST_STEP = { smooth: 4e-15, jumping: 1e-9 } as const;

/** One run at a time, in one lane of a kernel. */
export class Lane {
  readonly values: Float64Array;
  /** Where the lane must stop next, and the start of the stretch that it is in. */
  target = 0;
  stretchStart = 0;
  /** Everyone on day 0, or 1 if there is nobody. */
  population = 1;
  isStrict = false;
  isStiff = false;
  /** The steps tried since the run began, counted only where a stretch takes many. */
  steps = 0;
  /** The time at which its progress was last looked at. */
  checkedAt = 0;
  private readonly dosing?: Dosing;
  private stops: readonly number[] = [];
  private stop = 0;

  constructor(
    readonly plan: RunPlan,
    readonly kernel: Kernel,
    readonly index: number,
  ) {
    const { system, coefficients } = plan;
    const { heap, layout, lanes } = kernel;
    this.values = createValues(system.graph);
    for (const [at, node] of coefficients.entries())
      this.set(layout.coefficients + at, this.values[node]);
    this.set(layout.tolerance, plan.stepTolerance);
    const from = (slot: Slot): Float64Array => heap.subarray(slot * lanes + index);
    const crowd = {
      people: from(layout.now),
      counted: from(layout.now + system.states.length),
      stride: lanes,
    };
    this.dosing = system.campaign && new Dosing(system, system.campaign, this.values, crowd);
  }

  get(slot: Slot): number {
    return this.kernel.heap[slot * this.kernel.lanes + this.index];
  }

  set(slot: Slot, value: number): void {
    this.kernel.heap[slot * this.kernel.lanes + this.index] = value;
  }

  get time(): number {
    return this.get(this.kernel.layout.time);
  }

  /** A mask that is set reads as NaN. */
  get hasRevived(): boolean {
    return this.get(this.kernel.layout.revived) !== 0;
  }

  get hasSunk(): boolean {
    return this.get(this.kernel.layout.anySunk) !== 0;
  }

  begin(inputs: Float64Array, run: number): void {
    const { plan, values } = this;
    const { layout } = this.kernel;
    const { states, study } = plan.system;
    plan.start(values, inputs, run);
    for (const at of plan.perRun) this.set(layout.coefficients + at, values[plan.coefficients[at]]);
    let [total, smallest] = [0, 1];
    for (let at = 0; at < plan.derivatives.length; at++) {
      const people = at < states.length ? Math.max(0, values[states[at].initial]) : 0;
      total += people;
      if (people > 0 && people < smallest) smallest = people;
      this.set(layout.now + at, people);
      this.set(layout.sunk + at, 0);
      this.set(layout.rowBefore + at, 0);
    }
    for (let at = 0; at < plan.dailyProbes.length; at++) {
      this.set(layout.probes + at, 0);
      this.set(layout.peaks + at, -Infinity);
    }
    this.population = total || 1;
    const unit = Math.max(smallest, FLOOR.strict);
    this.set(layout.floor, unit * (this.isStrict ? FLOOR.strict : FLOOR.usual));
    this.set(layout.lowest, -Math.max(unit * FLOOR.usual, total * CLEARLY_NEGATIVE));
    this.set(
      layout.leastStep,
      plan.hasStateConditions ? LEAST_STEP.jumping : LEAST_STEP.smooth * study.days,
    );
    this.set(layout.forcesSteps, Number(plan.hasStateConditions));
    this.set(layout.step, FIRST_STEP);
    this.set(layout.time, 0);
    this.set(layout.nextDay, 0);
    this.set(layout.anySunk, 0);
    this.set(layout.revived, 0);
    this.isStiff = false;
    this.steps = 0;
    this.stops = plan.timeline.stops(values);
    this.stop = -1;
    this.dosing?.begin();
  }

  /** If the lane has come to a change, hands the kernel the values that hold from there on. */
  enterStretch(): void {
    const { plan, values, stops, time } = this;
    if (this.stop >= 0 && (this.stop === stops.length || time < stops[this.stop])) return;
    this.stop++;
    this.stretchStart = time;
    values[plan.system.graph.segment] = time;
    values[plan.system.graph.midpoint] = (time + (stops[this.stop] ?? time)) / 2;
    plan.stretch.run(values);
    const first = this.kernel.layout.coefficients;
    for (const at of plan.perStretch) this.set(first + at, values[plan.coefficients[at]]);
  }

  /** Gives any doses that are due and sets the next target. False once the run is over. */
  setOut(): boolean {
    const { dosing, time } = this;
    this.target = this.stops[this.stop] ?? time;
    this.checkedAt = time;
    if (dosing && time < this.target) {
      dosing.give(time);
      this.target = Math.min(this.target, dosing.nextDay(Math.floor(time) + 1));
    }
    this.set(this.kernel.layout.limit, this.isStiff ? time : this.target);
    return time < this.target;
  }

  finish(results: RunResults, run: number): void {
    const { plan, values } = this;
    const { layout, heap, lanes } = this.kernel;
    const { graph, states, counters, series, outcomes, study } = plan.system;
    setTime(graph, values, study.days);
    for (let at = 0; at < states.length; at++)
      values[states[at].node] = Math.max(0, this.get(layout.now + at));
    for (let at = 0; at < counters.length; at++)
      values[counters[at].counted] = this.get(layout.now + states.length + at);
    plan.lastRow.run(values);
    for (const { node, of } of plan.finalProbes) values[node] = values[of];
    for (let at = 0; at < plan.dailyProbes.length; at++) {
      const { kind, node } = plan.dailyProbes[at];
      const peak = this.get(layout.peaks + at);
      const hasNoPeak = peak === -Infinity && (kind === "max" || kind === "day_of_max");
      values[node] = hasNoPeak ? NaN : kind === "max" ? peak : this.get(layout.probes + at);
    }
    plan.outcomes.run(values);
    for (let at = 0; at < outcomes.length; at++)
      results.outcomes[run * outcomes.length + at] = values[outcomes[at]];
    const rows = study.days + 1;
    for (let column = 0; column < series.length; column++) {
      const from =
        layout.series * lanes + (this.index * series.length + column) * layout.seriesRows;
      results.series.set(heap.subarray(from, from + rows), (run * series.length + column) * rows);
    }
  }

  /** Evaluates the kernel's derivatives at any point. It overwrites only what a step would. */
  derive(time: number, unknowns: Float64Array, slopes: Float64Array): void {
    const { layout, lanes } = this.kernel;
    this.set(layout.stageTime, time);
    for (let at = 0; at < unknowns.length; at++) this.set(layout.stage + at, unknowns[at]);
    this.kernel.derive(layout.stage * lanes * 8, layout.slopes[1] * lanes * 8);
    for (let at = 0; at < slopes.length; at++) slopes[at] = this.get(layout.slopes[1] + at);
  }

  unknowns(): Float64Array {
    return Float64Array.from(this.plan.derivatives, (_, at) =>
      this.get(this.kernel.layout.now + at),
    );
  }
}
