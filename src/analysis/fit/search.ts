import { RunError } from "../../model/errors.js";
import { complete } from "../lockstep.js";
import { valuesAt, zoomedTo } from "./axis.js";
import { chooseStarts, findBest, type BestFit } from "./best.js";
import type { Calibration } from "./calibration.js";
import type { Position } from "./descend.js";
import type { Predictor } from "./predictor.js";
import type { Problem } from "./problem.js";

/** A best fit, with the axes that its positions are on. */
interface Found {
  problem: Problem;
  best: BestFit;
}

/** Descends once more from the best fit, with every position passed through `hold`. */
async function polish(
  { problem, best: before }: Found,
  predictor: Predictor,
  hold = (position: Position): Position => position,
): Promise<Found> {
  const evaluate = (positions: Position[]): Promise<Float64Array[]> =>
    predictor.evaluate(problem.axes, positions.map(hold));
  const position = hold(before.position);
  const [predictions] = await evaluate([position]);
  const best = await complete(findBest(problem, [{ position, predictions }]), evaluate);
  const ends = before.ends.map((end) => ({ ...end, loss: best.objective.value(end.predictions) }));
  return { problem, best: { ...best, ends } };
}

/** Looks closer at the parameters that have turned out tiny beside their ranges. */
async function zoomIn(found: Found, predictor: Predictor): Promise<Found> {
  const { problem, best } = found;
  const old = problem.axes;
  const axes = old.map((axis, index) => zoomedTo(axis, axis.valueAt(best.position[index])));
  if (axes.every((axis, index) => axis === old[index])) return found;
  const moved = <T extends { position: Position }>(point: T): T => ({
    ...point,
    position: point.position.map((at, index) => axes[index].positionOf(old[index].valueAt(at))),
  });
  return polish(
    { problem: { ...problem, axes }, best: { ...moved(best), ends: best.ends.map(moved) } },
    predictor,
  );
}

/** Rounds the parameters that must be whole, and fits the others again around them. */
async function roundWholes(found: Found, predictor: Predictor): Promise<Found> {
  const { axes } = found.problem;
  if (!axes.some(({ whole }) => whole)) return found;
  const values = valuesAt(axes, found.best.position);
  return polish(found, predictor, (position) =>
    axes.map(({ whole, positionOf }, axis) => (whole ? positionOf(values[axis]) : position[axis])),
  );
}

/** The best fit from `count` starting points, and the parameters' values at those. */
export async function search(
  { problem, guess }: Calibration,
  predictor: Predictor,
  count: number,
): Promise<Found & { starts: number[][] }> {
  const { axes } = problem;
  const evaluate = (positions: Position[]): Promise<Float64Array[]> =>
    predictor.evaluate(axes, positions);
  const starts = await complete(chooseStarts(problem, guess, count), evaluate);
  if (starts.length === 0) {
    // Run without tolerance, the guess says what is wrong.
    await predictor.rowsAt([valuesAt(axes, guess)]);
    throw new RunError(
      "The loss is not a finite number anywhere in the ranges that were tried. Look for a division by zero in the observed series.",
    );
  }
  const best = await complete(findBest(problem, starts), evaluate);
  const found = await roundWholes(await zoomIn({ problem, best }, predictor), predictor);
  return { ...found, starts: starts.map(({ position }) => valuesAt(axes, position)) };
}
