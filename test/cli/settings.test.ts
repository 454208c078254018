import { expect, it } from "vitest";
import { readSettings } from "../../src/cli/settings.js";

it.each([
  ["{normal:{mean:0.7,sd:0.05}}", { normal: { mean: 0.7, sd: 0.05 } }],
  ["{steps:{0:1, 2021-03-01:2}}", { steps: { 0: 1, "2021-03-01": 2 } }],
  ['{file: C:/data/a.csv, column: "a,b:c"}', { file: "C:/data/a.csv", column: "a,b:c" }],
  ["if(t>3, a==1, b>=2)", "if(t>3, a==1, b>=2)"],
])("--set reads %s", async (text, value) => {
  expect(await readSettings(["x=1", `x=${text}`])).toEqual({ x: value });
});
