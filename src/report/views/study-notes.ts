import type { Study } from "../../model/study.js";
import type { Axis, TextBlock } from "../report.js";

export const timeAxis = ({ start }: Pick<Study, "start">): Axis =>
  start ? { label: `Date (day 0 is ${start})`, startDate: start } : { label: "Day" };

/** What every reader of a study's results must be told. */
export function studyNotes({
  caveats,
  citation,
}: Pick<Study, "caveats" | "citation">): TextBlock[] {
  const notes: TextBlock[] = [
    { kind: "text", title: "Keep in mind", paragraphs: caveats, list: true },
    { kind: "text", title: "Source", paragraphs: citation ? [citation] : [], terminal: false },
  ];
  return notes.filter(({ paragraphs }) => paragraphs.length > 0);
}
