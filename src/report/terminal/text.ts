import { eastAsianWidth } from "get-east-asian-width";
import { printable } from "../format.js";

export interface TerminalOptions {
  /** In character cells. */
  width: number;
  colour: boolean;
}

const BOLD = "1";
const DIM = "2";
/** Blue, orange, green, pink, yellow and sky blue: apart for colour-blind eyes, on any background. */
const SERIES_COLOURS = [32, 166, 36, 175, 178, 117].map((code) => `38;5;${code}`);

const styled = (text: string, code: string, { colour }: TerminalOptions): string =>
  colour && text ? `\u001b[${code}m${text}\u001b[0m` : text;

export const bold = (text: string, options: TerminalOptions): string => styled(text, BOLD, options);
export const dim = (text: string, options: TerminalOptions): string => styled(text, DIM, options);
export const inSeriesColour = (text: string, series: number, options: TerminalOptions): string =>
  styled(text, SERIES_COLOURS[series % SERIES_COLOURS.length], options);

// eslint-disable-next-line no-control-regex
const TAKES_NO_ROOM = /\u001b\[[\d;]*m|[\p{Mn}\p{Me}\p{Cf}]/gu;

/** By code point: loading a reader of graphemes would add a tenth to the command's start-up. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text.replace(TAKES_NO_ROOM, "")) {
    width += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return width;
}

export function pad(text: string, width: number, align: "left" | "right" = "left"): string {
  const space = " ".repeat(Math.max(0, width - widthOf(text)));
  return align === "left" ? text + space : space + text;
}

/** Joins `items` into lines no wider than `width`; an item that is wider stands alone. */
export function fill(items: string[], width: number, gap = " "): string[] {
  const lines: string[] = [];
  let used = Infinity;
  for (const item of items) {
    used += gap.length + widthOf(item);
    if (used <= width) {
      lines[lines.length - 1] += gap + item;
    } else {
      lines.push(item);
      used = widthOf(item);
    }
  }
  return lines;
}

function breakWord(word: string, width: number): string[] {
  return widthOf(word) <= width ? [word] : fill([...word], width, "");
}

/** Users' text as lines no wider than `width`. */
export function wrap(text: string, width: number): string[] {
  const words = printable(text).split(" ").filter(Boolean);
  const pieces = words.flatMap((word) => breakWord(word, width));
  return pieces.length > 0 ? fill(pieces, width) : [""];
}
