// Intervals by the parametric bootstrap: data sets are made up around the best fit, with the scatter
// that the real data shows, and each is fitted again. The fits follow the bends of the loss and keep
// within the ranges, so any one of them is a set of parameters that makes sense together.
import { RandomStream } from "../../engines/random/stream.js";
import { complete, together } from "../lockstep.js";
import type { BestFit } from "./best.js";
import { descend, slopesAt, type FitSearch, type Position, type Stepping } from "./descend.js";
import { squares } from "./losses.js";
import { noiseOf, type Noise } from "./noise.js";
import { steppingOf, type Problem } from "./problem.js";
import { dot, Span } from "./projection.js";
import { drawsForSlopes, slopesAcross, standIn, type Evaluate } from "./stand-in.js";

export interface Uncertainty {
  draws: Position[];
  /** For each parameter, whether the data says anything about it within its range. */
  pinned: boolean[];
  /** For each start, whether it ended at a fit about as good as the best. */
  asGood: boolean[];
  /** The ends of those that came to rest. */
  rivals: Position[];
  /** For each series. */
  noises: Noise[];
}

const REFITTING: Stepping = {
  step: 1e-7,
  central: false,
  tolerance: 1e-4,
  shortest: 1e-9,
  mostIterations: 60,
};
/** Refits that share their batches, which bounds the memory used. */
const DRAWS_AT_ONCE = 200;
/** Slopes are known to about this share, so a smaller difference between them is none. */
const SLOPE_ACCURACY = 1e-4;
/** With replicates, how often slopes are taken anew across the spread that the last ones gave. */
const SLOPE_ROUNDS = 2;
const CHI_SQUARED_95 = 3.84;
/** With replicates, descents to the same place end this share of the loss apart. */
const ROUGHNESS = 0.05;

/** Whether each parameter has an effect of its own that stands out from the scatter. */
function findPinned(
  { axes }: Problem,
  position: Position,
  weightedSlopes: Float64Array[],
  variance: number,
): boolean[] {
  return axes.map(({ low, high, valueAt }, axis) => {
    const slope = weightedSlopes[axis];
    const own = new Span(weightedSlopes.toSpliced(axis, 1)).squaresLeft(slope);
    if (own <= SLOPE_ACCURACY ** 2 * dot(slope, slope)) return false;
    const at = Math.min(position[axis], 0.999);
    const valuePerPosition = (valueAt(at + 0.001) - valueAt(at)) / 0.001;
    return valuePerPosition * Math.sqrt((CHI_SQUARED_95 * variance) / own) < high - low;
  });
}

export interface UncertaintyOptions {
  draws: number;
  /** With replicates, how each one's predictions differ from their mean, at the best fit. */
  deviations: Float64Array[];
}

async function refitAll(
  problem: Problem,
  best: BestFit,
  { draws, deviations, slopes }: UncertaintyOptions & { slopes: Float64Array[] },
  model: Evaluate,
): Promise<Uncertainty> {
  const { targets, parts, axes, loss, replicates, seed } = problem;
  const { position, predictions, objective } = best;
  const weights = predictions.map(objective.weight);
  const residuals = targets.map((target, i) => target - predictions[i]);
  const noises = parts.map(({ from, to, totals }) => {
    const part = (values: Float64Array): Float64Array => values.subarray(from, to);
    return noiseOf({
      predictions: part(predictions),
      residuals: part(residuals),
      slopes: slopes.map(part),
      totals,
      countVariances: loss === "squares" ? undefined : part(weights).map((weight) => 1 / weight),
      deviations: deviations.map(part),
    });
  });

  const weighted = (values: Float64Array): Float64Array =>
    values.map((value, i) => value * Math.sqrt(weights[i]));
  const level = dot(weighted(predictions), weighted(predictions)) / targets.length;
  const variance = Math.max(
    best.loss / (targets.length - axes.length),
    loss === "squares" ? SLOPE_ACCURACY ** 2 * level : 1,
  );
  const pinned = findPinned(problem, position, slopes.map(weighted), variance);

  function madeUpErrors(random: RandomStream): Float64Array {
    const errors = new Float64Array(targets.length);
    parts.forEach(({ from }, part) => errors.set(noises[part].draw(random), from));
    // The data is one more replicate, and the mean that it is compared with has an error too.
    const share = Math.sqrt((1 + 1 / deviations.length) / Math.max(deviations.length - 1, 1));
    for (const deviation of deviations) {
      const size = share * random.normal();
      for (let i = 0; i < errors.length; i++) errors[i] += size * deviation[i];
    }
    return errors;
  }

  function* refit(draw: number): FitSearch<Position> {
    // Draws come in pairs with opposite errors, which centres them far better than chance.
    const errors = madeUpErrors(new RandomStream(seed, Math.floor(draw / 2), "refit"));
    const sign = draw % 2 === 0 ? 1 : -1;
    const madeUp = predictions.map((prediction, i) => prediction + sign * errors[i]);
    const distance = squares(madeUp, weights);
    if (pinned.includes(false)) {
      // Nothing would move a parameter that the data is blind to, so it starts anywhere.
      const random = new RandomStream(seed, draw, "start");
      const start = axes.map(({ low, high, positionOf }, axis) =>
        pinned[axis] ? position[axis] : positionOf(low + random.uniform() * (high - low)),
      );
      const [there] = yield [start];
      const end = yield* descend({ position: start, predictions: there }, distance, REFITTING);
      if (end.loss <= distance.value(predictions) + variance) return end.position;
    }
    return (yield* descend({ position, predictions }, distance, REFITTING, 1e-8)).position;
  }

  const found: Position[] = [];
  while (found.length < draws) {
    const length = Math.min(DRAWS_AT_ONCE, draws - found.length);
    const refits = Array.from({ length }, (_, index) => refit(found.length + index));
    found.push(...(await complete(together(refits), model)));
  }
  const slack = Math.max(CHI_SQUARED_95 * variance, replicates ? ROUGHNESS * best.loss : 0);
  // The best was followed further than the rest, so they are compared as they stood.
  const lowest = Math.min(...best.ends.map((end) => end.loss));
  const asGood = best.ends.map((end) => end.loss - lowest <= slack);
  const rivals = best.ends
    .filter((end, start) => end.converged && asGood[start])
    .map((end) => end.position);
  return { draws: found, pinned, asGood, rivals, noises };
}

export async function uncertaintyOf(
  problem: Problem,
  best: BestFit,
  options: UncertaintyOptions,
  evaluate: Evaluate,
): Promise<Uncertainty> {
  const step = Math.max(steppingOf(problem).step, 1e-4);
  let slopes = await complete(slopesAt(best, { step, central: true }), evaluate);
  if (!problem.replicates) return refitAll(problem, best, { ...options, slopes }, evaluate);
  for (let round = 0; round < SLOPE_ROUNDS; round++) {
    const few = { ...options, slopes, draws: drawsForSlopes(slopes.length) };
    const { draws } = await refitAll(problem, best, few, standIn(best, slopes));
    slopes = await slopesAcross(best, draws, step, evaluate);
  }
  return refitAll(problem, best, { ...options, slopes }, standIn(best, slopes));
}
