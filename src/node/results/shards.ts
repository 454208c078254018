import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { InputError, type PlainError } from "../../model/errors.js";
import { LOG_ENDING } from "./batch-store.js";
import { jsonText, namesIn, readJson, writeAtomically } from "./disk.js";
import { commandText, originTag, type Origin } from "./manifest.js";
import { workFolderOf } from "./plan.js";

/** One of `count` equal shares of a command's batches. `number` starts at 1. */
export interface Shard {
  number: number;
  count: number;
}

export const shardName = ({ number, count }: Shard): string => `shard-${number}-of-${count}`;

/** Batches are dealt in turn, to even out the load. */
export const shardOfBatch = (position: number, count: number): number => (position % count) + 1;

export const allShards = (count: number): Shard[] =>
  Array.from({ length: count }, (_, index) => ({ number: index + 1, count }));

const place = z.object({
  file: z.string().optional(),
  line: z.number().optional(),
  column: z.number().optional(),
  key: z.string().optional(),
});
const plainError: z.ZodType<PlainError> = z.union([
  z.object({ kind: z.literal("input"), problem: z.string(), fix: z.string(), place }),
  z.object({ kind: z.enum(["run", "other"]), message: z.string() }),
]);

const shardStatus = z.object({
  /** Batches saved, of the shard's own. */
  done: z.number(),
  total: z.number(),
  finished: z.boolean(),
  /** Why the model itself failed, which trying again would not change. */
  error: plainError.optional(),
});
export type ShardStatus = z.infer<typeof shardStatus>;

const storedStatus = shardStatus.extend({ plan: z.string() });
const planName = (plan: Origin): string => `${originTag(plan)}-${plan.seed ?? 0}`;
const pathOf = (folder: string, shard: Shard, ending: string): string =>
  join(workFolderOf(folder), shardName(shard) + ending);

export const statusPath = (folder: string, shard: Shard): string => pathOf(folder, shard, ".json");

export function writeStatus(folder: string, plan: Origin, shard: Shard, status: ShardStatus): void {
  writeAtomically(statusPath(folder, shard), jsonText({ plan: planName(plan), ...status }));
}

/** "foreign" where the shard was copied in from a run of another study or seed. */
export function readStatus(
  folder: string,
  plan: Origin,
  shard: Shard,
): ShardStatus | "foreign" | undefined {
  const status = storedStatus.safeParse(readJson(statusPath(folder, shard))).data;
  if (status && status.plan !== planName(plan)) return "foreign";
  return status?.finished && !existsSync(pathOf(folder, shard, LOG_ENDING)) ? undefined : status;
}

/** Whether a shard met an error in the model, so that the plan can never be finished. */
export const hasFailedShard = (folder: string): boolean =>
  namesIn(workFolderOf(folder))
    .filter((name) => /^shard-.*\.json$/.test(name))
    .some((name) => storedStatus.safeParse(readJson(join(workFolderOf(folder), name))).data?.error);

const MOST_LISTED = 20;

/** "shard 2/4 is", or "shards 2/4, 3/4 are". */
function subject(shards: Shard[]): string {
  const listed = shards.slice(0, MOST_LISTED).map(({ number, count }) => `${number}/${count}`);
  const more = shards.length > MOST_LISTED ? ` and ${shards.length - MOST_LISTED} more` : "";
  return shards.length === 1 ? `Shard ${listed[0]} is` : `Shards ${listed.join(", ")}${more} are`;
}

/** Throws, naming the shards that are wanting, unless some division of the work is complete. */
export function checkShardsFinished(folder: string, plan: Origin): void {
  const counts = namesIn(workFolderOf(folder))
    .map((name) => Number(/^shard-\d+-of-([1-9]\d{0,4})\./.exec(name)?.[1]))
    .filter((count) => count > 0);
  const [nearest] = [...new Set(counts)]
    .map((count) => {
      const wanting = allShards(count)
        .map((shard) => ({ shard, state: stateOf(readStatus(folder, plan, shard)) }))
        .filter(({ state }) => state !== "finished");
      return { wanting, share: wanting.length / count };
    })
    .sort((a, b) => a.share - b.share);
  const command = commandText(plan);
  if (!nearest) {
    const fix = `To finish the work that it holds, run "${command}" again with this --out.`;
    throw new InputError("No shard has written to this folder.", fix, { file: folder });
  }
  const { wanting } = nearest;
  if (wanting.length === 0) return;
  const problems = [...new Set(wanting.map(({ state }) => state))].map((state) => {
    const shards = wanting.filter((each) => each.state === state).map(({ shard }) => shard);
    return `${subject(shards)} ${state}.`;
  });
  const { number, count } = wanting[0].shard;
  throw new InputError(
    problems.join(" "),
    `Run "${command}" with this --out and --shard ${number}/${count}${wanting.length > 1 ? ", and so on" : ""}, then merge again.`,
    { file: folder },
  );
}

function stateOf(status: ShardStatus | "foreign" | undefined): string {
  if (status === "foreign") return "from a different study or seed";
  if (status?.error) return "stopped by an error in the model";
  return status ? (status.finished ? "finished" : "unfinished") : "missing";
}
