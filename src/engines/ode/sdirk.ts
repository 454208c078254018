import { LuSolver } from "./lu.js";

// The L-stable SDIRK pair of orders 4 and 3 in Hairer and Wanner, Solving ODEs II, table IV.6.5.
const DIAGONAL = 1 / 4;
const NODES = [1 / 4, 3 / 4, 11 / 20, 1 / 2, 1];
const STAGES = [
  [],
  [1 / 2],
  [17 / 50, -1 / 25],
  [371 / 1360, -137 / 2720, 15 / 544],
  [25 / 24, -49 / 48, 125 / 16, -85 / 12],
];
const ERROR = [25 / 24 - 59 / 48, -49 / 48 + 17 / 96, 125 / 16 - 225 / 32, 0, 1 / 4];

const NEWTON = { iterations: 8, tolerances: 0.01 } as const;

export type Derive = (time: number, unknowns: Float64Array, slopes: Float64Array) => void;

export interface Accuracy {
  tolerance: number;
  floor: number;
}

/** Takes single implicit steps. */
export class Sdirk {
  /** The result of the latest attempt. */
  readonly next: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly lu: LuSolver;
  /** Each stage's slope, times the step. */
  private readonly changes: Float64Array[];
  private readonly known: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly size: number,
    private readonly derive: Derive,
  ) {
    const vector = (): Float64Array => new Float64Array(size);
    [this.next, this.known, this.work] = [vector(), vector(), vector()];
    this.changes = NODES.map(vector);
    this.jacobian = new Float64Array(size * size);
    this.lu = new LuSolver(size);
  }

  /** Call at each new point. `typical` is a size below which differences would drown in rounding. */
  linearise(time: number, now: Float64Array, typical: number): void {
    const { size, next, known, work } = this;
    this.derive(time, now, known);
    next.set(now);
    for (let column = 0; column < size; column++) {
      const nudge = 1e-7 * Math.max(Math.abs(now[column]), typical);
      next[column] += nudge;
      this.derive(time, next, work);
      next[column] = now[column];
      for (let row = 0; row < size; row++)
        this.jacobian[row * size + column] = (work[row] - known[row]) / nudge || 0;
    }
  }

  /** Gives the step's error in tolerances, which is Infinity if its equations were not solved. */
  attempt(time: number, now: Float64Array, step: number, accuracy: Accuracy): number {
    const { size, lu, next, known, work, changes } = this;
    for (let at = 0; at < size * size; at++) lu.matrix[at] = -step * DIAGONAL * this.jacobian[at];
    for (let at = 0; at < size; at++) lu.matrix[at * size + at] += 1;
    lu.decompose();
    next.set(now);
    let isSolved = true;
    for (const [stage, weights] of STAGES.entries()) {
      known.set(now);
      this.addChanges(known, weights);
      isSolved = this.solveStage(time + NODES[stage] * step, step, now, accuracy) && isSolved;
      for (let at = 0; at < size; at++) changes[stage][at] = (next[at] - known[at]) / DIAGONAL;
    }
    this.addChanges(work.fill(0), ERROR);
    // Without this damping, the estimate would count fast modes that have long died away.
    lu.solve(work);
    return isSolved ? this.norm(work, now, accuracy) : Infinity;
  }

  private addChanges(target: Float64Array, weights: number[]): void {
    for (const [stage, weight] of weights.entries())
      for (let at = 0; at < this.size; at++) target[at] += weight * this.changes[stage][at];
  }

  private solveStage(time: number, step: number, now: Float64Array, accuracy: Accuracy): boolean {
    const { size, next, known, work } = this;
    for (let iteration = 0; iteration < NEWTON.iterations; iteration++) {
      this.derive(time, next, work);
      for (let at = 0; at < size; at++)
        work[at] = known[at] - next[at] + step * DIAGONAL * work[at];
      this.lu.solve(work);
      for (let at = 0; at < size; at++) next[at] += work[at];
      if (this.norm(work, now, accuracy) < NEWTON.tolerances) return true;
    }
    return false;
  }

  private norm(errors: Float64Array, now: Float64Array, { tolerance, floor }: Accuracy): number {
    let largest = 0;
    for (let at = 0; at < this.size; at++) {
      const scale = Math.max(Math.abs(now[at]), Math.abs(this.next[at]), floor);
      largest = Math.max(largest, Math.abs(errors[at]) / scale);
    }
    return largest / tolerance;
  }
}
