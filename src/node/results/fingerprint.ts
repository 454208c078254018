import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { VERSION } from "../../model/package.generated.js";
import type { Study } from "../../model/study.js";
import type { Batch } from "../../study/batch.js";
import { bytesOf, ifPresent, sha256 } from "./disk.js";

export const KEY_BYTES = 16;

/**
 * Two commits can share a version and differ in a solver. The worker's file imports every engine
 * under a name made from its content, so its hash tells them apart.
 */
const BUILD: string = sha256(
  VERSION + (ifPresent(() => readFileSync(new URL("./worker.js", import.meta.url), "utf8")) ?? ""),
);

const fingerprints = new WeakMap<Study, string>();

/** Keeps apart what JSON would write alike. */
function exactly(_key: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  if (ArrayBuffer.isView(value)) return sha256(bytesOf(value));
  return value instanceof Map || value instanceof Set ? [...value] : value;
}

/** A hash of all that decides a study's results but its seed. Where things were written does not. */
export function studyFingerprint(study: Study): string {
  let fingerprint = fingerprints.get(study);
  if (fingerprint === undefined) {
    const checked = { ...study, seed: 0, seedWasChosen: false, source: null, warnings: null };
    const { file } = study.source;
    fingerprint = sha256(
      JSON.stringify(checked, (key, value) => (key === "place" ? undefined : exactly(key, value))) +
        JSON.stringify({ ...file, seed: undefined }, exactly),
    );
    fingerprints.set(study, fingerprint);
  }
  return fingerprint;
}

/** A saved result is found by all that went into it, so it can never answer another question. */
export function batchKey(study: Study, batch: Batch): string {
  const { values, replicates, ...settings } = batch;
  const named = Object.entries(settings).sort(([a], [b]) => (a < b ? -1 : 1));
  return createHash("sha256")
    .update(JSON.stringify([BUILD, studyFingerprint(study), study.seed, values.length, named]))
    .update(bytesOf(values))
    .update(bytesOf(replicates))
    .digest()
    .toString("hex", 0, KEY_BYTES);
}
