import { expect, test } from "vitest";
import { reproduce } from "../../src/cli/papers/network.js";
import { PUBLISHED } from "../../src/cli/papers/network/published.js";
import { loadStudy } from "../../src/data/load-study.js";
import { inThread } from "../../src/study/in-thread.js";
import { runOne } from "../engines/network/support.js";
import { referenceRows } from "../support/reference.js";

test("holds the paper's tables as printed", () => {
  const printed = referenceRows("network-published");
  expect(
    PUBLISHED.map((row) => [row.coverage, row.trigger, row.peak, row.vaccinated ?? 0]),
  ).toEqual(
    printed.map((row) => [
      row.coverage,
      row.ring_trigger,
      row.peak_monthly_infectious_percent,
      row.vaccinated_percent,
    ]),
  );
  expect(PUBLISHED.slice(1).map((row) => row.efficacy)).toEqual(
    printed.slice(1).map((row) => row.efficacy),
  );
});

test("runs every scenario in one job, and its figures are those of a plain run", async () => {
  let jobs = 0;
  const executor = { execute: (job, signal) => (jobs++, inThread.execute(job, signal)) };
  const { checks } = await reproduce(
    (overrides) => loadStudy("network", overrides),
    { quick: true, replicates: 2, seed: 5 },
    { executor },
  );
  expect([jobs, checks.length]).toEqual([1, 57]);
  expect(checks.filter(({ agrees, reason }) => !agrees && !reason)).toEqual([]);

  const set = { population: 1e5, ring_depth: 1, ring_trigger: 0.03, efficacy: 0.8 };
  const { series, outcomes } = await runOne(set, { replicates: 2, seed: 5 });
  const months = Array(13).fill(0);
  series.I.forEach((people, day) => (months[Math.floor(day / 30)] += people / 30 / 1000));
  const [peak, vaccinated] = checks.filter(({ name }) => name === "rings from 3%, efficacy 80%");
  expect(peak.computed).toBeGreaterThan(1);
  expect(peak.computed).toBeCloseTo(Math.max(...months), 9);
  expect(vaccinated.computed).toBeCloseTo(outcomes.doses.value / 1000, 9);
});
