import { lstatSync } from "node:fs";
import { basename, join } from "node:path";
import * as z from "zod";
import { InputError } from "../../model/errors.js";
import { shellWord } from "../shell-word.js";
import { ifPresent, readJson, sha256 } from "./disk.js";

export const FOLDER_FORMAT = 1;
export const MANIFEST = "manifest.json";

/** A name that stays inside its folder. */
export const plainName = z.string().regex(/^(?!\.\.?$)[^/\\]+$/);
export const writtenFile = z.object({ name: plainName, bytes: z.number(), sha256: z.string() });
export type WrittenFile = z.infer<typeof writtenFile>;

export const origin = z.object({
  format: z.literal(FOLDER_FORMAT),
  /** The version that computed the results. */
  vaxsim: z.string(),
  /** The arguments, without those that only say how to compute or to print. */
  command: z.array(z.string()),
  /** The part of `command` that is not written into the study, in a fixed order. */
  analysis: z.array(z.string()),
  seed: z.number().optional(),
  seed_was_chosen: z.boolean().optional(),
  study_sha256: z.string().optional(),
  inputs: z.array(z.object({ name: z.string(), sha256: z.string() })),
});

/** All that decides a folder's results. */
export type Origin = z.infer<typeof origin>;

const manifest = origin.extend({ study: z.unknown().optional(), files: z.array(writtenFile) });
export type Manifest = z.infer<typeof manifest>;

const stamp = z.object({ format: z.number(), vaxsim: z.string() });

/** Undefined where the file is missing, damaged or not ours. A newer format is refused. */
export function readStored<T>(path: string, shape: z.ZodType<T>): T | undefined {
  const json = readJson(path);
  const { data } = stamp.safeParse(json);
  if (data && data.format > FOLDER_FORMAT) {
    throw new InputError(
      `This is format ${data.format}, from vaxsim ${data.vaxsim}, and this vaxsim reads up to format ${FOLDER_FORMAT}.`,
      "Upgrade vaxsim, or use another folder.",
      { file: path },
    );
  }
  return shape.safeParse(json).data;
}

export function readManifest(folder: string): Manifest | undefined {
  const path = join(folder, MANIFEST);
  if (!ifPresent(() => lstatSync(path))) return undefined;
  const stored = readStored(path, manifest);
  if (!stored) throw notOurs(path);
  return stored;
}

export function notOurs(path: string): InputError {
  return new InputError(
    "vaxsim did not write this file, or it has been changed since, so it will not be replaced.",
    "Move it away, or give --out another folder.",
    { file: path },
  );
}

/** The command as it could be typed again. */
export const commandText = ({ command }: Origin): string =>
  ["vaxsim", ...command].map(shellWord).join(" ");

const inputHashes = ({ inputs }: Origin): string[] => inputs.map((input) => input.sha256).sort();

/** What has changed since `before`, in words; undefined where its results still hold. */
export function difference(before: Origin, now: Origin): string | undefined {
  if (before.vaxsim !== now.vaxsim) return `vaxsim was ${before.vaxsim} and is now ${now.vaxsim}`;
  if (JSON.stringify(before.analysis) !== JSON.stringify(now.analysis)) {
    return "the command has changed";
  }
  const changed = now.inputs.find(
    ({ name, sha256 }) =>
      !inputHashes(before).includes(sha256) &&
      before.inputs.some((input) => basename(input.name) === basename(name)),
  );
  if (changed) return `${changed.name} has changed`;
  if (
    before.study_sha256 !== now.study_sha256 ||
    inputHashes(before).join() !== inputHashes(now).join()
  ) {
    return "the study has changed";
  }
  // A user who gives no seed accepts the one chosen before.
  if (before.seed === now.seed || (before.seed_was_chosen && now.seed_was_chosen)) return undefined;
  return `the seed was ${before.seed}`;
}

/** A short name that is the same for runs that may work together. */
export function originTag(from: Origin): string {
  const seed = from.seed_was_chosen ? "chosen" : from.seed;
  const parts = [from.vaxsim, from.analysis, from.study_sha256, inputHashes(from), seed];
  return sha256(JSON.stringify(parts)).slice(0, 16);
}
