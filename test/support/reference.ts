import { readFileSync } from "node:fs";
import { expect } from "vitest";

/** The rows of test/reference/NAME.csv, as numbers by column. */
export function referenceRows(name: string): Record<string, number>[] {
  const text = readFileSync(new URL(`../reference/${name}.csv`, import.meta.url), "utf8");
  const [header, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((key, i) => [key, Number(row[i])])));
}

export function expectRelative(actual: number, expected: number, tolerance = 1e-5) {
  expect(Math.abs(actual - expected), `${actual} should be ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}
