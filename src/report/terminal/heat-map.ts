import { closest, extent, roundTicks } from "../extent.js";
import { tickFormatter } from "../format.js";
import type { HeatMap } from "../report.js";
import { drawFrame, plotWidth, tickLabels, toScale } from "./frame.js";
import { fill, wrap, type TerminalOptions } from "./text.js";

const SHADES = "·░▒▓█";
const ROWS = 11;

export function drawHeatMap(chart: HeatMap, options: TerminalOptions): string[] {
  const xs = chart.xs.map((x) => toScale(chart.x, x));
  const ys = chart.ys.map((y) => toScale(chart.y, y));
  const [bottom, top] = extent([ys]);
  const heights =
    ys.length <= ROWS
      ? ys.toSorted((a, b) => b - a)
      : Array.from({ length: ROWS }, (_, row) => top - ((top - bottom) * row) / (ROWS - 1));
  const rowLabels = tickLabels(chart.y, heights);
  const width = plotWidth(rowLabels, options);
  const span = extent([xs]);
  const columns = Array.from({ length: width }, (_, column) =>
    closest(xs, span[0] + ((span[1] - span[0]) * column) / (width - 1)),
  );
  const range = extent([...chart.values, chart.colourRange ?? []]);
  const fine = roundTicks(...range, SHADES.length);
  const edges = fine.length <= SHADES.length + 1 ? fine : roundTicks(...range, SHADES.length - 1);
  const shade = (value: number): string =>
    Number.isFinite(value)
      ? SHADES[edges.slice(1, -1).filter((edge) => value >= edge).length]
      : " ";
  const rows = heights.map((height) => {
    const y = closest(ys, height);
    return columns.map((x) => shade(chart.values[x][y])).join("");
  });
  const format = tickFormatter(edges);
  const keys = edges
    .slice(1)
    .map((edge, index) => `${SHADES[index].repeat(2)} ${format(edges[index])} to ${format(edge)}`);
  return [
    ...drawFrame(rows, { x: chart.x, y: chart.y, span, rowLabels }, options),
    ...wrap(`${chart.colourLabel}:`, options.width),
    ...fill(keys, options.width, "   "),
  ];
}
