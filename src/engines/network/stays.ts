import { LIMITS } from "../../model/limits.js";
import type { STAY_SHAPES } from "../../model/network/parameters.js";

/** How long people stay in E or in I. `uniform` reads `min` and `max`, and the rest the others. */
export interface Stay {
  shape: (typeof STAY_SHAPES)[number];
  min: number;
  max: number;
  mean: number;
  sd: number;
}

/** Far below the smallest chance that a draw can tell from none. */
const NEGLIGIBLE = 1e-13;
const STEPS_PER_DEVIATION = 2000;

/** The chance of staying 0, 1, 2… days. */
export function stayChances({ shape, min, max, mean, sd }: Stay): Float64Array {
  if (shape === "uniform") return new Float64Array(max + 1).fill(1 / (max - min + 1), min);
  const weights = new DayWeights();
  if (shape === "geometric") {
    for (let days = 1, weight = 1; weight > NEGLIGIBLE; days++, weight *= 1 - 1 / mean) {
      weights.add(days, weight);
    }
  } else if (shape === "fixed" || sd <= 1e-6 * mean) {
    weights.add(mean, 1);
  } else if (shape === "gamma") {
    const order = (mean / sd) ** 2;
    weights.integrate(mean, Math.min(1, sd / mean), (log) => order * (log - Math.expm1(log)));
  } else {
    const variance = Math.log1p((sd / mean) ** 2);
    const median = mean * Math.exp(-variance / 2);
    weights.integrate(median, Math.sqrt(variance), (log) => -(log * log) / (2 * variance));
  }
  return weights.chances();
}

class DayWeights {
  private readonly weights: number[] = [];

  /** A stay of 3.25 days counts three quarters as 3 and one quarter as 4, which keeps the mean. */
  add(stay: number, weight: number): void {
    const capped = Math.min(stay, LIMITS.days + 1);
    const days = Math.floor(capped);
    while (this.weights.length <= Math.ceil(capped)) this.weights.push(0);
    this.weights[days] += weight * (1 - (capped - days));
    if (capped > days) this.weights[days + 1] += weight * (capped - days);
  }

  /** Sums outwards over log(stay / `centre`), whose `logDensity` is 0 at its peak, at 0. */
  integrate(centre: number, deviation: number, logDensity: (log: number) => number): void {
    const step = deviation / STEPS_PER_DEVIATION;
    for (const direction of [step, -step]) {
      for (let log = direction / 2, weight = 1; weight > NEGLIGIBLE; log += direction) {
        weight = Math.exp(logDensity(log));
        this.add(centre * Math.exp(log), weight);
      }
    }
  }

  chances(): Float64Array {
    const total = this.weights.reduce((sum, weight) => sum + weight, 0);
    return Float64Array.from(this.weights, (weight) => weight / total);
  }
}

/** The chance that a contact escapes through a whole stay, at a daily risk of `beta`. */
export function escapeChance(chances: Float64Array, beta: number): number {
  let escape = 0;
  for (let days = chances.length - 1; days >= 0; days--) {
    escape = escape * (1 - beta) + chances[days];
  }
  return escape;
}
