import type { Place } from "./errors.js";
import type { StudyFile } from "./schema/study-file.js";

export type KeyPath = readonly (string | number)[];

/** A study file of the right shape, with the place where each of its keys was written. */
export interface Source {
  file: StudyFile;
  /** By `pathKey`. A merged source has places in several files. */
  places: Record<string, Place>;
}

export const pathKey = (path: KeyPath): string => JSON.stringify(path.map(String));

/** Where `path` was written, or else the nearest key around it. */
export function placeOf(source: Pick<Source, "places">, path: KeyPath): Place {
  for (let length = path.length; length >= 0; length--) {
    const place = source.places[pathKey(path.slice(0, length))];
    if (place) return { key: path.join(".") || undefined, ...place };
  }
  return { key: path.join(".") || undefined };
}
