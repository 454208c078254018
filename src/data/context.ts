import { describePlace, type Place } from "../model/errors.js";
import type { FileAccess } from "../model/file-access.js";
import type { TableKeys } from "../model/schema/table.js";
import { readGrid } from "./table/read-table.js";
import { doubtEncoding, type Grid } from "./table/table.js";

/** What is needed to read the data that one key of a study names. */
export interface DataContext {
  files: FileAccess;
  /** Where the key was written. Paths are relative to its file. */
  place: Place;
  warn(message: string): void;
  /** Tables already read, since every scenario and group may name the same one. */
  grids?: Map<string, Grid>;
}

/** Names that a file gives and results will show, each on one line. */
export function keepNames(names: string[], grid: Grid, { place, warn }: DataContext): string[] {
  if (grid.guessedEncoding !== undefined && names.some((name) => /\P{ASCII}/u.test(name)))
    warn(`${describePlace(place)}: ${doubtEncoding(grid)}`);
  return names.map((name) => name.replace(/\s+/g, " "));
}

/** The rows of the table that a study names. `expect` holds names that its header should have. */
export async function openGrid(
  { file, sheet, encoding, decimal, date_order }: TableKeys & { file: string },
  expect: (string | undefined)[],
  { files, place, grids }: DataContext,
): Promise<Grid> {
  const name = files.resolve(file, place.file);
  // A wrong guess at the encoding can garble a name, but never change a number.
  const options = {
    ...{ sheet, encoding, decimal, date_order, guessEncoding: true },
    expect: expect.filter((column) => column !== undefined),
  };
  const key = JSON.stringify([name, options]);
  const grid = grids?.get(key) ?? (await readGrid(await files.read(name, place), name, options));
  grids?.set(key, grid);
  return grid;
}
