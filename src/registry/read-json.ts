import type * as z from "zod";
import { InputError } from "../data/errors.js";

/** The value of JSON text, or undefined when it is not JSON. */
export function tryJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** What stands at `path` within a value of unknown shape, if anything does. */
export function dig(value: unknown, ...path: (string | number)[]): unknown {
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string | number, unknown>)[key];
  }
  return value;
}

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Checks a value's shape. `kind` names what it should be, as in "a policy". */
export function readShape<T>(schema: z.ZodType<T>, value: unknown, kind: string, file?: string): T {
  const format = dig(value, "format");
  if (typeof format === "number" && format > 1) {
    throw new InputError(`This is ${kind} in format ${format}.`, "Update vaxsim.", { file });
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const cause = value === undefined ? "it is not JSON" : message.replace(/^Invalid input: /, "");
  throw new InputError(
    `This is not ${kind}: ${cause[0].toLowerCase()}${cause.slice(1)}.`,
    "Check that it is the right file, and that it is whole.",
    { file, key: path.join(".") || undefined },
  );
}
