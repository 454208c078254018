import { extent } from "../extent.js";
import { formatNumber, formatPercent } from "../format.js";
import type { BarChart } from "../report.js";
import { dim, inSeriesColour, pad, widthOf, wrap, type TerminalOptions } from "./text.js";

const LONGEST_BAR = 50;

export function drawBars(chart: BarChart, options: TerminalOptions): string[] {
  const labels = [...new Set(chart.bars.map(({ label }) => label))];
  const names = chart.bars.map(({ category, label }) =>
    wrap(labels.length > 1 ? `${category}, ${label}` : category, Math.floor(options.width / 2.5)),
  );
  const values = chart.bars.map(({ value }) => value);
  const texts = values.map(chart.x.percent ? formatPercent : formatNumber);
  const nameWidth = Math.max(0, ...names.flat().map(widthOf));
  const textWidth = Math.max(0, ...texts.map(widthOf));
  const room = Math.max(1, Math.min(LONGEST_BAR, options.width - nameWidth - textWidth - 4));
  const [low, high] = extent([values, [0]]);
  const toColumn = (value: number): number =>
    Number.isFinite(value) ? Math.round(((value - low) / (high - low || 1)) * room) : toColumn(0);
  const rows = chart.bars.flatMap(({ value, label }, index) => {
    const [from, to] = extent([[toColumn(0), toColumn(value)]]);
    const bar = inSeriesColour("█".repeat(to - from), labels.indexOf(label), options);
    const [name, ...more] = names[index];
    const text = pad(texts[index], textWidth, "right");
    return [`${pad(name, nameWidth)}  ${text}  ${" ".repeat(from)}${bar}`.trimEnd(), ...more];
  });
  return [...wrap(chart.x.label, options.width).map((line) => dim(line, options)), ...rows];
}
