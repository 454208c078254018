// The analyses on engines that move whole people at random.
import { expect, test } from "vitest";
import { fit } from "../../src/analysis/fit/fit.js";
import { sensitivity } from "../../src/analysis/sensitivity/sensitivity.js";
import { threshold } from "../../src/analysis/threshold/threshold.js";
import { loadStudy } from "../../src/data/load-study.js";
import type { StudyFile } from "../../src/model/schema/study-file.js";
import { runStudy } from "../../src/study/run-study.js";

/** Each of 20 people has left by day 1 with chance 1 − exp(−rate × pace). */
const leaving = (engine: "stochastic" | "exact", replicates: number) =>
  loadStudy({
    parameters: { rate: 1, pace: 1 },
    compartments: { X: 20 },
    flows: { exit: { from: "X", rate: "rate * pace * X" } },
    outcomes: { left: "final(X)" },
    ...{ days: 1, engine, replicates, seed: 1 },
  });

test.each(["stochastic", "exact"] as const)(
  "%s: the rate at which all leave with probability 0.8",
  async (engine) => {
    const options = {
      find: { name: "rate", low: 1, high: 10 },
      goal: "left <= 0",
      probability: 0.8,
    };
    const [{ value, low, high }] = (await threshold(await leaving(engine, 1000), options)).results;
    const exact = -Math.log(1 - 0.8 ** (1 / 20));
    expect([low! < exact, exact < high!]).toEqual([true, true]);
    expect(Math.abs(value! - exact)).toBeLessThan(0.25);
    expect(high! - low!).toBeLessThan(0.6);
  },
);

test("exact: two parameters that act alike matter alike", async () => {
  const vary = ["rate", "pace"].map((name) => ({ name, low: 0.5, high: 1.5 }));
  const { indices } = await sensitivity(await leaving("exact", 100), { vary, samples: 128 });
  for (const { total } of Object.values(indices)) expect(total.value).toBeCloseTo(0.5, 1);
});

test.each<[string, StudyFile, number, [number, number]]>([
  [
    "stochastic",
    { model: "sir", engine: "stochastic", set: { population: 2000, initial_infectious: 20 } },
    0.5,
    [0.1, 2],
  ],
  [
    "network",
    { model: "network", set: { population: 1000, initial_exposed: 20 } },
    0.03,
    [0.005, 0.2],
  ],
])("%s: a fit to one outbreak finds its beta", async (_, model, beta, range) => {
  const one = await loadStudy({ ...model, days: 40 }, { set: { beta }, replicates: 1, seed: 99 });
  const { I } = (await runStudy(one, { series: ["I"] })).scenarios[0].series;
  const file = { ...model, observed: [{ series: "I", daily: I }], fit: { free: { beta: range } } };
  const study = await loadStudy(file, { replicates: 30, seed: 1 });
  const { value, low, high } = (await fit(study, { starts: 2, draws: 200 })).parameters.beta;
  expect([low < beta, beta < high]).toEqual([true, true]);
  expect((high - low) / value).toBeLessThan(0.4);
});

test("a fit warns when many runs die out", async () => {
  const study = await loadStudy({
    model: "sir",
    set: { population: 200, initial_infectious: 1 },
    observed: [{ series: "I", daily: [1, 1, 2, 2, 4, 5, 7, 9, 12, 16, 20, 25, 30, 35, 40, 44] }],
    fit: { free: { beta: [0.2, 1] } },
    ...{ engine: "exact", replicates: 50, seed: 1 },
  });
  const { warnings } = await fit(study, { starts: 2, draws: 40 });
  expect(warnings).toContainEqual(expect.stringContaining("of the runs die out"));
});
