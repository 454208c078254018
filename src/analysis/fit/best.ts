import { haltonPoints } from "../halton.js";
import { together } from "../lockstep.js";
import { byPowersOfTen } from "./axis.js";
import { descend, type Candidate, type Descent } from "./descend.js";
import type { FitSearch, Objective, Position } from "./descend.js";
import { deviance, likeliestSize, logChanceOfCount, meanCount, squares } from "./losses.js";
import { floorOf, steppingOf, type Problem } from "./problem.js";

/** Points looked at for each one that a descent starts from. */
const SCREENED_PER_START = 8;
const FIRST_SIZE = 10;
const MOST_SIZE_ROUNDS = 12;
/** Descents from all starts stop early; only the best is followed to the last digit. */
const SCOUTING_TOLERANCE = 1e-5;

export interface BestFit extends Descent {
  objective: Objective;
  /** The sum of squares, or the negative log-likelihood. */
  reportedLoss: number;
  /** For each series, the negative binomial's size; Infinity under other losses. */
  sizes: number[];
  /** Where every start ended, with its loss under `objective`. */
  ends: Descent[];
}

const sizeByObservation = ({ targets, parts }: Problem, sizes: number[]): Float64Array =>
  parts.reduce(
    (all, { from, to }, part) => all.fill(sizes[part], from, to),
    new Float64Array(targets.length),
  );

function objectiveOf(problem: Problem, sizes: number[]): Objective {
  if (problem.loss === "squares") return squares(problem.targets);
  const counting = { sizes: sizeByObservation(problem, sizes), floor: floorOf(problem) };
  return deviance(problem.targets, counting);
}

const firstSizes = ({ parts, loss }: Problem): number[] =>
  parts.map(() => (loss === "negative-binomial" ? FIRST_SIZE : Infinity));

/**
 * The guess, then points spread over the ranges. Half are the most promising of many. The rest are
 * taken as they come, since "no outbreak at all" often looks promising and leads nowhere.
 */
export function* chooseStarts(
  problem: Problem,
  guess: Position,
  count: number,
): FitSearch<Candidate[]> {
  const { axes, seed } = problem;
  const screened = (count - 1) * SCREENED_PER_START;
  const spread = haltonPoints(screened, axes.length + 1, seed);
  const deep = axes.map(byPowersOfTen);
  const positions = Array.from({ length: screened }, (_, point): Position => {
    const [coin, ...shares] = spread.subarray(point * (axes.length + 1));
    return axes.map(({ low, high, positionOf }, axis) =>
      positionOf(coin < 0.5 ? deep[axis].valueAt(shares[axis]) : low + shares[axis] * (high - low)),
    );
  });
  const all = [guess, ...positions];
  const predictions = yield all;
  const objective = objectiveOf(problem, firstSizes(problem));
  const runnable = all
    .map((position, index) => ({ position, predictions: predictions[index] }))
    .map((candidate) => ({ ...candidate, loss: objective.value(candidate.predictions) }))
    .filter(({ loss }) => Number.isFinite(loss));
  const unscreened = runnable.splice(0, Math.ceil(count / 2));
  const promising = runnable.sort((a, b) => a.loss - b.loss).slice(0, Math.floor(count / 2));
  return [...unscreened, ...promising];
}

const lowest = (descents: Descent[]): Descent =>
  descents.reduce((a, b) => (b.loss < a.loss ? b : a));

/** Descends from every start at once. The negative binomial's sizes are fitted in turns. */
export function* findBest(problem: Problem, starts: Candidate[]): FitSearch<BestFit> {
  const { targets, parts, loss } = problem;
  const stepping = steppingOf(problem);
  const scouting = { ...stepping, tolerance: Math.max(stepping.tolerance, SCOUTING_TOLERANCE) };
  const meansOf = ({ predictions }: Candidate): Float64Array =>
    predictions.map((prediction) => meanCount(prediction, floorOf(problem)));

  let sizes = firstSizes(problem);
  let objective = objectiveOf(problem, sizes);
  let ends = yield* together(starts.map((start) => descend(start, objective, scouting)));
  let best = yield* descend(lowest(ends), objective, stepping, 1e-8);
  for (let round = 0; loss === "negative-binomial" && round < MOST_SIZE_ROUNDS; round++) {
    const [means, before] = [meansOf(best), sizes];
    sizes = parts.map(({ from, to }) =>
      likeliestSize(targets.subarray(from, to), means.subarray(from, to)),
    );
    objective = objectiveOf(problem, sizes);
    // The first sizes were a guess, under which another start may have been wronged.
    ends =
      round === 0
        ? yield* together(ends.map((end) => descend(end, objective, scouting)))
        : ends.map((end) => ({ ...end, loss: objective.value(end.predictions) }));
    const from = lowest([{ ...best, loss: objective.value(best.predictions) }, ...ends]);
    best = yield* descend(from, objective, stepping, 1e-8);
    if (sizes.every((size, part) => Math.abs(size / before[part] - 1) < 1e-3)) break;
  }

  const [means, sizeOf] = [meansOf(best), sizeByObservation(problem, sizes)];
  const reportedLoss =
    loss === "squares"
      ? best.loss
      : -targets.reduce((sum, count, i) => sum + logChanceOfCount(count, means[i], sizeOf[i]), 0);
  return { ...best, objective, reportedLoss, sizes, ends };
}
