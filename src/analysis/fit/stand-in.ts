// The model as a straight-line function of the parameters, where running it is slow and rough.
import { Matrix, solve } from "ml-matrix";
import { clampToUnit, type Candidate, type Position } from "./descend.js";

export type Evaluate = (positions: Position[]) => Promise<Float64Array[]>;

/** Pairs of points for each parameter, which average out the roughness. */
const PAIRS_EACH = 6;

export function standIn({ position, predictions }: Candidate, slopes: Float64Array[]): Evaluate {
  const predict = (other: Position): Float64Array =>
    predictions.map((prediction, i) =>
      slopes.reduce(
        (sum, slope, axis) => sum + slope[i] * (other[axis] - position[axis]),
        prediction,
      ),
    );
  return (positions) => Promise.resolve(positions.map(predict));
}

/** How many draws `slopesAcross` needs. */
export const drawsForSlopes = (parameters: number): number => 2 * PAIRS_EACH * parameters;

/**
 * The slopes of the best plane through the model at `draws`. Over short steps, roughness makes
 * parameters that trade off look distinct, and so their intervals too narrow.
 */
export async function slopesAcross(
  { position, predictions }: Candidate,
  draws: Position[],
  step: number,
  evaluate: Evaluate,
): Promise<Float64Array[]> {
  // The draws may all sit on a bound, and would then say nothing of that parameter.
  const steps = position.flatMap((at, axis) =>
    [-step, step].map((by) => position.with(axis, clampToUnit(at + by))),
  );
  const points = [...draws, ...steps];
  const runs = (await evaluate(points))
    .map((values, index) => ({ values, at: points[index] }))
    .filter(({ values }) => values.every(Number.isFinite));
  const all = [{ values: predictions, at: position }, ...runs];
  const design = new Matrix(
    all.map(({ at }) => [...at.map((value, axis) => value - position[axis]), 1]),
  );
  const plane = solve(design, new Matrix(all.map(({ values }) => [...values])), true);
  return position.map((_, axis) => Float64Array.from(plane.getRow(axis)));
}
