import { InputError } from "../../model/errors.js";
import { isNumber, readNumberCells } from "../table/numbers.js";
import { extent } from "../table/read-table.js";
import { commonest, type Grid, isMissing, placeOfCell, type Row } from "../table/table.js";

export interface Matrix {
  values: number[][];
  rowNames?: string[];
  columnNames?: string[];
}

/** Drops titles and footnotes. */
function tableRows({ rows }: Grid): Row[] {
  const width = commonest(rows.map(extent)).value;
  const hasNumbers = (row: Row): boolean => row.cells.filter(isNumber).length >= width / 2;
  const first = rows.findIndex(hasNumbers);
  if (first < 0) return rows;
  const named = first > 0 && rows[first - 1].cells.filter(Boolean).length >= Math.max(2, width - 1);
  return rows.slice(named ? first - 1 : first, rows.findLastIndex(hasNumbers) + 1);
}

const areWords = (cells: string[]): boolean =>
  cells.filter((cell) => !isNumber(cell) && !isMissing(cell)).length > cells.length / 2;

/** Names can be numbers too: ages, or a program's row numbers. */
const areCounting = (cells: string[]): boolean =>
  cells.length > 1 &&
  cells.every(
    (cell, i) => /^\d+\+?$/.test(cell) && (i === 0 || parseInt(cell) > parseInt(cells[i - 1])),
  );

/** Whether the first row and the first column hold names. */
function findNames(rows: Row[], width: number): { hasTop: boolean; hasSide: boolean } {
  const [top, side] = [rows[0].cells.slice(0, width), rows.map(({ cells }) => cells[0])];
  const cornered = rows.length === width && !isNumber(top[0]) && areCounting(side.slice(1));
  const hasSide = cornered || areWords(side.slice(side.length > 1 ? 1 : 0));
  const above = top.slice(hasSide ? 1 : 0);
  const hasTop = areWords(above) || (rows.length === above.length + 1 && areCounting(above));
  return { hasTop, hasSide };
}

/** A square of numbers, with or without names above and beside it. */
export function readMatrix(grid: Grid): Matrix {
  const rows = tableRows(grid);
  const width = commonest(rows.map(extent)).value;
  const { hasTop, hasSide } = findNames(rows, width);
  const first = hasSide ? 1 : 0;
  const body = hasTop ? rows.slice(1) : rows;
  const columns = width - first;
  const odd = body.find((row) => extent(row) > width);
  if (odd || body.length !== columns) {
    throw new InputError(
      odd
        ? `This row has ${extent(odd) - first} numbers, but the others have ${columns}.`
        : `The contact matrix has ${body.length} rows and ${columns} columns.`,
      "Give it one row and one column for each group, and no totals.",
      { file: grid.file, line: odd?.line },
    );
  }
  const cells = body.flatMap((row) => body.map((_, j) => ({ row, column: first + j })));
  const numbers = readNumberCells(grid, cells).map((value, index) => {
    if (value !== null && value >= 0) return value;
    throw new InputError(
      value === null ? "This number of contacts is missing." : "Contacts cannot be below zero.",
      "Write 0 where two groups never meet.",
      placeOfCell(grid, cells[index].row, cells[index].column),
    );
  });
  return {
    values: body.map((_, i) => numbers.slice(i * columns, (i + 1) * columns)),
    rowNames: hasSide ? body.map((row) => row.cells[0]) : undefined,
    // R leaves out the corner, so the names are counted from the right.
    columnNames: hasTop ? rows[0].cells.slice(0, extent(rows[0])).slice(-columns) : undefined,
  };
}
