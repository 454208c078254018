import { InputError, quote, type Place } from "./errors.js";
import { BUILTIN_MODELS, BUILTIN_SOURCES } from "./package.generated.js";
import type { Source } from "./source.js";
import { suggest } from "./suggest.js";

export const builtinNames = (): string[] => [...BUILTIN_MODELS.keys()];

export const isBuiltin = (name: string): boolean => BUILTIN_MODELS.has(name);

/** The YAML of a built-in model. */
export function builtinText(name: string, place?: Place): string {
  const text = BUILTIN_MODELS.get(name);
  if (text !== undefined) return text;
  throw new InputError(
    `There is no built-in model ${quote(name)}.`,
    suggest(name, builtinNames()),
    place,
  );
}

/** A built-in model as it was parsed when the package was built. Undefined for any other name. */
export function builtinSource(name: string): Source | undefined {
  const json = BUILTIN_SOURCES.get(name);
  return json === undefined ? undefined : (JSON.parse(json) as Source);
}
