import { printable, splitEstimate } from "../format.js";
import type { Table } from "../report.js";
import { bold, dim, pad, widthOf, wrap, type TerminalOptions } from "./text.js";

const GAP = "  ";
/** Words are not squeezed into less than this; the table is split instead. */
const NARROWEST_TEXT = 20;

interface Column {
  /** The label, then the rows. */
  cells: string[];
  align: "left" | "right";
  /** The width that needs no wrapping, and the least that still reads well. */
  full: number;
  least: number;
}

const widest = (texts: string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), 1);

const totalWidth = (widths: number[]): number =>
  widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);

/** With `tight`, an interval may break after its "to". */
function measure(table: Table, width: number, tight: boolean): Column[] {
  return table.columns.map(({ label, align }, index) => {
    const cells = [label, ...table.rows.map((row) => row[index] ?? "")].map(printable);
    const full = widest(cells);
    const words = cells.flatMap((cell, row) =>
      align === "right" && row > 0 ? (tight ? cell.split(/(?<= to) /) : [cell]) : cell.split(" "),
    );
    const least = Math.max(widest(words), align === "left" ? Math.min(full, NARROWEST_TEXT) : 0);
    return { cells, align, full, least: Math.min(least, Math.floor((width - GAP.length) / 2)) };
  });
}

/** Columns that cannot stand side by side go to further parts, each led by the key columns. */
function split(columns: Column[], keyColumns: number, width: number): Column[][] {
  const fits = (part: Column[]): boolean => totalWidth(part.map(({ least }) => least)) <= width;
  const leads = (count: number): boolean =>
    columns.slice(count - 1).every((column) => fits([...columns.slice(0, count), column]));
  const keys = columns.slice(0, leads(keyColumns) ? keyColumns : 1);
  const parts = [[...keys]];
  for (const column of columns.slice(keys.length)) {
    const part = parts[parts.length - 1];
    if (fits([...part, column])) part.push(column);
    else parts.push([...keys, column]);
  }
  return parts;
}

/** Wraps labels before it wraps rows, and the longest first. */
function fitWidths(columns: Column[], width: number): number[] {
  const widths = columns.map(({ full }) => Math.min(full, width));
  const unwrappedRows = columns.map(({ cells, least }) => Math.max(least, widest(cells.slice(1))));
  for (const floors of [unwrappedRows, columns.map(({ least }) => least)]) {
    while (totalWidth(widths) > width) {
      const slack = widths.map((current, index) => current - floors[index]);
      const most = Math.max(...slack);
      if (most <= 0) break;
      widths[slack.indexOf(most)]--;
    }
  }
  return widths;
}

function drawPart(columns: Column[], options: TerminalOptions): string[] {
  const widths = fitWidths(columns, options.width);
  const drawRow = (row: number): string[] => {
    const cells = columns.map((column, index) => wrap(column.cells[row], widths[index]));
    const height = Math.max(...cells.map((lines) => lines.length));
    return Array.from({ length: height }, (_, line) =>
      cells
        .map((lines, index) => {
          const text = lines[row === 0 ? line - height + lines.length : line] ?? "";
          return pad(text, widths[index], columns[index].align);
        })
        .join(GAP)
        .trimEnd(),
    );
  };
  const [header, ...rows] = columns[0].cells.map((_, row) => drawRow(row));
  const rule = widths.map((width) => "─".repeat(width)).join(GAP);
  return [...header, dim(rule, options), ...rows.flat()];
}

/** Each row's intervals on a row of their own, under their values. */
function withIntervalsBelow(table: Table): Table {
  const rows = table.rows.flatMap((row) => {
    const cells = row.map((cell, index) =>
      table.columns[index].align === "right" ? splitEstimate(cell) : [cell],
    );
    const below = cells.map(([, interval = ""]) => interval);
    return below.some(Boolean) ? [cells.map(([value]) => value), below] : [row];
  });
  return { ...table, rows };
}

export function drawTable(table: Table, options: TerminalOptions): string[] {
  const tall = withIntervalsBelow(table);
  const forms = [table, tall, tall].map((form, index) =>
    split(measure(form, options.width, index === 2), table.keyColumns ?? 1, options.width),
  );
  const parts = forms.reduce((best, form) => (form.length < best.length ? form : best));
  const note = table.note ? wrap(table.note, options.width) : [];
  return [
    ...wrap(table.title, options.width).map((line) => bold(line, options)),
    ...parts.flatMap((part, index) => [...(index > 0 ? [""] : []), ...drawPart(part, options)]),
    ...note.map((line) => dim(line, options)),
  ];
}
