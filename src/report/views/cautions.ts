import type { Block } from "../report.js";
import { textColumn } from "../table.js";

/** An analysis's warnings, for a page. A terminal has had them on standard error. */
export function cautions(warnings: string[]): Block[] {
  if (warnings.length === 0) return [];
  const rows = warnings.map((warning) => [warning]);
  return [{ kind: "table", title: "Warnings", columns: [textColumn("")], rows, terminal: false }];
}
