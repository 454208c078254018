import type { RunContext } from "../../study/batch.js";
import { Runner, type Run } from "../runner.js";
import type { Axis } from "./axis.js";
import type { Calibration } from "./calibration.js";
import type { Position } from "./descend.js";
import { predict } from "./observations.js";

const NEGLIGIBLE_WEIGHT = 1e-10;

interface Corner {
  values: number[];
  weight: number;
}

/**
 * The runs whose weighted sum stands for a position. That is one run, unless a parameter that must
 * be whole lies between two numbers: blending its neighbours gives the search a slope to follow.
 */
function cornersOf(axes: Axis[], position: Position): Corner[] {
  const exact = axes.map(({ valueAt }, axis) => valueAt(position[axis]));
  if (!axes.some(({ whole }) => whole)) return [{ values: exact, weight: 1 }];
  let values = exact.map((value, axis) => (axes[axis].whole ? Math.floor(value) : value));
  const rests = exact.map((value, axis) => value - values[axis]);
  const between = [...axes.keys()].filter((axis) => rests[axis] > 0);
  const corners: Corner[] = [];
  let left = 1;
  for (const axis of between.sort((a, b) => rests[b] - rests[a])) {
    corners.push({ values, weight: left - rests[axis] });
    [values, left] = [values.with(axis, values[axis] + 1), rests[axis]];
  }
  return [...corners, { values, weight: left }].filter(({ weight }) => weight > NEGLIGIBLE_WEIGHT);
}

/** Runs the model of a fit, and reads off its counterparts of the observations. */
export class Predictor {
  readonly runner: Runner;
  private readonly series: string[];

  constructor(
    private readonly calibration: Calibration,
    context: RunContext,
    expectedPoints: number,
  ) {
    const { study, problem, compared } = calibration;
    const free = problem.axes.map(({ name }) => name);
    this.runner = new Runner(study, free, context, expectedPoints);
    this.series = [...new Set(compared.map(({ series }) => series))];
  }

  /** The mean over replicates at each position; NaN where a run fails. */
  async evaluate(axes: Axis[], positions: Position[]): Promise<Float64Array[]> {
    const { study, problem } = this.calibration;
    const { length } = problem.targets;
    // One buffer, since making thousands of small ones costs as much as the runs.
    const all = new Float64Array(positions.length * length);
    const predictions = positions.map((_, index) =>
      all.subarray(index * length, (index + 1) * length),
    );
    const corners = positions.flatMap((position, index) =>
      cornersOf(axes, position).map((corner) => ({ corner, sums: predictions[index] })),
    );
    const points = corners.map(({ corner }) => corner.values);
    await this.run(points, true, ({ point, series }) => {
      const { corner, sums } = corners[point];
      this.addPredictions(sums, series, corner.weight / study.replicates);
    });
    return predictions;
  }

  /** The daily rows of every run at these values, by point and then by replicate. */
  async rowsAt(points: number[][], tolerateFailure = false): Promise<Float64Array[]> {
    const rows: Float64Array[] = [];
    await this.run(points, tolerateFailure, ({ series }) => rows.push(series));
    return rows;
  }

  /** Where day 0 of a series lies among a run's rows. */
  firstRowOf(series: string): number {
    return this.series.indexOf(series) * (this.calibration.study.days + 1);
  }

  predictionsOf(rows: Float64Array): Float64Array {
    const predictions = new Float64Array(this.calibration.problem.targets.length);
    this.addPredictions(predictions, rows, 1);
    return predictions;
  }

  private addPredictions(sums: Float64Array, rows: Float64Array, weight: number): void {
    let index = 0;
    for (const { series, by, observations } of this.calibration.compared) {
      const first = this.firstRowOf(series);
      for (const observation of observations)
        sums[index++] += weight * predict(observation, by, rows, first);
    }
  }

  private run(
    points: number[][],
    tolerateFailure: boolean,
    visit: (run: Run) => void,
  ): Promise<void> {
    const group = { scenario: 0, count: points.length, valuesAt: (point: number) => points[point] };
    return this.runner.each([group], visit, { series: this.series, tolerateFailure });
  }
}
