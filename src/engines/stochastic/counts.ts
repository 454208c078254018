// Exact samplers whose cost does not grow with the count. The binomial and the Poisson rise with
// their first uniform draw, so that scenarios which share it get counts that are alike.
import type { Draws } from "./draws.js";
import { logFactorialRatio } from "./log-factorial.js";

/** Below this mean, adding up chances from 0 is quick; from it on, the rejection methods hold. */
const SMALL_MEAN = 10;

/** How many of `people` something of this `chance` happens to. */
export function binomial(draws: Draws, people: number, chance: number): number {
  if (!(chance > 0) || people === 0) return 0;
  if (chance >= 1) return people;
  const isFlipped = chance > 0.5;
  const lesser = isFlipped ? 1 - chance : chance;
  const count =
    people * lesser < SMALL_MEAN
      ? binomialBySearch(draws, people, lesser, isFlipped)
      : binomialByRejection(draws, people, lesser, isFlipped);
  return isFlipped ? people - count : count;
}

function binomialBySearch(draws: Draws, n: number, p: number, isFlipped: boolean): number {
  let left = isFlipped ? 1 - draws.uniform() : draws.uniform();
  // The chance of none is at least 1 − np, which spares most rare events the logarithm.
  if (left < 1 - n * p) return 0;
  const odds = p / (1 - p);
  let mass = Math.exp(n * Math.log1p(-p));
  let count = 0;
  while (left > mass && count < n && mass > Number.EPSILON) {
    left -= mass;
    mass *= (odds * (n - count)) / (count + 1);
    count++;
  }
  return count;
}

/** Transformed rejection: BTRS of Hörmann 1993, J Stat Comput Simul 46:101. */
function binomialByRejection(draws: Draws, n: number, p: number, isFlipped: boolean): number {
  const spread = Math.sqrt(n * p * (1 - p));
  const b = 1.15 + 2.53 * spread;
  const a = -0.0873 + 0.0248 * b + 0.01 * p;
  for (;;) {
    const u = isFlipped ? 0.5 - draws.uniform() : draws.uniform() - 0.5;
    const v = draws.uniform();
    const edge = 0.5 - Math.abs(u);
    const count = Math.floor(((2 * a) / edge + b) * u + n * p + 0.5);
    if (count < 0 || count > n) continue;
    if (edge >= 0.07 && v <= 0.92 - 4.2 / b) return count;
    const mode = Math.floor((n + 1) * p);
    const logMass =
      logFactorialRatio(mode, count) +
      logFactorialRatio(n - mode, n - count) +
      (count - mode) * Math.log(p / (1 - p));
    if (Math.log((v * (2.83 + 5.1 / b) * spread) / (a / (edge * edge) + b)) <= logMass)
      return count;
  }
}

/** A Poisson count is a binomial one among so many that the two cannot be told apart. */
const COUNTLESS = 2 ** 52;

export function poisson(draws: Draws, mean: number): number {
  return binomial(draws, COUNTLESS, mean / COUNTLESS);
}

/**
 * Of `taken` people picked from `total`, how many come from a `pool` among them. By the ratio of
 * uniforms: Stadlober 1990, J Comput Appl Math 31:181.
 */
export function hypergeometric(draws: Draws, taken: number, pool: number, total: number): number {
  if (taken === 0 || pool === 0) return 0;
  if (2 * pool > total) return taken - hypergeometric(draws, taken, total - pool, total);
  if (2 * taken > total) return pool - hypergeometric(draws, total - taken, pool, total);
  const share = pool / total;
  const variance = (taken * share * (1 - share) * (total - taken)) / (total - 1);
  const width = Math.sqrt((8 / Math.E) * (variance + 0.5)) + 3 - Math.sqrt(12 / Math.E);
  const mode = Math.floor(((taken + 1) * (pool + 1)) / (total + 2));
  const others = total - pool - taken;
  for (;;) {
    const u = draws.uniform();
    const count = Math.floor(taken * share + 0.5 + (width * (draws.uniform() - 0.5)) / u);
    if (count < 0 || count > taken || count > pool) continue;
    const logMass =
      logFactorialRatio(mode, count) +
      logFactorialRatio(pool - mode, pool - count) +
      logFactorialRatio(taken - mode, taken - count) +
      logFactorialRatio(others + mode, others + count);
    if (2 * Math.log(u) <= logMass) return count;
  }
}
