import { type Graph, toShared } from "../../engines/network/graphs/graph.js";
import { threadsThatFit } from "../../engines/network/memory.js";
import type { RunPlan } from "../../engines/network/runs.js";
import { workspaceOf } from "../../engines/network/workspace.js";
import { InputError } from "../../model/errors.js";
import type { Study } from "../../model/study.js";
import type { Batch } from "../batch.js";
import { prepare } from "../prepare.js";
import { planFirstRun } from "./first-run.js";

/** Posting it to a thread copies none of its arrays. */
export interface SharedGraph {
  key: string;
  graph: Graph;
}

export interface WorkerPlan {
  /** Absent where each run has its own. */
  graph?: SharedGraph;
  /** How many fit in memory at once. */
  mostWorkers: number;
}

/** For the thread that hands out a network study's batches. It builds each graph only once. */
export function planWorkers(study: Study, batch: Batch): WorkerPlan {
  const plan = firstRunOf(study, batch);
  if (!plan) return { mostWorkers: Infinity };
  const { recipe, commonGraph } = plan;
  const mostWorkers = threadsThatFit(recipe, commonGraph);
  if (!commonGraph) return { mostWorkers };
  const graph = toShared(workspaceOf(study).commonGraph(recipe, true));
  adoptGraph(study, { key: recipe.key, graph });
  return { graph: { key: recipe.key, graph }, mostWorkers };
}

/** For a worker, before it runs the batch that the graph came with. */
export function adoptGraph(study: Study, { key, graph }: SharedGraph): void {
  workspaceOf(study).adopt(key, graph);
}

function firstRunOf(study: Study, batch: Batch): RunPlan | undefined {
  try {
    return planFirstRun(prepare(study, batch).system, batch);
  } catch (error) {
    // The run itself meets the same error, and reports or tolerates it as the batch asks.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
