import type { RunContext } from "../../study/batch.js";
import { simulate } from "../../study/simulate.js";
import type { Plan } from "./plan.js";
import type { Scorer } from "./search.js";
import type { Subject } from "./strategies.js";

/** Plans meet the same draws, so far fewer replicates tell them apart than pin down a mean. */
const SEARCH_REPLICATES = 32;
const PROGRESS_STEPS = 1000;

export const searchReplicates = ({ study }: Subject): number =>
  Math.min(study.replicates, SEARCH_REPLICATES);

/** Scores a plan by the mean of one outcome. The model is compiled once, and plans are its inputs. */
export function planScorer(subject: Subject, outcome: number, context: RunContext): Scorer {
  const { study, groups } = subject;
  const replicates = searchReplicates(subject);
  return async (plans, progress) => {
    const varied = [
      ...groups.names.flatMap((name) => [`campaign.rank.${name}`, `campaign.share.${name}`]),
      ...(plans[0].gap === undefined ? [] : ["campaign.gap"]),
    ];
    const runs = plans.flatMap((plan) => Array<number[]>(replicates).fill(inputsOf(plan)));
    const { outcomes } = await simulate(
      study,
      {
        scenario: subject.index,
        varied,
        values: Float64Array.from(runs.flat()),
        replicates: Uint32Array.from(runs, (_, run) => run % replicates),
      },
      { ...context, onProgress: undefined },
    );
    const scores = plans.map(() => 0);
    for (const run of runs.keys())
      scores[Math.floor(run / replicates)] +=
        outcomes[run * study.outcomes.length + outcome] / replicates;
    context.onProgress?.(Math.floor(progress * PROGRESS_STEPS), PROGRESS_STEPS);
    return scores;
  };
}

function inputsOf({ tiers, gap }: Plan): number[] {
  const inputs: number[] = [];
  for (const [rank, { groups, percent }] of tiers.entries()) {
    for (const group of groups) {
      inputs[2 * group] = rank;
      inputs[2 * group + 1] = percent / 100;
    }
  }
  return gap === undefined ? inputs : [...inputs, gap];
}
