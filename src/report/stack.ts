import type { Line } from "./report.js";

/** Raises each line onto those before it. Its band is then the area that it adds. */
export function stackLines(lines: Line[]): Line[] {
  const tops = new Map<number, number>();
  return lines.map((line) => {
    const low = line.x.map((x) => tops.get(x) ?? 0);
    const high = line.y.map((y, index) => low[index] + (y || 0));
    line.x.forEach((x, index) => tops.set(x, high[index]));
    return { ...line, y: high, band: { low, high } };
  });
}
