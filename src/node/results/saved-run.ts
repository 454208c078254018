// A command's work in a results folder: all of it here, one shard of it, or all of it on Slurm.
import type { Study } from "../../model/study.js";
import type { Executor } from "../../study/batch.js";
import { SlurmExecutor, type SlurmOptions } from "../slurm/executor.js";
import { checkNoJobsLeft } from "../slurm/submission.js";
import { BatchStore, resumingExecutor } from "./batch-store.js";
import { explainDiskError } from "./disk.js";
import type { Origin } from "./manifest.js";
import { notingModelFailure } from "./model-failure.js";
import { ALONE, openFolder, type OpenFolder } from "./open-folder.js";
import { workFolderOf } from "./plan.js";
import { ResultFiles, type ResultWriter } from "./result-files.js";
import { HandedOver, shardExecutor } from "./shard-executor.js";
import { shardName, writeStatus, type Shard, type ShardStatus } from "./shards.js";

export type Division =
  | { kind: "local" | "merge" }
  | { kind: "shard"; shard: Shard; isSlurmTask: boolean }
  | { kind: "slurm"; options: SlurmOptions; writesFiles: boolean };

export interface SavedRunRequest {
  folder: string;
  origin: Origin;
  /** Absent for a command that makes its own study. */
  study?: Study;
  division: Division;
  overwrite?: boolean;
  /** Computes on this machine. */
  executor: Executor;
  notify: (message: string) => void;
  onProgress: (done: number, total: number) => void;
}

export interface SavedRun {
  /** With the seed of the run that is being continued. */
  study?: Study;
  executor: Executor;
  files?: ResultWriter;
}

type Work = (run: SavedRun) => Promise<void>;

/** Gives false where the results are left for a later command to put together. */
export async function withSavedRun(request: SavedRunRequest, work: Work): Promise<boolean> {
  const { folder, division, notify } = request;
  try {
    if (division.kind === "local") await checkNoJobsLeft(folder);
    const open = await openFolder(folder, {
      ...request,
      role: roleOf(division),
      roleIsAssured: division.kind === "shard" && division.isSlurmTask,
      beforeDiscarding: () => checkNoJobsLeft(folder),
    });
    if (division.kind === "shard") await computeShard(request, open, division.shard, work);
    else await computeAll(request, open, work);
    return true;
  } catch (error) {
    if (!(error instanceof HandedOver)) throw explainDiskError(error, folder);
    notify(error.message);
    return false;
  }
}

function roleOf(division: Division): string {
  if (division.kind === "shard") return shardName(division.shard);
  return division.kind === "slurm" ? "slurm" : ALONE;
}

async function computeShard(
  { folder, executor, onProgress }: SavedRunRequest,
  { plan, study, close }: OpenFolder,
  shard: Shard,
  work: Work,
): Promise<void> {
  let store: BatchStore | undefined;
  try {
    const log = shardName(shard);
    // Its siblings hold none of its batches, but an earlier division of the work may.
    const reads = (other: string): boolean =>
      other === log || !other.endsWith(`-of-${shard.count}`);
    store = new BatchStore(workFolderOf(folder), { log, reads });
    const saveStatus = (status: ShardStatus): void => writeStatus(folder, plan, shard, status);
    await work({
      study,
      executor: shardExecutor({ folder, shard, store, executor, onProgress, saveStatus }),
    });
  } finally {
    store?.close();
    close(false);
  }
}

async function computeAll(request: SavedRunRequest, open: OpenFolder, work: Work): Promise<void> {
  const { folder, division, notify, onProgress } = request;
  const { origin, plan, study } = open;
  let store: BatchStore | undefined;
  let files: ResultFiles | undefined;
  let spent = false;
  try {
    if (division.kind !== "slurm" || division.writesFiles) {
      files = new ResultFiles(folder, workFolderOf(folder));
    }
    store = new BatchStore(workFolderOf(folder), { log: ALONE });
    const computing = notingModelFailure(request.executor, () => (spent = true));
    const collector = resumingExecutor(store, computing, announcer(division, store, notify));
    const executor =
      division.kind === "slurm"
        ? new SlurmExecutor(division.options, {
            folder,
            plan,
            store,
            collector,
            notify,
            onProgress,
          })
        : collector;
    await work({ study, executor, files });
    files?.commit({ ...origin, study: study && resolvedFile(study) });
    spent = true;
  } finally {
    store?.close();
    files?.discard();
    open.close(spent);
  }
}

/** A study file that needs no other file, and gives the same results. */
const resolvedFile = ({ source, random, seed }: Study): unknown =>
  random ? { ...source.file, seed } : source.file;

/** Says once that saved work is being taken up or, after shards, that some has to be done again. */
function announcer(
  { kind }: Division,
  store: BatchStore,
  notify: (message: string) => void,
): (counts: { saved: number; total: number }) => void {
  let told = false;
  return ({ saved, total }) => {
    if (kind !== "local" && saved < total) {
      notify(
        `Computing ${total - saved} of ${total} batches again: they are damaged or missing, or from another build of vaxsim.`,
      );
    } else if (kind === "local" && saved > 0 && !told) {
      told = true;
      notify(
        `Resuming: ${store.size} ${store.size === 1 ? "batch is" : "batches are"} already saved.`,
      );
    }
  };
}
