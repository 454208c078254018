import type { Table } from "./report.js";

type Column = Table["columns"][number];

export const textColumn = (label: string): Column => ({ label, align: "left" });
export const numberColumn = (label: string): Column => ({ label, align: "right" });

/** The table without the columns in which every cell is blank. */
export function withoutBlankColumns(table: Table): Table {
  const used = (_: unknown, index: number): boolean => table.rows.some((row) => row[index]);
  return {
    ...table,
    columns: table.columns.filter(used),
    rows: table.rows.map((row) => row.filter(used)),
  };
}
