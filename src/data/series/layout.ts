import { InputError, quote } from "../../model/errors.js";
import { isNumber } from "../table/numbers.js";
import { looksLikeDate } from "../table/parse-date.js";
import { fold, isMissing, requireColumn, type Table } from "../table/table.js";

const SAMPLE_ROWS = 50;
const DATE_NAMES = ["date", "data", "datum", "fecha"];
const DAY_NAMES = ["day", "days", "t", "time", "giorno", "jour", "tag", "dia", "día"];

export const isDayNumber = (cell: string): boolean => /^-?\d{1,4}(\.0+)?$/.test(cell);

/** Whether most of a column's first filled cells pass the test. */
export function mostly(table: Table, column: number, test: (cell: string) => boolean): boolean {
  const cells = table.rows
    .slice(0, SAMPLE_ROWS)
    .map((row) => row.cells[column])
    .filter((cell) => !isMissing(cell));
  return cells.length > 0 && cells.filter(test).length >= cells.length / 2;
}

/** A table of dated rows may have no header, and its first row is then data like the others. */
export function withFirstRow(table: Table): Table {
  const isSpelledDate = (cell: string): boolean => looksLikeDate(cell) && !isNumber(cell);
  const { header, rows } = table;
  const isData = header.cells.some(
    (cell, column) => isSpelledDate(cell) && mostly(table, column, isSpelledDate),
  );
  if (!isData) return table;
  const cells = header.cells.map((_, column) => `column ${column + 1}`);
  return { ...table, header: { line: header.line, cells }, rows: [header, ...rows] };
}

/** In a table with one column a day, those columns. */
export function dayColumns(table: Table): number[] {
  const { cells } = table.header;
  const [first, last] = [cells.findIndex(looksLikeDate), cells.findLastIndex(looksLikeDate)];
  return [...cells.keys()].filter((column) => first < last && first <= column && column <= last);
}

/** The column of dates or of day numbers, where only one can be meant. */
export function findDateColumn(table: Table, valueColumn: number | undefined): number {
  const names = table.header.cells.map(fold);
  const columns = [...names.keys()].filter((column) => column !== valueColumn);
  const isNamed = (column: number): boolean =>
    DAY_NAMES.includes(names[column]) ||
    names[column].split(" ").some((word) => DATE_NAMES.includes(word));
  // Counts look like spreadsheet serial numbers, so bare numbers need a name as well.
  const dated = columns.filter((column) =>
    mostly(table, column, (cell) => looksLikeDate(cell) && (isNamed(column) || !isNumber(cell))),
  );
  const plainlyNamed = dated.filter((column) => DATE_NAMES.includes(names[column]));
  const numbered = names.includes("month")
    ? []
    : columns.filter((column) => isNamed(column) && mostly(table, column, isDayNumber));
  const byNameAlone = columns.filter((column) => DATE_NAMES.includes(names[column]));
  const found = [plainlyNamed, dated, numbered, byNameAlone].find((list) => list.length > 0) ?? [];
  if (found.length === 1) return found[0];
  const listed = found.map((column) => quote(table.header.cells[column]));
  throw new InputError(
    found.length === 0
      ? "No column holds dates or day numbers."
      : `The dates could be in ${listed.join(" or ")}.`,
    "Name the column with `date`.",
    { file: table.file, line: table.header.line },
  );
}

/** The named column of values, or else the only column of numbers that is not `taken`. */
export function findValueColumn(table: Table, name: string | undefined, taken?: number): number {
  if (name !== undefined) return requireColumn(table, name);
  const { cells, line } = table.header;
  const numeric = [...cells.keys()].filter(
    (column) => column !== taken && mostly(table, column, isNumber),
  );
  if (numeric.length === 1) return numeric[0];
  const listed = numeric.slice(0, 12).map((column) => quote(cells[column]));
  throw new InputError(
    numeric.length === 0
      ? "No column holds numbers."
      : `The values could be in ${listed.join(", ")}${numeric.length > 12 ? " or others" : ""}.`,
    "Name the column with `column`.",
    { file: table.file, line },
  );
}
