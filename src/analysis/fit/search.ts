import { RunError } from "../../model/errors.js";
import { complete } from "../lockstep.js";
import { valuesAt } from "./axis.js";
import { chooseStarts, findBest, type BestFit } from "./best.js";
import type { Calibration } from "./calibration.js";
import type { Position } from "./descend.js";
import type { Predictor } from "./predictor.js";
import type { Problem } from "./problem.js";

/** Rounds the parameters that must be whole, and fits the others again around them. */
async function roundWholes(
  problem: Problem,
  blended: BestFit,
  { evaluate }: Predictor,
): Promise<BestFit> {
  const { axes } = problem;
  const values = valuesAt(axes, blended.position);
  const hold = (position: Position): Position =>
    axes.map(({ whole, positionOf }, axis) => (whole ? positionOf(values[axis]) : position[axis]));
  const position = hold(blended.position);
  const [predictions] = await evaluate([position]);
  const best = await complete(findBest(problem, [{ position, predictions }]), (positions) =>
    evaluate(positions.map(hold)),
  );
  const ends = blended.ends.map((end) => ({ ...end, loss: best.objective.value(end.predictions) }));
  return { ...best, ends };
}

/** The best fit from `count` starting points, and those points. */
export async function search(
  { problem, guess }: Calibration,
  predictor: Predictor,
  count: number,
): Promise<{ best: BestFit; starts: Position[] }> {
  const starts = await complete(chooseStarts(problem, guess, count), predictor.evaluate);
  if (starts.length === 0) {
    // Run without tolerance, the guess says what is wrong.
    await predictor.rowsAt([valuesAt(problem.axes, guess)]);
    throw new RunError(
      "The loss is not a finite number anywhere in the ranges that were tried. Look for a division by zero in the observed series.",
    );
  }
  const found = await complete(findBest(problem, starts), predictor.evaluate);
  const best = problem.axes.some(({ whole }) => whole)
    ? await roundWholes(problem, found, predictor)
    : found;
  return { best, starts: starts.map(({ position }) => position) };
}
