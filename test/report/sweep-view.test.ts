import { expect, it } from "vitest";
import { collectSweep } from "../../src/analysis/sweep.js";
import { loadStudy } from "../../src/data/load-study.js";
import { sweepReport } from "../../src/report/views/sweep.js";

/** One rollout leaves x deaths and the other 2, so they tie at x = 2. */
const CROSSING = {
  parameters: { x: 0, y: 0, toll: 0 },
  compartments: { D: 0 },
  flows: { death: { to: "D", rate: "toll + y" } },
  outcomes: { deaths: "total(death)" },
  scenarios: { a: { toll: "x" }, b: { toll: 2 } },
  days: 1,
};
const X = { name: "x", values: [3, 0, 1, 2] };

it.each([
  [[X], '"a" at x = 0 to 1; "b" at x = 3.'],
  [[X, { name: "y", values: [0, 1] }], '"a" at 50% of the points; "b" at 25% of the points.'],
])("a sweep's headline says where each scenario wins", async (axes, expected) => {
  const study = await loadStudy(CROSSING);
  const { headline } = sweepReport(study, await collectSweep(study, axes));
  expect(headline).toContain(`Best for deaths: ${expected}`);
});

it("marks where two scenarios break even, and draws no map of a constant", async () => {
  const outcomes = { deaths: "total(death)", one: "(x + 0.1 * y + 1) - x - 0.1 * y" };
  const study = await loadStudy({ ...CROSSING, outcomes });
  const values = [0, 0.7, 1.5, 2.3, 3, 4];
  const axes = ["x", "y"].map((name) => ({ name, values }));
  const { blocks } = sweepReport(study, await collectSweep(study, axes));
  const maps = blocks.filter((block) => block.kind === "heat-map");
  expect(maps.map(({ id }) => id)).toEqual(["deaths-a", "deaths-b", "deaths-averted-b"]);
  const [{ x, y }] = maps[2].overlays!;
  expect(y).toEqual(values);
  for (const crossing of x) expect(crossing).toBeCloseTo(2, 9);
});

it("leads with a map of one rollout against the other", async () => {
  const scenarios = { none: { toll: 9 }, ...CROSSING.scenarios };
  const study = await loadStudy({ ...CROSSING, scenarios });
  const axes = ["x", "y"].map((name) => ({ name, values: [0, 0.5, 1, 1.5, 3, 4] }));
  const { blocks } = sweepReport(study, await collectSweep(study, axes));
  const [map] = blocks.filter((block) => block.kind === "heat-map");
  expect(map.title).toBe('Deaths averted by x and y in "b", compared with "a"');
  expect(map.values[5][0]).toBeCloseTo(2, 9);
});
