import { expect, test } from "vitest";
import { loadStudy, type Target } from "../../../src/data/load-study.js";
import type { Overrides } from "../../../src/model/study.js";
import { runStudy } from "../../../src/study/run-study.js";

const campaign = (people: number) => ({
  text: `model: rollout
groups: { names: [0-59, 60+], sizes: [${0.75 * people}, ${0.25 * people}], contacts: [[10, 1], [3, 4]] }
days: 150
set: { r0: 2, waning_rate: 1/200, mask_share: { linear: { 20: 0, 60: 0.3 } } }
vaccines:
  two:
    doses: [{ efficacy: 50%, days_to_protect: 10 }, { efficacy: 90%, gap_days: 21 }]
    waning_days: 150
  one: { doses: [{ efficacy: { infection: 70%, death: 50% } }], all_or_nothing: true }
campaign:
  { start: 5, doses_per_day: 1%, uptake: 80%, priority: [60+], vaccines: { two: 60%, one: 40% } }`,
});

async function outcomesOf(target: Target, overrides: Overrides) {
  const { scenarios } = await runStudy(await loadStudy(target, overrides), { series: [] });
  return scenarios.flatMap(({ outcomes }) => Object.entries(outcomes));
}

const STIFF = {
  text: `compartments: { A: 1e10, B: 0, C: 0 }
flows: { slow: { from: A, to: B, rate: 0.01 * A }, fast: { from: B, to: C, rate: 1e6 * B } }
outcomes: { arrived: final(C) }
days: 20`,
};

test.each<[string, Target]>([
  ["certificates", { model: "certificates", set: { population: 1e10 } }],
  ["sir", { model: "sir", set: { population: 1e10, initial_infectious: 1e7 } }],
  ["a campaign of two vaccines", campaign(1e11)],
  ["a stiff model", STIFF],
])("%s: among billions, steps come within 3 in 1,000 of the equations", async (_, target) => {
  const solved = await outcomesOf(target, {});
  const stepped = await outcomesOf(target, { engine: "stochastic", replicates: 2, seed: 1 });
  for (const [index, [name, { value }]] of solved.entries())
    expect(Math.abs(stepped[index][1].value / value - 1), name).toBeLessThan(0.003);
});

test("in a small town, steps and events agree on a campaign of two vaccines", async () => {
  const run = (engine: "stochastic" | "exact") =>
    outcomesOf(campaign(1000), { engine, replicates: 80, seed: 1 });
  const [stepped, exact] = [await run("stochastic"), await run("exact")];
  for (const [index, [name, { value, sd = 0 }]] of exact.entries()) {
    const error = Math.hypot(sd, stepped[index][1].sd ?? 0) / Math.sqrt(80);
    expect(Math.abs(stepped[index][1].value - value), name).toBeLessThanOrEqual(4 * error);
  }
});
