// Where a command's work is done, and where its files go.
import type { Command } from "commander";
import type { FileAccess } from "../model/file-access.js";
import type { Study } from "../model/study.js";
import { diskFiles } from "../node/files.js";
import type { RunContext } from "../study/batch.js";
import type { Folder } from "./output.js";

export interface SessionRequest {
  /** Parsed: its name, arguments and flags. */
  command: Command;
  /** Absent for a command that has no one study, such as `reproduce`. */
  load?: (files: FileAccess) => Promise<Study>;
  signal: AbortSignal;
  notify: (message: string) => void;
  onProgress: (done: number, total: number) => void;
}

export interface Session {
  /** Present where the request has `load`. */
  study?: Study;
  context: RunContext;
  /** Present with `--out`. */
  folder?: Folder;
}

export async function withSession(
  { load, signal, onProgress }: SessionRequest,
  work: (session: Session) => Promise<void>,
): Promise<void> {
  await work({ study: await load?.(diskFiles()), context: { signal, onProgress } });
}
