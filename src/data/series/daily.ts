import type { SeriesFile } from "../../model/schema/series.js";

/** One value a day, with null for a missing day. */
export type Daily = (number | null)[];

/** Calls `fill` for each known day but the first, with the known day before it. */
function forEachStretch(
  values: Daily,
  fill: (from: number, to: number, before: number, after: number) => void,
): void {
  let last: { day: number; value: number } | undefined;
  values.forEach((value, day) => {
    if (value === null) return;
    if (last) fill(last.day, day, last.value, value);
    last = { day, value };
  });
}

/** Each day's increase in a running total. The result starts one day later than `totals`. */
export function increases(totals: Daily): Daily {
  const daily: Daily = totals.map(() => null);
  forEachStretch(totals, (from, to, before, after) => {
    daily.fill((after - before) / (to - from), from + 1, to + 1);
  });
  return daily.slice(1);
}

export function fillGaps(values: Daily, gaps: SeriesFile["gaps"]): Daily {
  if (gaps === undefined || gaps === "error") return values;
  const filled = [...values];
  forEachStretch(values, (from, to, before, after) => {
    for (let day = from + 1; day < to; day++) {
      const between = before + ((after - before) * (day - from)) / (to - from);
      filled[day] = { zero: 0, hold: before, linear: between }[gaps];
    }
  });
  return filled;
}

/** A negative day corrects earlier counts, so `backdate` takes it off them, the latest first. */
export function mendNegatives(values: Daily, negative: SeriesFile["negative"]): Daily {
  if (negative === undefined || negative === "keep") return values;
  let owed = 0;
  return values
    .toReversed()
    .map((value) => {
      if (value === null) return null;
      const left = value - owed;
      if (negative === "backdate") owed = Math.max(0, -left);
      return Math.max(0, left);
    })
    .reverse();
}
