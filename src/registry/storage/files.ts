import { access, constants, mkdir, open, readFile, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import process from "node:process";
import { InputError } from "../../data/errors.js";
import { dig } from "../read-json.js";

export const OWNER_ONLY = 0o600;
export const OWNER_ONLY_FOLDER = 0o700;

export async function readIfPresent(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, "utf8");
  } catch (error) {
    if (dig(error, "code") === "ENOENT" || dig(error, "code") === "ENOTDIR") return undefined;
    throw error;
  }
}

/** Replaces a file in one step, and returns once it is on disk. */
export async function writeDurably(
  path: string,
  content: string | AsyncIterable<string>,
  mode?: number,
): Promise<void> {
  const temporary = `${path}.${process.pid}.partial`;
  const file = await open(temporary, "w", mode);
  try {
    for await (const part of typeof content === "string" ? [content] : content) {
      await file.appendFile(part);
    }
    await file.sync();
  } catch (error) {
    await rm(temporary);
    throw error;
  } finally {
    await file.close();
  }
  await rename(temporary, path);
  // Windows cannot open a folder to flush it.
  if (process.platform === "win32") return;
  const folder = await open(dirname(path));
  await folder.sync().finally(() => folder.close());
}

export const jsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Makes sure of a folder to write in. `flag` is where the user named it. */
export async function makeFolder(path: string, flag: string, mode?: number): Promise<void> {
  try {
    await mkdir(path, { recursive: true, mode });
    await access(path, constants.W_OK);
  } catch (error) {
    const problem = `${JSON.stringify(path)} is not a folder that can be written in`;
    throw new InputError(`${problem} (${dig(error, "code")}).`, "Name another.", { file: flag });
  }
}
