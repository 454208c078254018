import fc from "fast-check";
import { expect, test } from "vitest";
import { adoptGraph, planWorkers } from "../../../src/study/network/workers.js";
import { runBatch } from "../../../src/study/run-batch.js";
import { networkStudy, runNetwork } from "./support.js";

const SMALL = { population: 3000, initial_exposed: 5 };
const batchOf = (replicates: number[], changes = {}) => ({
  ...{ scenario: 0, varied: [], values: new Float64Array(), series: ["I", "V"] },
  ...{ replicates: Uint32Array.from(replicates), byGroup: false, tolerateFailure: false },
  ...changes,
});

test.each([0, 1])("a useless vaccine averts exactly nothing (all-or-nothing %i)", async (mode) => {
  const scenarios = {
    none: {},
    mass: { coverage: 0.7 },
    ring: { ring_depth: 2 },
    rollout: { rollout_doses: 50, rollout_order: "best-connected" },
  };
  const set = { ...SMALL, efficacy: 0, all_or_nothing: mode, death_chance: 0.1 };
  const result = await runNetwork(set, { scenarios, replicates: 10 });
  for (const [index, { averted }] of result.comparisons.entries()) {
    expect(averted.infections).toMatchObject({ value: 0, low: 0, high: 0 });
    expect(averted.deaths).toMatchObject({ value: 0, low: 0, high: 0 });
    expect(averted.doses.value).toBeLessThan(-1000);
    expect(result.scenarios[index + 1].series.I).toEqual(result.scenarios[0].series.I);
  }
});

test("the days before a campaign are identical", async () => {
  const scenarios = { none: {}, late: { rollout_doses: 1000, rollout_start: 20, efficacy: 0.7 } };
  const [none, late] = (await runNetwork(SMALL, { scenarios, replicates: 10 })).scenarios;
  expect(late.series.infection.slice(0, 21)).toEqual(none.series.infection.slice(0, 21));
  expect(late.series.infection[21]).toBeLessThan(none.series.infection[21]);
});

test("at a steady beta, more coverage never adds a case in any replicate", async () => {
  const study = await networkStudy({ ...SMALL, beta: 0.02, efficacy: 0.6 }, { days: 1000 });
  const values = Float64Array.from({ length: 30 }, (_, step) => step / 100);
  for (const replicate of [0, 1, 2]) {
    const batch = batchOf(Array(30).fill(replicate), { varied: ["coverage"], values });
    const { outcomes } = runBatch(study, batch);
    const cases = [...outcomes].filter((_, index) => index % study.outcomes.length === 0);
    expect(cases).toEqual(cases.toSorted((a, b) => b - a));
    expect(cases[29]).toBeLessThan(cases[0]);
  }
});

test("a run does not depend on those before it, nor on who built its graph", async () => {
  const set = { ...SMALL, coverage: 0.2, efficacy: 0.5, ring_depth: 2, dose_limit: 80 };
  const [main, worker] = [await networkStudy(set), await networkStudy(set)];
  const together = runBatch(main, batchOf([0, 1, 2])).series;
  const { graph } = planWorkers(main, batchOf([2]));
  expect(graph!.graph.contacts.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(planWorkers(main, batchOf([0])).graph!.graph).toBe(graph!.graph);
  adoptGraph(worker, structuredClone(graph!));
  expect(runBatch(worker, batchOf([2])).series).toEqual(together.slice((2 * together.length) / 3));
});

test("a replicate's own graph is the same whatever it overwrites", async () => {
  const set = { ...SMALL, new_graphs: 1 };
  const together = runBatch(await networkStudy(set), batchOf([0, 1])).outcomes;
  const alone = runBatch(await networkStudy(set), batchOf([1])).outcomes;
  expect(alone).toEqual(together.slice(alone.length));
  expect(alone.at(-1), "R0").not.toBe(together[alone.length - 1]);
});

test("no graph is shared where each run has its own", async () => {
  const varied = batchOf([0], { varied: ["mean_degree"], values: Float64Array.of(4) });
  expect(planWorkers(await networkStudy(SMALL), varied).graph).toBeUndefined();
  const fresh = await networkStudy({ ...SMALL, new_graphs: 1 });
  expect(planWorkers(fresh, batchOf([0])).graph).toBeUndefined();
});

test("people are conserved under any options", async () => {
  const share = fc.nat(10).map((tenths) => tenths / 10);
  const options = fc.record({
    ...{ beta: share, coverage: share, efficacy: share, death_chance: share },
    ...{ tracing_success: share, all_or_nothing: fc.nat(1), exposed_transmit: fc.nat(1) },
    ...{ ring_depth: fc.nat(2), ring_delay: fc.nat(4), protection_delay: fc.nat(4) },
    ...{ rollout_doses: fc.nat(9), dose_limit: fc.nat(20), initial_exposed: fc.nat(60) },
    latent_min: fc.nat(2),
    infectious_shape: fc.constantFrom("uniform", "geometric", "gamma"),
    graph: fc.constantFrom("erdos-renyi", "barabasi-albert", "watts-strogatz"),
  });
  await fc.assert(
    fc.asyncProperty(options, fc.integer({ min: 1, max: 40 }), async (set, days) => {
      const { series } = (await runNetwork({ ...set, population: 60 }, { days })).scenarios[0];
      for (let day = 0; day <= days; day++) {
        const people = [..."SVEIRD"].map((name) => series[name][day]);
        expect(Math.min(...people)).toBeGreaterThanOrEqual(0);
        expect(people.reduce((a, b) => a + b)).toBe(60);
        expect(series.vaccination[day]).toBeLessThanOrEqual(set.dose_limit);
      }
    }),
    { seed: 1, numRuns: 50 },
  );
});
