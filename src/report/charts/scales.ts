import * as Plot from "@observablehq/plot";
import { roundTicks } from "../extent.js";
import { tickFormatter } from "../format.js";
import type { Axis } from "../report.js";
import { textWidth } from "./canvas.js";
import { EDGE, type LegendEntry } from "./header.js";
import type { Theme } from "./theme.js";

const MILLISECONDS_A_DAY = 86_400_000;

/** What one kind of chart brings to the frame that all share. */
export interface Drawing {
  legend: LegendEntry[];
  /** Of the area within the axes. */
  height: number;
  plot: Plot.PlotOptions;
}

/** A value as Plot takes it: a time on an axis of dates, and missing where a log has no value. */
export function position(axis: Axis, value: number): number {
  if (axis.startDate) return Date.parse(axis.startDate) + value * MILLISECONDS_A_DAY;
  return axis.log && value <= 0 ? NaN : value;
}

function logTicks(low: number, high: number, count: number): number[] {
  const decades = Math.log10(high / low);
  const factors = decades * 3 <= count ? [1, 2, 5] : [1];
  const ticks: number[] = [];
  const stride = Math.max(1, Math.ceil(decades / count));
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high * 10; power += stride) {
    ticks.push(...factors.map((factor) => Number(`${factor}e${power}`)));
  }
  return ticks;
}

export interface Scale {
  options: Plot.ScaleOptions;
  /** The margin that its labels need when it runs up the left side. */
  margin: number;
}

/** `span` is in positions. With `round`, it widens to end on ticks. */
export function axisScale(
  axis: Axis,
  span: [number, number],
  { count, round }: { count: number; round?: boolean },
): Scale {
  const [low, high] = span;
  if (axis.startDate) {
    const days = (high - low) / MILLISECONDS_A_DAY;
    const ticks = days <= count ? "day" : count;
    return { options: { type: "utc", domain: span, ticks, label: null }, margin: 60 };
  }
  const log = axis.log && low > 0;
  const wide = log && high / low >= 10;
  const all = wide ? logTicks(low, high, count) : roundTicks(low, high, count);
  const domain = (round || low === high) && !log ? [all[0], all[all.length - 1]] : span;
  const slack = 1e-9 * (log ? low : high - low);
  const ticks = all.filter((tick) => tick >= domain[0] - slack && tick <= domain[1] + slack);
  const tickFormat = tickFormatter(ticks, axis.percent);
  return {
    options: { type: log ? "log" : "linear", domain, ticks, tickFormat, label: null },
    margin: EDGE + 10 + Math.max(0, ...ticks.map((tick) => textWidth(tickFormat(tick)))),
  };
}

/** Viridis, which reads in order in grey and under colour blindness, as `#rrggbb`. */
export function rampColours(count: number, range: [number, number] = [0, 1]): string[] {
  const { apply } = Plot.scale({
    color: { type: "linear", scheme: "viridis", domain: [0, count - 1], range },
  });
  return Array.from({ length: count }, (_, index) => String(apply(index)));
}

/** A colour for each key, in order of first use. Keys too many to tell apart go along a ramp. */
export function colourByKey(keys: string[], theme: Theme): (key: string) => string {
  const distinct = [...new Set(keys)];
  const colours =
    distinct.length <= theme.series.length
      ? theme.series
      : rampColours(distinct.length, theme.ramp);
  return (key) => colours[distinct.indexOf(key)];
}

export const plotHeight = (width: number): number =>
  Math.round(Math.min(340, Math.max(190, width * 0.42)));
