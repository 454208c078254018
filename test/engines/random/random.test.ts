import { expect, test } from "vitest";
import { hashAt, hashKeys, toUniform, uniformAt } from "../../../src/engines/random/hash.js";
import { RandomStream } from "../../../src/engines/random/stream.js";

const DRAWS = 200_000;

/** How many standard deviations the pairs' chi-squared statistic on a 16 × 16 grid is off. */
function pairScore(pair: (index: number) => [number, number]) {
  const cells = new Array(256).fill(0);
  for (let index = 0; index < DRAWS; index++) {
    const [x, y] = pair(index);
    cells[Math.floor(x * 16) * 16 + Math.floor(y * 16)]++;
  }
  const expected = DRAWS / 256;
  const statistic = cells.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  return Math.abs(statistic - 255) / Math.sqrt(2 * 255);
}

test("the stream follows xoshiro128** from the state 1, 2, 3, 4", () => {
  const stream = new RandomStream();
  stream["state"].set([1, 2, 3, 4]);
  expect(Array.from({ length: 5 }, () => stream.bits() >>> 0)).toEqual([
    11520, 0, 5927040, 70819200, 2031721883,
  ]);
});

test("neighbouring counters, replicates and streams are uniform and independent", () => {
  const [one, two] = [hashKeys([1, 0]), hashKeys([1, 1])];
  const [left, right] = [new RandomStream(1, 0), new RandomStream(1, 1)];
  const at = (key: number, counter: number) => toUniform(hashAt(key, counter));
  expect(pairScore((i) => [at(one, 2 * i), at(one, 2 * i + 1)])).toBeLessThan(4);
  expect(pairScore((i) => [at(one, i), at(two, i)])).toBeLessThan(4);
  expect(pairScore((i) => [uniformAt(7, i, "a"), uniformAt(7, i, "b")])).toBeLessThan(4);
  expect(pairScore(() => [left.uniform(), right.uniform()])).toBeLessThan(4);
  expect(pairScore(() => [left.below(16) / 16, left.below(16) / 16])).toBeLessThan(4);
});

test("every key, its high bits and their order count", () => {
  const lists = [
    [1, 2],
    [2, 1],
    [1, 2, 0],
    [1 + 2 ** 32, 2],
    ["1", 2],
    ["ab", "c"],
    ["a", "bc"],
  ];
  expect(new Set(lists.map((keys) => uniformAt(...keys))).size).toBe(lists.length);
});

test("streams with the same keys repeat each other", () => {
  expect(new RandomStream(5, "x").uniform()).toBe(new RandomStream(5, "x").uniform());
});

test.each([
  ["normal", 0, 1],
  ["exponential", 1, 2],
] as const)("%s draws have the right first two moments", (kind, mean, meanSquare) => {
  const stream = new RandomStream(3);
  const draws = Array.from({ length: DRAWS }, () => stream[kind]());
  expect(Math.abs(draws.reduce((sum, x) => sum + x) / DRAWS - mean)).toBeLessThan(0.01);
  expect(Math.abs(draws.reduce((sum, x) => sum + x * x, 0) / DRAWS - meanSquare)).toBeLessThan(
    0.04,
  );
});
