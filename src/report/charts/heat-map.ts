import * as Plot from "@observablehq/plot";
import { closest, extent, roundTicks } from "../extent.js";
import { tickFormatter } from "../format.js";
import type { Axis, HeatMap } from "../report.js";
import { shorten, svgElement, textWidth, type Canvas } from "./canvas.js";
import { EDGE } from "./header.js";
import { pngDataUrl, type IndexedImage } from "./indexed-png.js";
import { distinctEntries, lineMark, placeLine } from "./lines.js";
import {
  axisScale,
  plotHeight,
  position,
  rampColours,
  type Drawing,
  type Scale,
} from "./scales.js";

const LEVELS = 255;
const RAMP_GAP = 14;
const RAMP_WIDTH = 12;
const FEW_CELLS = 8;
const HALO = "#111111";
/** None of them is in the ramp. */
const OVERLAY_COLOURS = ["#ffffff", "#ff8c42", "#f7a8d8", "#9ad7ff", "#bbbbbb"];

/** An axis that reaches half a cell beyond its first and last values. */
function cellScale(axis: Axis, values: number[], count: number): Scale {
  const sorted = values.map((value) => position(axis, value)).sort((a, b) => a - b);
  const beyond = (end: number, next = end): number =>
    axis.log ? end * Math.sqrt(end / next) : end + (end - next) / 2;
  const last = sorted.length - 1;
  const span: [number, number] = [
    beyond(sorted[0], sorted[1]),
    beyond(sorted[last], sorted[last - 1]),
  ];
  const scale = axisScale(axis, span, { count });
  if (values.length > FEW_CELLS || axis.startDate) return scale;
  const tickFormat = tickFormatter(sorted, axis.percent);
  const margin = EDGE + 10 + Math.max(...sorted.map((tick) => textWidth(tickFormat(tick))));
  return { options: { ...scale.options, ticks: sorted, tickFormat }, margin };
}

function image(canvas: Canvas, x: number, y: number, pixels: IndexedImage): SVGElement {
  const { width, height } = pixels;
  return svgElement(canvas, "image", { x, y, width, height, href: pngDataUrl(pixels) });
}

export function heatMapDrawing(chart: HeatMap, canvas: Canvas): Drawing {
  const colours = rampColours(LEVELS);
  const [low, high] = extent([...chart.values, chart.colourRange ?? []]);
  const level = (value: number): number =>
    Number.isFinite(value) ? Math.round(((value - low) / (high - low || 1)) * (LEVELS - 1)) : -1;
  // A least value just above zero would otherwise leave the foot of the ramp unlabelled.
  const slack = (high - low) * 0.01;
  const round = roundTicks(low, high, 6).filter((at) => at >= low - slack && at <= high + slack);
  const ticks = low === high ? [low] : round;
  const format = tickFormatter(ticks);
  const tickWidth = Math.max(0, ...ticks.map((tick) => textWidth(format(tick))));

  const cells: Plot.RenderFunction = (_index, scales, _values, frame) => {
    const { marginLeft: left, marginTop: top } = frame;
    const width = frame.width - frame.marginRight - left;
    const height = Math.max(2, frame.height - frame.marginBottom - top);
    const cellsAlong = (
      side: "x" | "y",
      values: number[],
      from: number,
      length: number,
    ): number[] => {
      const centres = values.map((value) => Number(scales[side]?.(position(chart[side], value))));
      return Array.from({ length }, (_, pixel) => closest(centres, from + pixel + 0.5));
    };
    const xs = cellsAlong("x", chart.xs, left, width);
    const ys = cellsAlong("y", chart.ys, top, height);
    const rampLeft = left + width + RAMP_GAP;
    const labelLeft = rampLeft + RAMP_WIDTH + 5;
    return svgElement(canvas, "g", {}, [
      image(canvas, left, top, {
        width,
        height,
        colours,
        colourAt: (column, row) => level(chart.values[xs[column]][ys[row]]),
      }),
      image(canvas, rampLeft, top, {
        width: RAMP_WIDTH,
        height,
        colours,
        colourAt: (_, row) => level(high - ((high - low) * row) / (height - 1)),
      }),
      ...ticks.map((tick) => {
        const y = top + 4 + Math.round(height * (1 - (tick - low) / (high - low || 1)));
        return svgElement(canvas, "text", { x: labelLeft, y, "text-anchor": "start" }, [
          format(tick),
        ]);
      }),
      svgElement(
        canvas,
        "text",
        {
          transform: `translate(${labelLeft + tickWidth + 8},${top + height / 2}) rotate(90)`,
          fill: canvas.theme.faintText,
        },
        [shorten(chart.colourLabel, height)],
      ),
    ]);
  };

  const overlays = (chart.overlays ?? []).map((line) => placeLine(line, chart));
  const keys = [...new Set(overlays.map(({ series, label }) => series ?? label))];
  const overlayColours = overlays.map(
    ({ series, label }) => OVERLAY_COLOURS[keys.indexOf(series ?? label) % OVERLAY_COLOURS.length],
  );
  const y = cellScale(chart.y, chart.ys, 6);
  return {
    legend: distinctEntries(
      overlays.map(({ label, style }, i) => ({
        label,
        style,
        colour: overlayColours[i],
        halo: HALO,
      })),
    ),
    height: Math.round(plotHeight(canvas.width) * 1.25),
    plot: {
      x: cellScale(chart.x, chart.xs, canvas.width / 110).options,
      y: y.options,
      marginLeft: y.margin,
      marginRight: RAMP_GAP + RAMP_WIDTH + tickWidth + 24 + EDGE,
      marks: [
        cells,
        overlays.map((line, index) => [
          lineMark({ ...line, style: line.style === "points" ? "points" : "solid" }, HALO, 4),
          lineMark(line, overlayColours[index]),
        ]),
      ],
    },
  };
}
