import type { HeatMap, Line } from "../../report.js";

/** Where a map of a difference changes sign, between neighbouring cells. */
export function breakEven({ xs, ys, values }: HeatMap): Line[] {
  const [x, y]: number[][] = [[], []];
  const between = (i: number, j: number, nextI: number, nextJ: number): void => {
    const [here, next = NaN] = [values[i][j], values.at(nextI)?.at(nextJ)];
    if (!(here * next < 0)) return;
    const share = here / (here - next);
    x.push(xs[i] + share * (xs[nextI] - xs[i]));
    y.push(ys[j] + share * (ys[nextJ] - ys[j]));
  };
  for (const i of xs.keys()) {
    for (const j of ys.keys()) {
      between(i, j, i + 1, j);
      between(i, j, i, j + 1);
    }
  }
  return x.length > 0 ? [{ label: "Both do equally well", x, y, style: "points" }] : [];
}
