import { createHash, randomBytes } from "node:crypto";
import {
  closeSync,
  fsyncSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { RunError } from "../../model/errors.js";

/** The system's name for what went wrong, such as ENOENT. */
export const errorCode = (error: unknown): unknown =>
  error instanceof Error && "syscall" in error && "code" in error ? error.code : undefined;

/** Turns a failure of the disk into a message, and leaves other errors as they are. */
export function explainDiskError(error: unknown, folder: string): unknown {
  const code = errorCode(error);
  if (code === undefined || !(error instanceof Error)) return error;
  const full = code === "ENOSPC" || code === "EDQUOT" || code === "EFBIG";
  return new RunError(
    full
      ? `There is no room left to write in ${folder}. Make room and run the same command: it goes on where it stopped.`
      : `Could not use ${folder} (${error.message}). Once that is mended, the same command goes on where it stopped.`,
  );
}

/** Runs `work` on the disk, and explains its failure. */
export function onDisk<T>(folder: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw explainDiskError(error, folder);
  }
}

/** What `read` gives, or undefined where its file is not there. */
export function ifPresent<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

export const namesIn = (folder: string): string[] =>
  ifPresent(() => readdirSync(folder).sort()) ?? [];

/** Undefined where the file is missing or is not JSON. */
export function readJson(path: string): unknown {
  try {
    return JSON.parse(ifPresent(() => readFileSync(path, "utf8")) ?? "");
  } catch (error) {
    if (error instanceof SyntaxError || errorCode(error) === "EISDIR") return undefined;
    throw error;
  }
}

export const jsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Readers see the old content or the new, never a part. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const temporary = `${path}.${randomBytes(6).toString("hex")}.tmp`;
  try {
    withFile(temporary, "wx", (file) => {
      writeFileSync(file, content);
      fsyncSync(file);
    });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function withFile<T>(path: string, flags: string, use: (file: number) => T): T {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

export const sha256 = (content: string | Uint8Array): string =>
  createHash("sha256").update(content).digest("hex");

export function sha256OfFile(path: string): string {
  const hash = createHash("sha256");
  const chunk = Buffer.allocUnsafe(1 << 20);
  withFile(path, "r", (file) => {
    for (let length; (length = readSync(file, chunk)) > 0;) hash.update(chunk.subarray(0, length));
  });
  return hash.digest("hex");
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds something, which stays.
  }
}
