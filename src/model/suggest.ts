import { distance } from "fastest-levenshtein";
import { quote } from "./errors.js";

const MOST_LISTED = 12;

/** The known name that `name` most likely misspells, if any is close. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, 200).toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, wanted.length / 3) + 0.5;
  for (const candidate of known) {
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < least && edits < Math.max(wanted.length, candidate.length)) {
      [best, least] = [candidate, edits];
    }
  }
  return best;
}

/** The fix for an unknown name: the nearest known one, or else the choices. */
export function suggest(name: string, known: Iterable<string>): string {
  const names = [...known];
  const close = nearest(name, names);
  if (close !== undefined) return `Did you mean ${quote(close)}?`;
  if (names.length === 0) return "None is defined.";
  const more = names.length > MOST_LISTED ? `, and ${names.length - MOST_LISTED} more` : "";
  return `Use one of: ${names.slice(0, MOST_LISTED).join(", ")}${more}.`;
}
