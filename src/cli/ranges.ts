import { spaced } from "../analysis/spacing.js";
import { InputError, quote } from "../model/errors.js";
import type { Parameter } from "../model/study.js";
import { formatInput } from "../report/format.js";
import { oneOf, parseNumber, splitAssignment } from "./flags.js";

const MOST_VALUES = 1_000_000;

/** Reads `a=0:1:101` (from, to, how many), `a=0.001:1:31:log` or `a=0.4,0.6`. Choices go by name too. */
export function parseGrid(
  text: string,
  flag: string,
  parameters: Parameter[] = [],
): { name: string; values: number[] } {
  const [name, range] = splitAssignment(text, flag, "coverage=0:1:101");
  const refuse = (problem: string, fix: string): InputError =>
    new InputError(problem, fix, { file: flag, key: name });
  const parts = range.split(":");
  if (parts.length === 1) {
    const choices = parameters.find((parameter) => parameter.name === name)?.choices;
    const values = range.split(",").map((written) => {
      const value = written.trim();
      const isName = choices && !/^\d+$/.test(value);
      return isName ? choices.indexOf(oneOf(flag, choices)(value)) : parseNumber(value, flag);
    });
    if (new Set(values).size === values.length) return { name, values };
    throw refuse(
      `${quote(range)} gives a value twice.`,
      "Commas part the values, so write decimals with a point: 0.4,0.6.",
    );
  }
  const log = parts[3] === "log";
  if (parts.length !== (log ? 4 : 3)) {
    throw refuse(
      `${quote(range)} is not a range of values.`,
      "Write from:to:count, as in 0:1:101, and add :log for equal factors. Or list them: 0.4,0.6.",
    );
  }
  const [from, to, count] = parts.slice(0, 3).map((part) => parseNumber(part, flag));
  if (!Number.isInteger(count) || count < 2 || count > MOST_VALUES) {
    throw refuse(
      `The last number of ${quote(range)} says how many values to take; it is not a step.`,
      `Give a whole number from 2 to ${formatInput(MOST_VALUES)}.`,
    );
  }
  if (from === to)
    throw refuse(`${quote(range)} ends where it starts.`, "Give two different ends.");
  if (log && !(from > 0 && to > 0)) {
    throw refuse(`${quote(range)} cannot go by equal factors.`, "Give ends above 0.");
  }
  return { name, values: spaced(from, to, count, { log }) };
}

/** Reads `a=0:1`. */
export function parseRange(
  text: string,
  flag: string,
): { name: string; low: number; high: number } {
  const [name, range] = splitAssignment(text, flag, "coverage=0:1");
  const ends = range.split(":");
  const place = { file: flag, key: name };
  if (ends.length !== 2) {
    throw new InputError(`${quote(range)} is not a range.`, "Write low:high, as in 0:1.", place);
  }
  const [low, high] = ends.map((end) => parseNumber(end, flag));
  if (low < high) return { name, low, high };
  throw new InputError(`${quote(range)} is empty.`, "Write the lower end first.", place);
}
