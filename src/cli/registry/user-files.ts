import { stat } from "node:fs/promises";
import { dirname } from "node:path";
import { decodeText } from "../../data/decode.js";
import { InputError } from "../../model/errors.js";
import { readUserFile } from "../../node/files.js";
import { makeFolder, writeDurably } from "../../registry/storage/files.js";

export const readText = async (file: string): Promise<string> =>
  decodeText(await readUserFile(file), { file });

export async function readJson(file: string): Promise<unknown> {
  const text = await readText(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    const problem = `This is not JSON (${(error as SyntaxError).message}).`;
    throw new InputError(problem, "Correct it, or check that it is the right file.", { file });
  }
}

/** Writes `--out FILE`. A file that is there is replaced only if `isEarlier` knows its text. */
export async function writeOut(
  file: string,
  text: string,
  isEarlier: (text: string) => boolean,
  mode?: number,
): Promise<void> {
  const entry = await stat(file).catch(() => undefined);
  const mayReplace =
    entry?.isFile() && (entry.size === 0 || isEarlier(await readText(file).catch(() => "")));
  if (entry && !mayReplace) {
    const problem = `${JSON.stringify(file)} is in the way.`;
    throw new InputError(problem, "Move it, or name another file.", { file: "--out" });
  }
  await makeFolder(dirname(file), "--out");
  await writeDurably(file, text, mode);
}
