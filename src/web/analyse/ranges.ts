import { InputError, quote } from "../../model/errors.js";
import { parameterNamed, type Range } from "../../model/range.js";
import { labelOf } from "../../report/format.js";
import { isSwitch, plainNumber, readValue, showValue, sliderRange } from "../controls/numbers.js";
import type { Outline, OutlineParameter } from "../worker/outline.js";

/** A range as it stands in a form. */
export interface TypedRange {
  name: string;
  low: string;
  high: string;
}

/** `whole` is all that the slider covers, and `near` is from half to one and a half times the value. */
export type Reach = "whole" | "near";

const valueOf = ({ set, standard }: OutlineParameter): number | undefined =>
  plainNumber(set ?? standard);

/** The parameters that can be varied, the likeliest first. */
export function variable({ parameters }: Outline): OutlineParameter[] {
  const rank = (parameter: OutlineParameter): number =>
    (parameter.featured ? 0 : 2) +
    (parameter.whole ? 3 : 0) +
    (valueOf(parameter) === undefined ? 4 : 0);
  return parameters
    .filter((parameter) => !parameter.unread && !parameter.choices && !isSwitch(parameter))
    .sort((a, b) => rank(a) - rank(b));
}

export function usualRange(parameter: OutlineParameter, reach: Reach): TypedRange {
  const value = valueOf(parameter) ?? 0;
  const { min, max } = sliderRange(parameter, value);
  const round = parameter.whole ? Math.round : (end: number) => Number(end.toPrecision(3));
  const near = [value / 2, value * 1.5].map((end) => Math.min(max, Math.max(min, round(end))));
  const ends = reach === "near" && near[0] < near[1] ? near : [min, max];
  const [low, high] = ends.map((end) => showValue(end, parameter));
  return { name: parameter.name, low, high };
}

export function readRange(outline: Outline, { name, low, high }: TypedRange): Range {
  const parameter = parameterNamed(outline, name, {});
  const read = (text: string): number => {
    const value = readValue(text, parameter);
    if (typeof value === "number") return value;
    const problem = `${quote(text)}, in the range of ${labelOf(name)}, is not a number.`;
    throw new InputError(problem, "Write it like 0.25, 25% or 1e7, with no separators.");
  };
  return { name, low: read(low), high: read(high) };
}
