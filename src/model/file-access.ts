import type { Place } from "./errors.js";

/** How a study reaches the files that it names: the disk in Node, given files in a browser. */
export interface FileAccess {
  /** The name of `path` as written in the file `from`. */
  resolve(path: string, from: string | undefined): string;
  /** Throws an InputError at `place` when the file is missing, unreadable or too large. */
  read(name: string, place: Place): Promise<Uint8Array>;
  /** Reads a file of the public collection of locations, such as `locations.csv`. */
  readLocationFile?(path: string, place: Place): Promise<Uint8Array>;
}
