import { daysBetween } from "../../model/calendar.js";
import { InputError, type Place, quote } from "../../model/errors.js";
import type { SeriesFile } from "../../model/schema/series.js";
import { readDateCells } from "../table/dates.js";
import { isNumber, readNumberCells } from "../table/numbers.js";
import { looksLikeDate } from "../table/parse-date.js";
import { isTotalLabel, selectRows } from "../table/select-rows.js";
import {
  type Cell,
  isMissing,
  type OnProblem,
  placeOfCell,
  requireColumn,
  type Row,
  type Table,
  textOf,
} from "../table/table.js";
import { dayColumns, findDateColumn, findValueColumn, isDayNumber, mostly } from "./layout.js";

/** One cell of a series, with the day of the study that it belongs to. */
export interface Reading {
  day: number;
  value: number | null;
  row: Row;
}

/** Where the series was named, and the date of day 0. */
interface Setting {
  place: Place;
  start?: string;
}

function toDays(dates: (string | null)[], file: string, setting: Setting): (number | null)[] {
  const { start, place } = setting;
  if (start !== undefined) return dates.map((date) => (date ? daysBetween(start, date) : null));
  const first = dates.filter((date) => date !== null).sort()[0];
  if (first === undefined) return dates.map(() => null);
  throw new InputError(
    `${file} has dates, but the study does not say which date is day 0.`,
    `Add a line such as \`start: ${first}\`, which is the file's first date.`,
    place,
  );
}

function readWide(table: Table, columns: number[], spec: SeriesFile, setting: Setting): Reading[] {
  const dates = readDateCells(
    table,
    columns.map((column) => ({ row: table.header, column })),
  );
  const days = toDays(dates, table.file, setting);
  const dayOf = new Map(columns.map((column, index) => [column, days[index]]));
  const repeated = dates.find((date, index) => date !== null && dates.indexOf(date) < index);
  if (repeated) {
    const place = { file: table.file, line: table.header.line };
    throw new InputError(`Two columns are for ${repeated}.`, "Remove one of them.", place);
  }
  const cells = selectRows(table, spec.where, setting.place).flatMap((row) =>
    columns.map((column) => ({ row, column })),
  );
  return readNumberCells(table, cells).flatMap((value, index) => {
    const day = dayOf.get(cells[index].column) ?? null;
    return day === null ? [] : [{ day, value, row: cells[index].row }];
  });
}

/** Drops a row of units above the data, and totals and footnotes below it. */
function withoutNotes(rows: Row[], dateColumn: number, valueColumn: number): Row[] {
  const isData = ({ cells }: Row): boolean =>
    looksLikeDate(cells[dateColumn]) ||
    isDayNumber(cells[dateColumn]) ||
    (isNumber(cells[valueColumn]) && !cells.some(isTotalLabel));
  const first = rows.findIndex(isData);
  return first < 0 ? rows : rows.slice(first, rows.findLastIndex(isData) + 1);
}

function readDayNumber(table: Table, cell: Cell): number | null {
  const text = textOf(cell);
  if (isMissing(text)) return null;
  if (isDayNumber(text)) return Number(text);
  throw new InputError(
    `${quote(text)} is not a whole number of days, as the rest of its column is.`,
    "Give one row for each day.",
    placeOfCell(table, cell.row, cell.column),
  );
}

function readLong(table: Table, spec: SeriesFile, setting: Setting): Reading[] {
  const named = spec.column === undefined ? undefined : requireColumn(table, spec.column);
  const dateColumn =
    spec.date === undefined ? findDateColumn(table, named) : requireColumn(table, spec.date);
  const valueColumn = findValueColumn(table, spec.column, dateColumn);
  const rows = withoutNotes(table.rows, dateColumn, valueColumn);
  const kept = new Set(selectRows({ ...table, rows }, spec.where, setting.place));
  // Every row helps to settle the spelling, but a fault counts only in a row that is used.
  const onProblem: OnProblem = (error, index) => {
    if (kept.has(rows[index])) throw error;
  };
  const cellsOf = (column: number): Cell[] => rows.map((row) => ({ row, column }));
  const values = readNumberCells(table, cellsOf(valueColumn), { onProblem });
  const days = mostly(table, dateColumn, isDayNumber)
    ? cellsOf(dateColumn).map((cell) => (kept.has(cell.row) ? readDayNumber(table, cell) : null))
    : toDays(readDateCells(table, cellsOf(dateColumn), { onProblem }), table.file, setting);
  return rows.flatMap((row, index) => {
    const [day, value] = [days[index], values[index]];
    if (!kept.has(row) || (day === null && value === null)) return [];
    if (day !== null) return [{ day, value, row }];
    const place = placeOfCell(table, row, dateColumn);
    throw new InputError("This row has a value but no date.", "Date it, or remove it.", place);
  });
}

/** The readings that `spec` selects, from a table with one row a day or one column a day. */
export function readReadings(table: Table, spec: SeriesFile, setting: Setting): Reading[] {
  const columns = dayColumns(table);
  if (columns.length === 0) return readLong(table, spec, setting);
  if (spec.column === undefined && spec.date === undefined) {
    return readWide(table, columns, spec, setting);
  }
  throw new InputError(
    `${table.file} has one column for each day, so \`column\` and \`date\` do not apply.`,
    "Remove them, and choose the row with `where`.",
    setting.place,
  );
}
