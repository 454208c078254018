import { InputError } from "../../model/errors.js";
import {
  commonest,
  fold,
  type Grid,
  type Row,
  type Separator,
  type Table,
  type TableOptions,
} from "./table.js";

const MOST_ROWS = 2_000_000;
const MOST_CELLS = 30_000_000;
/** The header is among this many first rows. */
const HEADER_ROWS = 100;

const startsWith = (bytes: Uint8Array, signature: number[]): boolean =>
  signature.every((byte, index) => bytes[index] === byte);

/**
 * Calls `onRow` for each row that is not blank, keeping none: for files of millions of rows.
 * The content tells a workbook from text; `file` is only for messages.
 */
export async function scanRows(
  bytes: Uint8Array,
  file: string,
  options: TableOptions,
  onRow: (row: Row) => void,
): Promise<Separator | undefined> {
  const onFilled = (row: Row): void => {
    if (row.cells.some(Boolean)) onRow(row);
  };
  if (startsWith(bytes, [0xd0, 0xcf, 0x11, 0xe0])) {
    throw new InputError(
      "This workbook is in the old xls format, or has a password.",
      "Save it as xlsx without a password, or as CSV.",
      { file },
    );
  }
  if (startsWith(bytes, [0x50, 0x4b, 0x03, 0x04])) {
    await (await import("./workbook-rows.js")).scanWorkbook(bytes, file, options, onFilled);
    return undefined;
  }
  return (await import("./text-rows.js")).scanText(bytes, file, options, onFilled);
}

/** The rows of a CSV, TSV or xlsx file that may have no header. */
export async function readGrid(
  bytes: Uint8Array,
  file: string,
  options: TableOptions = {},
): Promise<Grid> {
  const rows: Row[] = [];
  let cells = 0;
  let guessedEncoding: string | undefined;
  const onGuess = (encoding: string): void => void (guessedEncoding = encoding);
  const separator = await scanRows(bytes, file, { ...options, onGuess }, (row) => {
    cells += row.cells.length;
    if (rows.push(row) <= MOST_ROWS && cells <= MOST_CELLS) return;
    throw tooLarge(file);
  });
  if (rows.length > 0) return { file, rows, separator, guessedEncoding, options };
  throw new InputError("The file is empty.", "Export or download it again.", { file });
}

function tooLarge(file: string): InputError {
  return new InputError(
    `The table has over ${MOST_ROWS / 1e6} million rows or ${MOST_CELLS / 1e6} million cells.`,
    "Keep only the rows and columns that you need.",
    { file },
  );
}

/** The number of cells up to the last that is filled. */
export const extent = (row: Row): number => row.cells.findLastIndex(Boolean) + 1;

/** The first row with the most expected names, or else the first that is as wide as the data. */
function findHeader(rows: Row[], expect: readonly string[]): number {
  const first = rows.slice(0, HEADER_ROWS);
  const usual = commonest(first.map(extent)).value;
  const expected = new Set(expect.map(fold));
  const scores = first.map((row) => {
    const wide = extent(row) >= usual && row.cells.filter(Boolean).length >= usual / 2;
    const named = new Set(row.cells.map(fold).filter((cell) => expected.has(cell))).size;
    return 2 * named + (wide ? 1 : 0);
  });
  return scores.indexOf(Math.max(...scores));
}

/** A header written as a comment, `# day cases`, loses its mark. */
function uncomment(row: Row, separator: Separator | undefined): Row {
  if (separator === "spaces" && row.cells[0] === "#") return { ...row, cells: row.cells.slice(1) };
  if (!/^#\p{L}/u.test(row.cells[0])) return row;
  return { ...row, cells: row.cells.with(0, row.cells[0].slice(1)) };
}

/** A stray separator moves every later cell into the wrong column, so it cannot be let pass. */
function fitToHeader(grid: Grid, header: Row, rows: Row[]): void {
  const width = header.cells.length;
  if (width * rows.length > MOST_CELLS) throw tooLarge(grid.file);
  const usual = commonest(rows.map((row) => row.cells.length)).value;
  for (const row of rows) {
    const { length } = row.cells;
    const tooLong = length > width && (extent(row) > width || length !== usual);
    if (tooLong || (length < width && grid.separator === "spaces")) {
      throw new InputError(
        `This row has ${length} cells, but the header on line ${header.line} has ${width}.`,
        tooLong
          ? 'Put quotes around a cell that holds the separator, as in "1,234".'
          : "Write NA for a missing value.",
        { file: grid.file, line: row.line },
      );
    }
    row.cells.length = width;
    row.cells.fill("", length);
  }
}

/** Finds the header of a grid, and drops what stands above it. */
export function toTable(grid: Grid): Table {
  const top = grid.rows.slice(0, HEADER_ROWS).map((row) => uncomment(row, grid.separator));
  const index = findHeader(top, grid.options.expect ?? []);
  const header = top[index];
  // Files that were joined end to end repeat their header.
  const repeatsHeader = ({ cells }: Row): boolean =>
    cells.length > 1 && cells.every((cell, column) => cell === header.cells[column]);
  const rows = grid.rows.slice(index + 1).filter((row) => !repeatsHeader(row));
  if (rows.length === 0) {
    throw new InputError("The table has no rows below its header.", "Export it again.", {
      file: grid.file,
      line: header.line,
    });
  }
  fitToHeader(grid, header, rows);
  return { ...grid, header, rows };
}

/** A CSV, TSV or xlsx file with a header. */
export async function readTable(
  bytes: Uint8Array,
  file: string,
  options: TableOptions = {},
): Promise<Table> {
  return toTable(await readGrid(bytes, file, options));
}
