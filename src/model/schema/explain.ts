import type * as z from "zod";
import { InputError, quote, type Place } from "../errors.js";
import type { KeyPath } from "../source.js";
import { nearest, suggest } from "../suggest.js";

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "keys with values",
  record: "keys with values",
};

/** Checks `data` against `schema`, and throws the one error that best explains a mismatch. */
export function conform<T>(
  schema: z.ZodType<T>,
  data: unknown,
  placeOf: (path: KeyPath) => Place,
): T {
  const result = schema.safeParse(data, { error: listKnownKeys, reportInput: true, jitless: true });
  if (result.success) return result.data;
  throw explain(result.error.issues, [], placeOf);
}

/** Finished issues lose their schema, so the keys that it knows ride in the message. */
function listKnownKeys(issue: z.core.$ZodRawIssue): string | undefined {
  const definition = issue.inst?._zod.def;
  if (issue.code !== "unrecognized_keys" || !definition || !("shape" in definition))
    return undefined;
  return Object.keys(definition.shape as object)
    .filter((key) => key !== "$schema")
    .join(" ");
}

function explain(issues: Issue[], parent: KeyPath, placeOf: (path: KeyPath) => Place): InputError {
  // A misspelt key also shows as a missing one; the misspelling is the cause.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...parent, ...issue.path.map(String)];
  const wrongKind = (kinds: string[]): InputError => {
    const wanted = [...new Set(kinds.map((kind) => KINDS[kind] ?? kind))].join(", or ");
    const problem =
      issue.input === undefined
        ? `The key ${quote(String(path.at(-1)))} is missing.`
        : `${describe(issue.input)} does not fit here.`;
    return new InputError(problem, `Give ${wanted}.`, placeOf(path));
  };
  switch (issue.code) {
    case "unrecognized_keys": {
      const [key] = issue.keys;
      const fix = /^[\d\s]|[()]/.test(key)
        ? "Inside { }, a comma ends the value: put an expression with commas in quotes, and write decimals with a point."
        : suggest(key, issue.message.split(" "));
      return new InputError(`Unknown key ${quote(key)}.`, fix, placeOf([...path, key]));
    }
    case "invalid_union": {
      const fitting = issue.errors.filter((branch) => kindsWanted(branch).length === 0);
      if (fitting.length === 0) return wrongKind(issue.errors.flatMap(kindsWanted));
      return explain(
        fitting.reduce((a, b) => (misfit(b) < misfit(a) ? b : a)),
        path,
        placeOf,
      );
    }
    case "invalid_type":
      return wrongKind([issue.expected]);
    case "invalid_value": {
      const fix = suggest(String(issue.input), issue.values.map(String));
      return new InputError(
        `${describe(issue.input)} is not one of the choices.`,
        fix,
        placeOf(path),
      );
    }
    default:
      return new InputError(
        `${describe(issue.input)} does not fit here.`,
        `${issue.message}.`,
        placeOf(path),
      );
  }
}

/** What a union's branch wanted, if the value is of another kind altogether. */
function kindsWanted([issue]: Issue[]): string[] {
  if (!issue || issue.path.length > 0) return [];
  if (issue.code === "invalid_type") return [issue.expected];
  if (issue.code !== "invalid_union") return [];
  const kinds = issue.errors.map(kindsWanted);
  return kinds.every((kind) => kind.length > 0) ? kinds.flat() : [];
}

/** How far a value is from one branch of a union: by its unknown keys, near misses counting half. */
function misfit(branch: Issue[]): number {
  let total = 0;
  for (const issue of branch) {
    if (issue.path.length > 0) continue;
    if (issue.code === "invalid_union") {
      total += Math.min(
        ...issue.errors.filter((inner) => kindsWanted(inner).length === 0).map(misfit),
      );
    }
    if (issue.code !== "unrecognized_keys") continue;
    for (const key of issue.keys.slice(0, 20))
      total += nearest(key, issue.message.split(" ")) ? 0.5 : 1;
  }
  return total;
}

function describe(value: unknown): string {
  if (value === null) return "An empty value";
  if (Array.isArray(value)) return "This list";
  if (typeof value === "object") return "A set of keys";
  return typeof value === "string" ? `The text ${quote(value)}` : `The value ${String(value)}`;
}
