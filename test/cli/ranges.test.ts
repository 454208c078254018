import { expect, it } from "vitest";
import { parseGrid, parseRange } from "../../src/cli/ranges.js";

it.each([
  ["a=0:1:11", [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]],
  ["a=1:-1:3", [1, 0, -1]],
  ["a=0.001:1:4:log", [0.001, 0.01, 0.1, 1]],
  ["a=0.7%, 1e2", [0.007, 100]],
  ["a=5", [5]],
])("reads %s", (text, values) => expect(parseGrid(text, "--vary")).toEqual({ name: "a", values }));

it.each([
  ["a", /needs a name and a value/],
  ["a=0:1", /from:to:count/],
  ["a=0:1:0.1", /it is not a step/],
  ["a=0:1:1e9", /2 to 1,000,000/],
  ["a=0,4,0,6", /decimals with a point/],
  ["a=0:1:5:log", /ends above 0/],
  ["a=1,,2", /not a number/],
  ["a=0x10", /not a number/],
])("refuses %s", (text, message) => expect(() => parseGrid(text, "--vary")).toThrow(message));

it("reads choices by name or by number", () => {
  const parameters = [{ name: "shape", choices: ["flat", "steep", "round"] }];
  expect(parseGrid("shape=round, 0", "--vary", parameters).values).toEqual([2, 0]);
});

it("reads a range, the lower end first", () => {
  expect(parseRange("a=10%:1", "--find")).toEqual({ name: "a", low: 0.1, high: 1 });
  expect(() => parseRange("a=1:0", "--find")).toThrow(/lower end first/);
});
