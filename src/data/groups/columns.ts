import { InputError, quote } from "../../model/errors.js";
import type { NamesFile, SizesFile } from "../../model/schema/groups.js";
import { type DataContext, keepNames, openGrid } from "../context.js";
import { findValueColumn, mostly } from "../series/layout.js";
import { isNumber, readNumbers } from "../table/numbers.js";
import { toTable } from "../table/read-table.js";
import { isTotalLabel, refuseTotalAmong, selectRows, severalRows } from "../table/select-rows.js";
import {
  fold,
  type Grid,
  placeOfCell,
  requireColumn,
  type Row,
  type Table,
} from "../table/table.js";
import { parseBand } from "../../model/age-band.js";

const NAME_COLUMNS = ["group", "group name", "name", "age", "age group", "age band", "band"];

/** The chosen rows of a table of groups. One that starts with a number has no header. */
function toGroupTable(grid: Grid, spec: NamesFile, context: DataContext): Table {
  const { cells } = grid.rows[0];
  const bare = spec.column === undefined && cells.length <= 2 && isNumber(cells[cells.length - 1]);
  const header: Row = { line: 0, cells: cells.length === 2 ? ["group", "size"] : ["size"] };
  const table = toTable(
    bare
      ? { ...grid, rows: [header, ...grid.rows], options: { ...grid.options, expect: ["size"] } }
      : grid,
  );
  return { ...table, rows: selectRows(table, spec.where, context.place) };
}

/** The column of the groups' names, if one stands out. */
function findNameColumn(table: Table, valueColumn?: number): number | undefined {
  const columns = [...table.header.cells.keys()].filter((column) => column !== valueColumn);
  const worded = columns.filter((column) => mostly(table, column, (cell) => !isNumber(cell)));
  return [
    columns.filter((column) => NAME_COLUMNS.includes(fold(table.header.cells[column]))),
    worded.filter((column) => mostly(table, column, (cell) => parseBand(cell) !== undefined)),
    worded.filter((column) => new Set(table.rows.map((row) => row.cells[column])).size > 1),
  ].find((found) => found.length === 1)?.[0];
}

const withoutTotals = (table: Table, column: number): Row[] =>
  table.rows.filter(({ cells }) => !isTotalLabel(cells[column]));

export async function readNames(spec: NamesFile, context: DataContext): Promise<string[]> {
  const grid = await openGrid(spec, [spec.column, ...Object.keys(spec.where ?? {})], context);
  const table = toGroupTable(grid, spec, context);
  const column =
    spec.column === undefined ? findNameColumn(table) : requireColumn(table, spec.column);
  if (column === undefined) {
    const problem = `It is not plain which column of ${table.file} holds the names.`;
    throw new InputError(problem, "Name it with `column`.", context.place);
  }
  const names = new Set(withoutTotals(table, column).map(({ cells }) => cells[column]));
  return keepNames([...names], grid, context);
}

/** Each group's size, and its name where the table has names. */
export function sizesIn(
  grid: Grid,
  spec: SizesFile,
  context: DataContext,
): { sizes: number[]; names?: string[] } {
  const whole = toGroupTable(grid, spec, context);
  const named = spec.column === undefined ? undefined : requireColumn(whole, spec.column);
  const nameColumn =
    spec.group === undefined ? findNameColumn(whole, named) : requireColumn(whole, spec.group);
  const column = findValueColumn(whole, spec.column, nameColumn);
  const table =
    nameColumn === undefined ? whole : { ...whole, rows: withoutTotals(whole, nameColumn) };
  const values = readNumbers(table, column).map((value, index) => {
    if (value !== null && value >= 0) return value * (spec.scale ?? 1);
    const problem = value === null ? "This size is missing." : "A size cannot be below zero.";
    const place = placeOfCell(table, table.rows[index], column);
    throw new InputError(problem, "Give the number of people.", place);
  });
  if (nameColumn === undefined) {
    if (!spec.sum) return { sizes: values };
    const problem = `It is not plain which column of ${table.file} says what to add up.`;
    throw new InputError(problem, "Name the column of groups with `group`.", context.place);
  }
  const groups = new Map<string, { rows: Row[]; size: number }>();
  table.rows.forEach((row, index) => {
    const group = groups.get(row.cells[nameColumn]) ?? { rows: [], size: 0 };
    group.rows.push(row);
    group.size += values[index];
    groups.set(row.cells[nameColumn], group);
  });
  for (const [name, { rows }] of groups) {
    if (rows.length > 1 && !spec.sum) throw severalRows(table, rows, `the group ${quote(name)}`);
    refuseTotalAmong(table, rows);
  }
  return {
    names: keepNames([...groups.keys()], grid, context),
    sizes: [...groups.values()].map(({ size }) => size),
  };
}

export async function readSizes(
  spec: SizesFile,
  context: DataContext,
): Promise<{ sizes: number[]; names?: string[] }> {
  const expect = [spec.column, spec.group, ...Object.keys(spec.where ?? {})];
  return sizesIn(await openGrid(spec, expect, context), spec, context);
}
