import { toPlainError } from "../../model/errors.js";
import type { BatchResult, Executor, Job } from "../../study/batch.js";
import { shellWord } from "../shell-word.js";
import { partOfJob, type BatchStore } from "./batch-store.js";
import { notingModelFailure } from "./model-failure.js";
import { shardOfBatch, type Shard, type ShardStatus } from "./shards.js";

/** Ends a command whose results another command will put together. It is not a failure. */
export class HandedOver extends Error {
  override readonly name = "HandedOver";
}

export interface ShardExecutorOptions {
  folder: string;
  shard: Shard;
  store: BatchStore;
  executor: Executor;
  /** Leads the command from job to job by giving it zeros. The caller must then throw `finish()`. */
  severalJobs: boolean;
  saveStatus: (status: ShardStatus) => void;
  onProgress?: (done: number, total: number) => void;
}

const STATUS_MILLISECONDS = 1000;

/** Computes and saves one shard's batches. Having no whole result to give, it throws HandedOver. */
export class ShardExecutor implements Executor {
  private readonly status: ShardStatus = { done: 0, total: 0, finished: false };
  private batchesBefore = 0;
  private statusTime = -Infinity;

  constructor(private readonly options: ShardExecutorOptions) {}

  async *execute(job: Job, signal?: AbortSignal): AsyncGenerator<BatchResult> {
    const { shard, store, executor, saveStatus } = this.options;
    const before = this.batchesBefore;
    this.batchesBefore += job.batchCount;
    const share = partOfJob(
      job,
      Array.from({ length: job.batchCount }, (_, index) => index).filter(
        (index) => shardOfBatch(before + index, shard.count) === shard.number,
      ),
    );
    const missing = store.missing(share);
    this.status.total += share.batchCount;
    this.advance(share.batchCount - missing.length);
    const noting = notingModelFailure(executor, (error) =>
      saveStatus({ ...this.status, error: toPlainError(error) }),
    );
    const saving = store.computeAndSave(share, missing, noting, signal);
    while (!(await saving.next()).done) this.advance(1);

    if (!this.options.severalJobs) throw this.finish();
    for (let index = 0; index < job.batchCount; index++) yield zeros(job, index);
  }

  /** Marks the shard as finished. */
  finish(): HandedOver {
    const { folder, shard, store, saveStatus } = this.options;
    store.flush();
    saveStatus({ ...this.status, finished: true });
    return new HandedOver(
      `Shard ${shard.number}/${shard.count} is finished. When all are, merge them with: vaxsim merge ${shellWord(folder)}`,
    );
  }

  private advance(batches: number): void {
    this.status.done += batches;
    if (!this.options.severalJobs) this.options.onProgress?.(this.status.done, this.status.total);
    if (performance.now() - this.statusTime < STATUS_MILLISECONDS) return;
    this.statusTime = performance.now();
    this.options.saveStatus(this.status);
  }
}

function zeros(job: Job, index: number): BatchResult {
  const { replicates, series, byGroup } = job.batch(index);
  const { outcomes, groups, days } = job.study;
  const cells = replicates.length * (byGroup ? 1 + (groups?.names.length ?? 0) : 1);
  return {
    outcomes: new Float64Array(cells * outcomes.length),
    series: new Float64Array(cells * series.length * (days + 1)),
  };
}
