import type { Margins } from "./crossings.js";

/** The chance that `trials` tries, each with `probability`, give at most 0, 1, 2, … successes. */
function binomialCumulative(trials: number, probability: number): number[] {
  const logOdds = Math.log(probability / (1 - probability));
  let logChance = trials * Math.log(1 - probability);
  let total = 0;
  return Array.from({ length: trials + 1 }, (_, successes) => {
    total += Math.exp(logChance);
    logChance += logOdds + Math.log((trials - successes) / (successes + 1));
    return total;
  });
}

/** The fewest replicates that can show, at 95% confidence, both sides of this probability. */
export function replicatesNeeded(probability: number): number {
  return Math.ceil(Math.log(0.025) / Math.log(Math.max(probability, 1 - probability)));
}

/**
 * Turns the margins of all replicates into the margin that the share `probability` of them meet,
 * with the interval of that quantile from order statistics, which assumes nothing of their spread.
 */
export function marginsAtProbability(
  replicates: number,
  probability: number,
): (margins: Float64Array) => Margins {
  const cumulative = binomialCumulative(replicates, probability);
  const estimate = Math.max(Math.ceil(probability * replicates - 1e-9) - 1, 0);
  const least = cumulative.findIndex((chance) => chance > 0.025) - 1;
  const most = cumulative.findIndex((chance) => chance >= 0.975);
  return (margins) => {
    const sorted = margins.toSorted();
    return {
      estimate: sorted[estimate],
      least: sorted[least] ?? -Infinity,
      most: sorted[most] ?? Infinity,
    };
  };
}
