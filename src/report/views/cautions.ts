import type { Report, TextBlock } from "../report.js";

const TITLE = "Warnings";

/** Warnings for a page. A terminal has had them on standard error. */
export function cautions(warnings: string[]): TextBlock[] {
  if (warnings.length === 0) return [];
  return [{ kind: "text", title: TITLE, paragraphs: warnings, list: true, terminal: false }];
}

/** The report with more warnings before its own. */
export function withCautions(report: Report, warnings: string[]): Report {
  const [first, ...rest] = report.blocks;
  const blocks =
    first?.kind === "text" && first.title === TITLE
      ? [...cautions([...warnings, ...first.paragraphs]), ...rest]
      : [...cautions(warnings), ...report.blocks];
  return { ...report, blocks };
}
