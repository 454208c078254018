import { printable } from "../format.js";
import { FONT_SIZE, type Theme } from "./theme.js";

/** What every part of a chart is drawn with. */
export interface Canvas {
  document: Document;
  width: number;
  theme: Theme;
}

type Attributes = Record<string, string | number | undefined>;

export function svgElement(
  { document }: Canvas,
  tag: string,
  attributes: Attributes,
  children: (Node | string)[] = [],
): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(
    ...children.map((child) => (typeof child === "string" ? printable(child) : child)),
  );
  return element;
}

/** A generous guess, since a server has no way to measure text. */
export function textWidth(text: string, fontSize = FONT_SIZE): number {
  let ems = 0;
  for (const character of text) {
    ems += character > "\u2e7f" ? 1 : /[ijlt.,:;() ]/.test(character) ? 0.36 : 0.65;
  }
  return Math.ceil(ems * fontSize);
}

/** Cuts text short to fit `width` pixels. */
export function shorten(text: string, width: number, fontSize = FONT_SIZE): string {
  const characters = [...printable(text.slice(0, 400))];
  if (textWidth(text, fontSize) <= width) return characters.join("");
  while (characters.length > 1 && textWidth(`${characters.join("")}…`, fontSize) > width) {
    characters.pop();
  }
  return `${characters.join("")}…`;
}
