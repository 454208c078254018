import { logGamma } from "./log-gamma.js";
import type { Objective } from "./descend.js";

export function squares(targets: Float64Array, weights?: Float64Array): Objective {
  return {
    targets,
    value(predictions) {
      let sum = 0;
      for (let i = 0; i < targets.length; i++) {
        sum += (weights ? weights[i] : 1) * (predictions[i] - targets[i]) ** 2;
      }
      return sum;
    },
    weight: (_, index) => (weights ? weights[index] : 1),
  };
}

/** Counts around the model's predictions, with variance mean + mean² / size. */
export interface Counting {
  /** For each observation; Infinity is the Poisson distribution. */
  sizes: Float64Array;
  /** Added to every mean, so that a count where the model has nobody is unlikely, not impossible. */
  floor: number;
}

export const meanCount = (prediction: number, floor: number): number =>
  Math.max(prediction, 0) + floor;

/** Twice the log-likelihood that is lost against a perfect fit, which keeps its digits near one. */
export function deviance(targets: Float64Array, { sizes, floor }: Counting): Objective {
  return {
    targets,
    value(predictions) {
      let sum = 0;
      for (let i = 0; i < targets.length; i++) {
        const count = targets[i];
        const size = sizes[i];
        const mean = meanCount(predictions[i], floor);
        if (count > 0) sum += count * Math.log(count / mean);
        sum -=
          size === Infinity
            ? count - mean
            : (count + size) * Math.log1p((count - mean) / (mean + size));
      }
      return 2 * sum;
    },
    weight(prediction, index) {
      const mean = meanCount(prediction, floor);
      return 1 / (mean + (mean * mean) / sizes[index]);
    },
  };
}

export function logChanceOfCount(count: number, mean: number, size: number): number {
  const shared = count * Math.log(mean) - logGamma(count + 1);
  if (size === Infinity) return shared - mean;
  const spread = logGamma(count + size) - logGamma(size) - count * Math.log(size + mean);
  return shared + spread - size * Math.log1p(mean / size);
}

const [SMALLEST_SIZE, LARGEST_SIZE] = [1e-2, 1e6];

/** The negative binomial's most likely size, given the means. */
export function likeliestSize(counts: Float64Array, means: Float64Array): number {
  const likelihood = (logSize: number): number =>
    counts.reduce((sum, count, i) => sum + logChanceOfCount(count, means[i], Math.exp(logSize)), 0);
  let [low, high] = [Math.log(SMALLEST_SIZE), Math.log(LARGEST_SIZE)];
  while (high - low > 1e-5) {
    const middle = (low + high) / 2;
    if (likelihood(middle + 1e-3) > likelihood(middle - 1e-3)) low = middle;
    else high = middle;
  }
  return Math.exp(low);
}
