import type { Study } from "../model/study.js";
import { estimate } from "./estimate.js";
import type { Comparison } from "./result.js";

/** Indexed [scenario][outcome][replicate]. Replicate k of every scenario shares its randomness. */
export type OutcomeTable = Float64Array[][];

/** Each scenario against the first, replicate by replicate. */
export function compareWithBaseline(study: Study, table: OutcomeTable): Comparison[] {
  const [baseline, ...others] = study.scenarios;
  return others.map(({ name }, other) => {
    const averted = study.outcomes.map((_, outcome) =>
      estimate(table[0][outcome].map((value, run) => value - table[other + 1][outcome][run])),
    );
    const comparison: Comparison = {
      scenario: name,
      baseline: baseline.name,
      averted: Object.fromEntries(study.outcomes.map((one, index) => [one.name, averted[index]])),
    };
    const doses = -(averted[study.outcomes.findIndex((one) => one.name === "doses")]?.value ?? 0);
    const prices = study.outcomes.flatMap((one, index) =>
      one.better === "lower" && averted[index].value > 0
        ? [[one.name, doses / averted[index].value] as const]
        : [],
    );
    if (doses > 0) comparison.doses_per_averted = Object.fromEntries(prices);
    return comparison;
  });
}

/** For each scenario: the share of replicates in which it is the best, by outcome. Ties are split. */
export function chancesOfBeingBest(study: Study, table: OutcomeTable): Record<string, number>[] {
  const ranked = study.outcomes.flatMap(({ name, better }, outcome) => {
    if (better === "neither") return [];
    const wins = table.map(() => 0);
    const replicates = table[0][outcome].length;
    for (let run = 0; run < replicates; run++) {
      const values = table.map((scenario) => scenario[outcome][run]);
      const best = (better === "lower" ? Math.min : Math.max)(...values);
      const winners = values.filter((value) => value === best).length;
      for (const [index, value] of values.entries()) if (value === best) wins[index] += 1 / winners;
    }
    return [{ name, chances: wins.map((won) => won / replicates) }];
  });
  return table.map((_, index) =>
    Object.fromEntries(ranked.map(({ name, chances }) => [name, chances[index]])),
  );
}
