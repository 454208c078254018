import type { Batch, RunContext } from "../../study/batch.js";
import { inThread } from "../../study/in-thread.js";
import type { Plan } from "./plan.js";
import type { Scorer } from "./search.js";
import type { Subject } from "./strategies.js";

/** Plans meet the same draws, so far fewer replicates tell them apart than pin down a mean. */
const SEARCH_REPLICATES = 32;
const RUNS_PER_BATCH = 32;
/** A rough time for one group on one day. */
const SECONDS_PER_GROUP_DAY = 5e-7;
const PROGRESS_STEPS = 1000;

export const searchReplicates = ({ study }: Subject): number =>
  Math.min(study.replicates, SEARCH_REPLICATES);

/** Scores a plan by the mean of one outcome. The model is compiled once, and plans are its inputs. */
export function planScorer(subject: Subject, outcome: number, context: RunContext): Scorer {
  const { study, groups } = subject;
  const replicates = searchReplicates(subject);
  const { executor = inThread, signal, onProgress } = context;
  return async (plans, progress) => {
    const runs = plans.length * replicates;
    const varied = [
      ...groups.names.flatMap((name) => [`campaign.rank.${name}`, `campaign.share.${name}`]),
      ...(plans[0].gap === undefined ? [] : ["campaign.gap"]),
    ];
    const batch = (index: number): Batch => {
      const first = index * RUNS_PER_BATCH;
      const own = Array.from(
        { length: Math.min(RUNS_PER_BATCH, runs - first) },
        (_, i) => first + i,
      );
      return {
        scenario: subject.index,
        varied,
        values: Float64Array.from(
          own.flatMap((run) => inputsOf(plans[Math.floor(run / replicates)])),
        ),
        replicates: Uint32Array.from(own, (run) => run % replicates),
        series: [],
        byGroup: false,
        tolerateFailure: false,
      };
    };
    const job = {
      study,
      batch,
      batchCount: Math.ceil(runs / RUNS_PER_BATCH),
      estimatedSeconds: runs * groups.names.length * study.days * SECONDS_PER_GROUP_DAY,
    };
    const scores = plans.map(() => 0);
    let run = 0;
    for await (const { outcomes } of executor.execute(job, signal)) {
      for (let at = outcome; at < outcomes.length; at += study.outcomes.length)
        scores[Math.floor(run++ / replicates)] += outcomes[at] / replicates;
    }
    onProgress?.(Math.floor(progress * PROGRESS_STEPS), PROGRESS_STEPS);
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
