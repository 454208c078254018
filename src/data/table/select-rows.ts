import { InputError, type Place, quote } from "../../model/errors.js";
import type { RowKeys } from "../../model/schema/table.js";
import { suggest } from "../../model/suggest.js";
import { looksLikeDate } from "./parse-date.js";
import { isNumber } from "./numbers.js";
import { doubtEncoding, fold, requireColumn, type Row, type Table } from "./table.js";

const TOTAL = /^((grand |sub)?total[es]?|sum|summe|(ins)?gesamt|all|all ages|overall|world):?$/;

export const isTotalLabel = (cell: string): boolean => TOTAL.test(fold(cell));

/** The rows that `where` keeps. A number also matches its other spellings, as 3 does 03. */
export function selectRows(table: Table, where: RowKeys["where"], place: Place): Row[] {
  let { rows } = table;
  for (const [name, value] of Object.entries(where ?? {})) {
    const column = requireColumn(table, name);
    const wanted = String(value ?? "");
    const cells = new Set(rows.map((row) => row.cells[column]));
    const matching = new Set(
      [...cells].filter(
        (cell) => fold(cell) === fold(wanted) || (cell !== "" && Number(cell) === value),
      ),
    );
    if (matching.size === 0) {
      const among = rows === table.rows ? "" : " that is left";
      throw new InputError(
        `No row of ${table.file}${among} has ${quote(wanted)} in the column ${quote(name)}.`,
        `${suggest(wanted, [...cells].filter(Boolean))} ${doubtEncoding(table)}`.trim(),
        place,
      );
    }
    rows = rows.filter((row) => matching.has(row.cells[column]));
  }
  return rows;
}

/** The error for rows that stand for one thing, with the `where` that would tell them apart. */
export function severalRows(table: Table, rows: Row[], subject: string): InputError {
  const differing = [...table.header.cells.keys()].filter((column) =>
    rows.some((row) => row.cells[column] !== rows[0].cells[column]),
  );
  const label = differing.find(
    (column) => !rows.some(({ cells }) => isNumber(cells[column]) || looksLikeDate(cells[column])),
  );
  let choose = "Remove the extra rows, choose one with `where`";
  if (label !== undefined) {
    // Beside its provinces, a whole country is the row whose province is blank.
    const example = rows.find((row) => row.cells[label] === "") ?? rows[0];
    const pair = `${quote(table.header.cells[label])}: ${quote(example.cells[label])}`;
    choose = `Choose one by adding \`${pair}\` under \`where\``;
  }
  return new InputError(
    `There are ${rows.length} rows for ${subject}, the first two on lines ${rows[0].line} and ${rows[1].line}.`,
    `${choose}, or add them up with \`sum: true\`.`,
    { file: table.file, line: rows[1].line },
  );
}

/** Refuses to add a total to its own parts. */
export function refuseTotalAmong(table: Table, rows: Row[]): void {
  if (rows.length < 2) return;
  for (const column of table.header.cells.keys()) {
    const total = rows.find(
      ({ cells }) => cells[column].length < 16 && isTotalLabel(cells[column]),
    );
    if (!total || rows.every(({ cells }) => isTotalLabel(cells[column]))) continue;
    throw new InputError(
      `The row ${quote(total.cells[column])} seems to be a total, so \`sum\` would count its parts twice.`,
      "Choose that row alone with `where`, or remove it.",
      { file: table.file, line: total.line },
    );
  }
}
