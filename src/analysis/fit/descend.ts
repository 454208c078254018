import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { Search } from "../lockstep.js";

/** A position in the unit cube, to which the ranges of the free parameters are mapped. */
export type Position = number[];

/** A search that asks for the model's predictions at positions. A failed run predicts NaN. */
export type FitSearch<Result> = Search<Position, Float64Array, Result>;

/** A loss whose slope in prediction i is 2 × weight × (prediction − target). */
export interface Objective {
  targets: Float64Array;
  value(predictions: Float64Array): number;
  weight(prediction: number, index: number): number;
}

export interface Stepping {
  /** The step of finite differences. */
  step: number;
  /** Take differences on both sides, which wide steps need. */
  central: boolean;
  /** Stop when a full step would lower the loss by less than this share of it. */
  tolerance: number;
  /** Stop when steps are shorter than this. */
  shortest: number;
  mostIterations: number;
}

export interface Candidate {
  position: Position;
  predictions: Float64Array;
}

export interface Descent extends Candidate {
  loss: number;
  converged: boolean;
}

export const clampToUnit = (value: number): number => Math.min(Math.max(value, 0), 1);

/** How each prediction changes with each coordinate. Indexed [coordinate][prediction]. */
export function* slopesAt(
  { position, predictions }: Candidate,
  { step, central }: Pick<Stepping, "step" | "central">,
): FitSearch<Float64Array[]> {
  const ahead = position.map((at) =>
    central || at + step <= 1 ? clampToUnit(at + step) : at - step,
  );
  const behind = central ? position.map((at) => clampToUnit(at - step)) : position;
  const moved = (ends: number[]): Position[] => ends.map((end, axis) => position.with(axis, end));
  const values = yield central ? [...moved(ahead), ...moved(behind)] : moved(ahead);
  return position.map((_, axis) => {
    const base = central ? values[position.length + axis] : predictions;
    const slope = values[axis];
    const span = ahead[axis] - behind[axis];
    for (let i = 0; i < slope.length; i++) slope[i] = (slope[i] - base[i]) / span || 0;
    return slope;
  });
}

/** The loss near a point: it changes by 2·gradient·step + step·curvature·step. */
interface Bowl {
  gradient: number[];
  curvature: number[][];
}

function bowlAt(predictions: Float64Array, slopes: Float64Array[], objective: Objective): Bowl {
  const gradient = slopes.map(() => 0);
  const curvature = slopes.map(() => slopes.map(() => 0));
  for (let i = 0; i < predictions.length; i++) {
    const weight = objective.weight(predictions[i], i);
    for (let a = 0; a < slopes.length; a++) {
      const weighted = weight * slopes[a][i];
      gradient[a] += weighted * (predictions[i] - objective.targets[i]);
      for (let b = 0; b <= a; b++) curvature[b][a] = curvature[a][b] += weighted * slopes[b][i];
    }
  }
  return { gradient, curvature };
}

/** The damped step to the bottom of the bowl. Coordinates that would leave the cube stop at it. */
function stepWithin(position: Position, { gradient, curvature }: Bowl, damping: number): number[] {
  const step = position.map(() => 0);
  const steepest = Math.max(...curvature.map((row, axis) => row[axis]));
  let moving = [...position.keys()].filter(
    (axis) => curvature[axis][axis] > 0 && position[axis] !== (gradient[axis] > 0 ? 0 : 1),
  );
  while (moving.length > 0) {
    const system = moving.map((a) =>
      moving.map((b) => curvature[a][b] + (a === b ? damping * steepest : 0)),
    );
    const pull = moving.map(
      (a) => -step.reduce((sum, fixed, b) => sum + curvature[a][b] * fixed, gradient[a]),
    );
    const factors = new CholeskyDecomposition(system);
    if (!factors.isPositiveDefinite()) break;
    const solved = factors.solve(Matrix.columnVector(pull)).to1DArray();
    const room = moving.map((axis, k) => (solved[k] < 0 ? 0 : 1) - position[axis]);
    const excess = solved.map((length, k) => Math.abs(length) / Math.abs(room[k]) || 0);
    const first = excess.indexOf(Math.max(...excess));
    if (excess[first] <= 1) {
      moving.forEach((axis, k) => (step[axis] = solved[k]));
      break;
    }
    step[moving[first]] = room[first];
    moving = moving.toSpliced(first, 1);
  }
  return step;
}

function expectedGain({ gradient, curvature }: Bowl, step: number[]): number {
  const slopeAlong = (a: number): number =>
    step.reduce((sum, length, b) => sum + curvature[a][b] * length, 2 * gradient[a]);
  return -step.reduce((sum, length, a) => sum + length * slopeAlong(a), 0);
}

const LEAST_DAMPING = 1e-12;
const MOST_DAMPING = 1e12;

/** Levenberg–Marquardt within the unit cube, from a point whose predictions are known. */
export function* descend(
  start: Candidate,
  objective: Objective,
  stepping: Stepping,
  damping = 1e-3,
): FitSearch<Descent> {
  let best = { ...start, loss: objective.value(start.predictions) };
  if (!Number.isFinite(best.loss)) return { ...best, loss: Infinity, converged: false };
  for (let iteration = 0; iteration < stepping.mostIterations; iteration++) {
    const { position, predictions, loss } = best;
    const bowl = bowlAt(predictions, yield* slopesAt(best, stepping), objective);
    const fullGain = expectedGain(bowl, stepWithin(position, bowl, LEAST_DAMPING));
    if (fullGain >= 0 && fullGain <= stepping.tolerance * loss) return { ...best, converged: true };
    for (let growth = 2; best.position === position; growth *= 2) {
      const step = stepWithin(position, bowl, damping);
      const tiny = step.every((length) => Math.abs(length) < stepping.shortest);
      if ((tiny && growth > 2) || damping > MOST_DAMPING) return { ...best, converged: true };
      const trial = position.map((at, axis) => clampToUnit(at + step[axis]));
      const [trialPredictions] = yield [trial];
      const trialLoss = objective.value(trialPredictions);
      if (trialLoss < loss) {
        const agreement = (loss - trialLoss) / Math.abs(expectedGain(bowl, step));
        damping = Math.max(damping * Math.max(0.1, 1 - (2 * agreement - 1) ** 3), LEAST_DAMPING);
        best = { position: trial, predictions: trialPredictions, loss: trialLoss };
      } else damping *= growth;
    }
  }
  return { ...best, converged: false };
}
