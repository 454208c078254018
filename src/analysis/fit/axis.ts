import type { Range } from "../../model/range.js";
import { clampToUnit, type Position } from "./descend.js";

/** A range from 0 is logarithmic down to this share of its top, and straight below it. */
const SMALLEST_SHARE = 1e-4;

/** A free parameter's range, mapped to 0–1. */
export interface Axis extends Range {
  /** Only whole values can be run, though the search passes between them. */
  whole: boolean;
  valueAt(position: number): number;
  positionOf(value: number): number;
}

/**
 * Rates and counts act by ratios, so ranges without negative numbers are searched in logarithms.
 * That straightens the valleys of the loss, and gives each power of ten its share of the starts.
 */
export function axisOf(range: Range, whole = false): Axis {
  const { low, high } = range;
  const shift = low === 0 ? high * SMALLEST_SHARE : 0;
  const forward = low < 0 ? (value: number) => value : (value: number) => Math.log(value + shift);
  const back = low < 0 ? (value: number) => value : (value: number) => Math.exp(value) - shift;
  const [from, span] = [forward(low), forward(high) - forward(low)];
  const within = (value: number): number => Math.min(Math.max(value, low), high);
  return {
    ...range,
    whole,
    valueAt: (position) =>
      position <= 0 ? low : position >= 1 ? high : within(back(from + span * position)),
    positionOf: (value) => clampToUnit((forward(within(value)) - from) / span),
  };
}

/** The values that can be run nearest to a position. */
export const valuesAt = (axes: Axis[], position: Position): number[] =>
  axes.map(({ valueAt, whole }, axis) =>
    whole ? Math.round(valueAt(position[axis])) : valueAt(position[axis]),
  );
