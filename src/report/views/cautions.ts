import type { TextBlock } from "../report.js";

/** An analysis's warnings, for a page. A terminal has had them on standard error. */
export function cautions(warnings: string[]): TextBlock[] {
  if (warnings.length === 0) return [];
  return [{ kind: "text", title: "Warnings", paragraphs: warnings, list: true, terminal: false }];
}
