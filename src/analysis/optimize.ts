import type { Study } from "../model/study.js";
import type { RunContext } from "../study/batch.js";
import { runStudy } from "../study/run-study.js";
import type { OptimizeResult, StrategyResult } from "./optimize/result.js";
import { planScorer, searchReplicates } from "./optimize/scorer.js";
import { LEAST_GAIN, searchPlans } from "./optimize/search.js";
import { searchSpace } from "./optimize/space.js";
import {
  chooseSubject,
  outcomeToMinimize,
  rivalStrategies,
  scenarioOf,
  strategyOfPlan,
  type Strategy,
  type Subject,
} from "./optimize/strategies.js";

export type { OptimizeResult, StrategyResult };

export interface OptimizeOptions {
  /** The name of an outcome; the study's first when absent. */
  minimize?: string;
  /** The days between two doses to choose from; 21 to 84 and the vaccines' own when absent. */
  gap?: { low: number; high: number };
}

/** The best order and shares of the groups, and gap between doses, for the study's first campaign. */
export async function optimize(
  study: Study,
  options: OptimizeOptions = {},
  context: RunContext = {},
): Promise<OptimizeResult> {
  const subject = chooseSubject(study);
  const outcome = outcomeToMinimize(study, options.minimize);
  const minimize = study.outcomes[outcome].name;
  const rivals = rivalStrategies(subject);
  const space = searchSpace(subject, rivals, options.gap);
  const found = await searchPlans(space, planScorer(subject, outcome, context));

  // The plan is run again as a file would state it, so the figures are those that `run` gives.
  const compare = (strategies: Strategy[]): Promise<StrategyResult[]> =>
    compareStrategies(subject, strategies, minimize, { ...context, onProgress: undefined });
  const all = await compare([...rivals, strategyOfPlan(found.plan, subject.groups)]);
  const score = ({ outcomes }: StrategyResult): number => outcomes[minimize].value;
  const least = (results: StrategyResult[]): StrategyResult =>
    results.reduce((best, next) => (score(next) < score(best) ? next : best));
  const [optimized] = all.splice(-1);
  const beats = (one: StrategyResult, other: StrategyResult, margin: number): boolean =>
    score(one) < score(other) - margin * Math.abs(score(one));
  // Doses that gain less than the solver's error over no vaccine, which is listed first, gain nothing.
  const dosesHelp = beats(least([...all, optimized]), all[0], study.tolerance);
  const improves = dosesHelp && beats(optimized, least(all), LEAST_GAIN);
  // A plan that only repeats a rival would take half of that rival's chance of being the best.
  const strategies = improves || !study.random ? all : await compare(rivals);
  return {
    format: 1,
    minimize,
    scenario: study.scenarios[subject.index].name,
    ...(study.random && { seed: study.seed, replicates: study.replicates }),
    groups: subject.groups.names,
    best: improves ? optimized : dosesHelp ? least(strategies) : strategies[0],
    strategies,
    search: {
      plans: found.plansTried,
      every_order: found.everyOrderTried,
      ...(space.gaps && { gap: space.gaps }),
      ...(study.random && { replicates: searchReplicates(subject) }),
    },
  };
}

async function compareStrategies(
  subject: Subject,
  strategies: Strategy[],
  minimize: string,
  context: RunContext,
): Promise<StrategyResult[]> {
  const { names, sizes } = subject.groups;
  const study = { ...subject.study, scenarios: strategies.map((s) => scenarioOf(subject, s)) };
  const result = await runStudy(study, { series: ["doses_given", "first_doses_given"] }, context);
  const byGroup = <T>(value: (group: number) => T): Record<string, T> =>
    Object.fromEntries(names.map((name, group) => [name, value(group)]));
  const total = (amounts: number[]): number => amounts.reduce((a, b) => a + b, 0);
  return result.scenarios.map(({ outcomes, by_group, chance_best }, index) => {
    // A row holds what was given in the day that ends at it.
    const daily = (series: string, group: number): number[] =>
      by_group?.[names[group]].series[series].slice(1) ?? [];
    return {
      ...strategies[index],
      outcomes,
      allocation: byGroup((group) => total(daily("doses_given", group))),
      coverage: byGroup((group) => total(daily("first_doses_given", group)) / (sizes[group] || 1)),
      daily_doses: byGroup((group) => daily("doses_given", group)),
      ...(chance_best && { chance_best: chance_best[minimize] }),
    };
  });
}
