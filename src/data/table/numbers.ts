import { InputError, quote } from "../../model/errors.js";
import {
  type Cell,
  type Grid,
  isMissing,
  type OnProblem,
  placeOfCell,
  spellOption,
  textOf,
} from "./table.js";

type Decimal = "point" | "comma";

const LONGEST_NUMBER = 400;
const ROWS_FOR_EVIDENCE = 1000;

/** Thousands come in threes, or in India in twos before the last three. */
function numberPattern(decimal: string, thousands: string): RegExp {
  const mark = `[${thousands} ']`;
  const grouped = `[1-9]\\d{0,2}(?:${mark}\\d{3})+|[1-9]\\d?(?:${mark}\\d{2})+${mark}\\d{3}`;
  return new RegExp(
    `^([+-]?(?:${grouped}|\\d+|(?=[${decimal}]\\d)))(?:[${decimal}](\\d*))?(?:e([+-]?\\d+))?( ?%)?$`,
    "i",
  );
}

const PATTERNS: Record<Decimal, RegExp> = {
  point: numberPattern(".", ","),
  comma: numberPattern(",", "."),
};

/** The number that `cell` spells with this decimal mark, if any. */
export function parseNumber(cell: string, decimal: Decimal): number | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  const plain = cell.normalize("NFKC").replace("−", "-").replaceAll("’", "'");
  const match = PATTERNS[decimal].exec(plain);
  if (!match) return undefined;
  const [, whole, fraction = "", exponent = "0", percent] = match;
  const power = Number(exponent) - (percent ? 2 : 0);
  const value = Number(`${whole.replace(/[., ']/g, "")}.${fraction}e${power}`);
  return Number.isFinite(value) ? value : undefined;
}

export const isNumber = (cell: string): boolean =>
  (parseNumber(cell, "point") ?? parseNumber(cell, "comma")) !== undefined;

const isStoredAsNumber = ({ row, column }: Cell): boolean => row.numeric?.[column] ?? false;

/** The decimal marks that some of these cells cannot be read without. */
function provenMarks(texts: string[]): Decimal[] {
  const proves = (mark: Decimal, other: Decimal): boolean =>
    texts.some(
      (text) => parseNumber(text, mark) !== undefined && parseNumber(text, other) === undefined,
    );
  return [
    ...(proves("point", "comma") ? (["point"] as const) : []),
    ...(proves("comma", "point") ? (["comma"] as const) : []),
  ];
}

/** 950 beside 1.200 is how counts look, where decimals would be 950.000 or 1.2. */
function looksLikeThousands(texts: string[]): boolean {
  const whole = texts.filter((text) => /^\d+$/.test(text));
  const padded = texts.some((text) => /[.,]\d\d0$/.test(text));
  return whole.some((text) => text.length === 3 || (padded && text !== "0"));
}

/** The cells' own spelling decides, then the rest of the file's. */
function chooseDecimal(grid: Grid, cells: Cell[]): Decimal {
  if (grid.options.decimal) return grid.options.decimal;
  const written = cells.filter((cell) => !isStoredAsNumber(cell));
  const texts = written.map(textOf);
  const own = provenMarks(texts);
  if (own.length > 0) return own[0];
  const open = written.find(
    (cell) => parseNumber(textOf(cell), "point") !== parseNumber(textOf(cell), "comma"),
  );
  if (!open) return "point";
  const text = textOf(open);
  const commaFile = grid.separator === "," || grid.separator === "spaces";
  const suspect = text.includes(".") && looksLikeThousands(texts);
  const others = provenMarks(
    grid.rows
      .slice(0, ROWS_FOR_EVIDENCE)
      .flatMap((row) => row.cells.filter((_, column) => !row.numeric?.[column])),
  );
  if (others.length === 1 && !(suspect && others[0] === "point")) return others[0];
  if (commaFile && text.includes(".") && !suspect) return "point";
  // Those who write decimal commas do not separate cells by commas too.
  if (grid.separator === "," && text.includes(",") && looksLikeThousands(texts)) return "point";
  const choice = (mark: Decimal): string =>
    `${spellOption(grid.options, "decimal", mark)} for ${parseNumber(text, mark)}`;
  throw new InputError(
    `${quote(text)} is ambiguous: its mark may set off decimals or thousands.`,
    `Add ${choice("point")}, or ${choice("comma")}.`,
    placeOfCell(grid, open.row, open.column),
  );
}

/** Cells that are spelt alike, as numbers. A missing value is null, never 0. */
export function readNumberCells(
  grid: Grid,
  cells: Cell[],
  { onProblem }: { onProblem?: OnProblem } = {},
): (number | null)[] {
  const decimal = chooseDecimal(grid, cells);
  return cells.map((cell, index) => {
    const text = textOf(cell);
    if (isMissing(text)) return null;
    const value = isStoredAsNumber(cell) ? Number(text) : parseNumber(text, decimal);
    if (value !== undefined) return value;
    const place = placeOfCell(grid, cell.row, cell.column);
    const error = isNumber(text)
      ? new InputError(
          `${quote(text)} is not written with a decimal ${decimal}, as the other numbers are.`,
          "Write all the numbers one way.",
          place,
        )
      : new InputError(
          `${quote(text)} is not a number.`,
          "Correct it, or leave the cell blank if the value is missing.",
          place,
        );
    if (!onProblem) throw error;
    onProblem(error, index);
    return null;
  });
}

/** A column as numbers, one for each row. */
export function readNumbers(
  grid: Grid,
  column: number,
  options: { onProblem?: OnProblem } = {},
): (number | null)[] {
  return readNumberCells(
    grid,
    grid.rows.map((row) => ({ row, column })),
    options,
  );
}
