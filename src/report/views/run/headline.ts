import type { Outcome, Study } from "../../../model/study.js";
import type { Comparison, Estimate, RunResult } from "../../../study/result.js";
import {
  formatInterval,
  formatNumber,
  formatPercent,
  labelOf,
  plural,
  wordsOf,
} from "../../format.js";

/** A difference this small beside the baseline is rounding, and reads as 0. */
const ROUNDING = 1e-9;

export function avertedValue(averted: Estimate, baseline: Estimate): number {
  return Math.abs(averted.value) <= ROUNDING * Math.abs(baseline.value) ? 0 : averted.value;
}

/** Whether "averts 12 deaths" reads well with this name, as it would not with `peak_cases`. */
const isCountedThing = (name: string): boolean => /^[a-z]+[^su_]s$/.test(name);

function describeOnly({ name, unit }: Outcome, estimate: Estimate, days: number): string {
  const { value, low, high } = estimate;
  const spread =
    low === undefined || high === undefined
      ? ""
      : ` on average (${formatInterval(low, high)} in 95% of replicates)`;
  const amount = [formatNumber(value), unit].filter(Boolean).join(" ");
  return `${labelOf(name)} over ${plural(days, "day")}: ${amount}${spread}.`;
}

function describeGain({ name, better }: Outcome, best: Comparison, result: RunResult): string {
  const baseline = result.scenarios[0].outcomes[name];
  const averted = best.averted[name];
  const gain = formatNumber(Math.abs(averted.value));
  const change =
    better === "lower" && isCountedThing(name)
      ? `averts ${gain} ${name}`
      : `${better === "lower" ? "lowers" : "raises"} ${wordsOf(name)} by ${gain}`;
  const share =
    baseline.value > 0 ? ` (${formatPercent(Math.abs(averted.value) / baseline.value)})` : "";
  const average = averted.sd === undefined ? "" : " on average";
  const ranking = result.comparisons.length > 1 ? "does best: it " : "";
  const { mean_low: low, mean_high: high } = averted;
  const doubt =
    low !== undefined && high !== undefined && low <= 0 && high >= 0
      ? ` With ${plural(result.replicates ?? 1, "replicate")}, that could be chance.`
      : "";
  return `"${best.scenario}" ${ranking}${change}${share}${average} compared with "${best.baseline}".${doubt}`;
}

/** The answer in a sentence, by the study's first outcome. */
export function runHeadline(study: Study, result: RunResult): string | undefined {
  const outcome = study.outcomes.at(0);
  if (!outcome) return undefined;
  const [first] = result.scenarios;
  const baseline = first.outcomes[outcome.name];
  if (result.comparisons.length === 0) return describeOnly(outcome, baseline, study.days);
  if (outcome.better === "neither" || !Number.isFinite(baseline.value)) return undefined;
  const gain = ({ averted }: Comparison): number =>
    (outcome.better === "lower" ? 1 : -1) * avertedValue(averted[outcome.name], baseline);
  const best = result.comparisons
    .filter((comparison) => gain(comparison) > 0)
    .sort((a, b) => gain(b) - gain(a))
    .at(0);
  if (best) return describeGain(outcome, best, result);
  return `No scenario improves on "${first.name}" in ${wordsOf(outcome.name)} (${formatNumber(baseline.value)}).`;
}
