import { expect, test } from "vitest";
import { type Stay, stayChances } from "../../../src/engines/network/stays.js";

const chances = (stay: Partial<Stay>) => [
  ...stayChances({ shape: "uniform", min: 1, max: 5, mean: 3, sd: 1.4, ...stay }),
];

test("uniform, fixed and geometric stays", () => {
  expect(chances({ min: 2, max: 5 })).toEqual([0, 0, 0.25, 0.25, 0.25, 0.25]);
  expect(chances({ shape: "fixed" })).toEqual([0, 0, 0, 1]);
  expect(chances({ shape: "fixed", mean: 1.25 })).toEqual([0, 0.75, 0.25]);
  expect(chances({ shape: "gamma", sd: 0 })).toEqual([0, 0, 0, 1]);
  expect(chances({ shape: "geometric", mean: 1 })).toEqual([0, 1]);
  const geometric = chances({ shape: "geometric", mean: 4 });
  for (const days of [1, 2, 30]) expect(geometric[days]).toBeCloseTo(0.75 ** (days - 1) / 4, 12);
});

// SciPy: the integral of the density times max(0, 1 − |x − days|), for 0, 1, 3 and 8 days.
test.each([
  ["gamma", 3, 1.4, [0.007406086, 0.122125982, 0.272849082, 0.004929517]],
  ["gamma", 2, 5, [0.615320912, 0.136492231, 0.036605008, 0.010602282]],
  ["log-normal", 5.5, 2.4, [4.726e-6, 0.003441416, 0.142406514, 0.06571963]],
  ["log-normal", 3, 3, [0.059299031, 0.27545229, 0.149544589, 0.017024153]],
] as const)("a %s stay with mean %d and deviation %d", (shape, mean, sd, expected) => {
  const all = chances({ shape, mean, sd });
  [0, 1, 3, 8].forEach((days, index) => expect(all[days]).toBeCloseTo(expected[index], 7));
  expect(all.reduce((sum, chance, days) => sum + chance * days, 0)).toBeCloseTo(mean, 6);
});
