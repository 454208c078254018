import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { complete } from "../../src/analysis/lockstep.js";
import { findCrossing } from "../../src/analysis/threshold/roots.js";
import { threshold } from "../../src/analysis/threshold/threshold.js";
import { reproduce } from "../../src/cli/papers/seird-v-thresholds.js";
import { loadStudy } from "../../src/data/load-study.js";
import { InputError, RunError } from "../../src/model/errors.js";
import type { StudyFile } from "../../src/model/schema/study-file.js";
import { thresholdCsvRows, thresholdReport } from "../../src/report/views/threshold.js";

/** A study whose outcome `y` is plain arithmetic, so that every answer is known. */
const formula = (y: string, more: StudyFile = {}) =>
  loadStudy({
    compartments: { X: 1 },
    flows: { decay: { from: "X", rate: "X" } },
    outcomes: { y },
    days: 1,
    ...more,
    parameters: { a: 0.5, b: 1, ...more.parameters },
  });

const find = { name: "a", low: 0, high: 1 };
const solve = async (y: string, goal: string, more?: StudyFile) =>
  (await threshold(await formula(y, more), { find, goal })).results[0];

describe("without chance", () => {
  test("meets the final-size relation of SIR", async () => {
    const study = await loadStudy("sir", { days: 2000, set: { initial_infectious: 100 } });
    const goal = "infections <= 500000";
    const [found] = (await threshold(study, { find: { name: "beta", low: 0.1, high: 1 }, goal }))
      .results;
    const [first, last] = [999_900, 499_900];
    expect(found.value).toBeCloseTo((0.2 * Math.log(first / last)) / (1 - last / 1e6), 6);
    expect(found).toMatchObject({ status: "once", holds: "below" });
  });

  test("meets the eight ends of seird-v's boundaries", async () => {
    const { checks, charts } = await reproduce(
      (overrides) => loadStudy("seird-v", overrides),
      {},
      {},
    );
    const ends = checks.filter(({ reason }) => !reason);
    expect(ends.map(({ computed }) => Number(computed).toFixed(4)).sort()).toEqual(
      "0.3557 0.4002 0.4002 0.4259 0.5397 0.5462 0.5898 0.6600".split(" "),
    );
    expect(ends.every(({ agrees }) => agrees)).toBe(true);
    expect(
      charts.map(
        (chart) =>
          chart.kind === "heat-map" && new Set(chart.overlays?.map(({ series }) => series)).size,
      ),
    ).toEqual([2, 2]);
  });

  test("says when the goal never holds, or always does", async () => {
    expect(await solve("a", "y >= 2")).toMatchObject({ value: null, status: "never" });
    expect(await solve("a", "y <= 2")).toMatchObject({ value: 0, status: "always" });
  });

  test("lists every crossing, with a warning", async () => {
    const study = await formula("sin(10 * a)");
    const result = await threshold(study, { find, goal: "y >= 0.5" });
    const expected = [1, 5, 13, 17].map((sixths) => expect.closeTo((sixths * Math.PI) / 60, 6));
    expect(result.results[0].crossings?.map(({ value }) => value)).toEqual(expected);
    expect(result.warnings).toEqual([expect.stringContaining("more than once")]);
    expect(thresholdReport(study, result).headline).toBe(
      "The goal, y ≥ 0.5, holds for a from 0.05236 to 0.2618, and from 0.6807 to 0.8901.",
    );
    expect([...thresholdCsvRows(result)]).toHaveLength(5);
  });

  test("finds a stretch narrower than its first scan", async () => {
    const { crossings } = await solve("(a - 0.3) ^ 2", "y <= 1e-6");
    expect(crossings).toEqual([
      { value: expect.closeTo(0.299, 6), holds: "above" },
      { value: expect.closeTo(0.301, 6), holds: "below" },
    ]);
  });

  test("takes the worst over all scenarios, even between scanned points", async () => {
    const study = await formula("b * (1 - (a - 0.31) ^ 2)", {
      scenarios: { low: {}, high: { b: 1.2 } },
    });
    const { limits, results } = await threshold(study, { find, goal: "y <= 75% of worst" });
    expect(limits[0].worst).toBeCloseTo(1.2, 10);
    expect(results.map(({ value }) => value)).toEqual([
      expect.closeTo(0.31 + Math.sqrt(0.1), 6),
      expect.closeTo(0.81, 6),
    ]);
  });

  test("traces a boundary, and draws it over the map", async () => {
    const study = await formula("a * b");
    const vary = [{ name: "b", values: [4, 0.2, 1, 2] }];
    const result = await threshold(study, { find, goal: "y >= 0.5", vary });
    const near = (value: number) => expect.closeTo(value, 6);
    expect(thresholdReport(study, result).headline).toBe(
      "The goal, y ≥ 0.5, can be met at 3 of the 4 settings of b. At b = 4 it holds for a from 0.125 up.",
    );
    expect(result.results.map(({ at, value }) => [at.b, value])).toEqual([
      [4, near(0.125)],
      [0.2, null],
      [1, near(0.5)],
      [2, near(0.25)],
    ]);
    expect(
      thresholdReport(study, result).blocks.find(({ kind }) => kind === "heat-map"),
    ).toMatchObject({
      xs: [0.2, 1, 2, 4],
      overlays: [{ y: [NaN, near(0.5), near(0.25), near(0.125)] }],
    });
  });

  test("keeps a whole parameter whole, and tells < from <=", async () => {
    const study = await formula("n", { parameters: { n: { value: 1, whole: true } } });
    const value = async (goal: string) =>
      (await threshold(study, { find: { name: "n", low: 0, high: 1000 }, goal })).results[0].value;
    expect([await value("y >= 333"), await value("y > 333"), await value("y < 333")]).toEqual([
      333, 334, 332,
    ]);
  });

  test("needs every part of a goal to hold", async () => {
    const { crossings } = await solve("a", "y >= 20% and y < 0.7");
    expect(crossings?.map(({ value }) => value)).toEqual([
      expect.closeTo(0.2, 6),
      expect.closeTo(0.7, 6),
    ]);
  });

  test("narrows any step to the width asked, about as fast as bisection", async () => {
    const share = fc.double({ min: 0.001, max: 0.999, noNaN: true });
    const property = fc.asyncProperty(share, share, async (root, height) => {
      let calls = 0;
      const margin = (x: number) => (x >= root ? -height : 1);
      const search = findCrossing(
        [
          { x: 0, margin: 1 },
          { x: 1, margin: -height },
        ],
        Number,
        { width: 1e-6, whole: false },
      );
      const found = await complete(search, ([x]) => (calls++, [margin(x)]));
      return found >= root && found - root <= 1e-6 && calls <= 22;
    });
    await fc.assert(property, { seed: 1 });
  });
});

describe("with replicates", () => {
  const uncertain = (seed: number, replicates = 200) =>
    formula("a - b", { parameters: { b: { uniform: { low: 0, high: 0.8 } } }, seed, replicates });

  test("the interval covers the true quantile at least 95% of the time, and is not idly wide", async () => {
    const found = [];
    for (let seed = 0; seed < 40; seed++) {
      const options = { find, goal: "y >= 0", probability: 0.75 };
      found.push((await threshold(await uncertain(seed), options)).results[0]);
    }
    expect(
      found.filter(({ low, high }) => low! <= 0.6 && 0.6 <= high!).length,
    ).toBeGreaterThanOrEqual(36);
    const width = found.reduce((sum, { low, high }) => sum + high! - low!, 0) / found.length;
    expect(width).toBeCloseTo(2 * 1.96 * 0.8 * Math.sqrt((0.75 * 0.25) / 200), 1.8);
  });

  test("leaves an end open where there are too few", async () => {
    const { results, warnings } = await threshold(await uncertain(1, 10), { find, goal: "y >= 0" });
    expect(results[0].high).toBeNull();
    expect(warnings[0]).toContain("takes 36 replicates");
  });

  test("solving for the only uncertain parameter leaves no chance", async () => {
    const result = await threshold(await uncertain(1), {
      find: { ...find, name: "b" },
      goal: "y >= 0",
    });
    expect(result.replicates).toBeUndefined();
    expect(result.results[0].value).toBeCloseTo(0.5, 6);
  });
});

test.each([
  [{ goal: "y = 3" }, "not one comparison"],
  [{ goal: "0 < y < 3" }, "not one comparison"],
  [{ goal: "z <= 3" }, "not an outcome"],
  [{ goal: "y <= 2,050" }, "without commas"],
  [{ goal: "y <= 5% of best" }, "share of worst"],
  [{ find: { ...find, name: "c" } }, "no parameter"],
  [{ find: { ...find, high: 0 } }, "is empty"],
  [{ vary: [{ name: "a", values: [1] }] }, "given twice"],
  [{ probability: 90 }, "not a probability"],
])("refuses %j", async (options, words) => {
  const refused = threshold(await formula("a"), { find, goal: "y <= 1", ...options });
  await expect(refused).rejects.toThrow(InputError);
  await expect(refused).rejects.toThrow(words);
});

test("stops at an outcome that is not a number", async () => {
  await expect(solve("sqrt(a - 0.5)", "y <= 0.1")).rejects.toThrow(RunError);
});
