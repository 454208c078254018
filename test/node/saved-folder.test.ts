// test/saved/results-folder is format 1 as vaxsim 0.1.0 wrote it, less its charts and report.
// It holds two shards and their merge, of a sweep of X(1) = 1000 exp(-rate).
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readBatch, scanLog } from "../../src/node/results/batch-log.js";
import { readManifest } from "../../src/node/results/manifest.js";
import { requirePlan } from "../../src/node/results/plan.js";
import { checkShardsFinished } from "../../src/node/results/shards.js";
import { PROJECT, scratchFolder, vaxsim } from "../support/cli.js";
import { logOf } from "../support/running.js";

const SAVED = join(PROJECT, "test/saved/results-folder");

test("its plan, shards and batches are read", () => {
  const plan = requirePlan(SAVED);
  expect(plan.command).toEqual(["sweep", "decay.yaml", "--vary", "rate=1,2"]);
  checkShardsFinished(SAVED, plan);
  const values = ["shard-1-of-2", "shard-2-of-2"].flatMap((name) => {
    const log = logOf(SAVED, name);
    return [...scanLog(log).positions].flatMap(([key, at]) => [
      ...readBatch(log, at, key)!.outcomes,
    ]);
  });
  const exact = [1000, 500].flatMap((first) => [1, 2].map((rate) => first * Math.exp(-rate)));
  expect(values).toEqual(exact.map((value) => expect.closeTo(value, 2)));
});

test("its manifest's study runs, and its files are known as vaxsim's own", () => {
  const cwd = scratchFolder();
  cpSync(SAVED, join(cwd, "out"), { recursive: true });
  writeFileSync(join(cwd, "study.json"), JSON.stringify(readManifest(SAVED)!.study));
  const args = ["sweep", "study.json", "--vary", "rate=3", "--out", "out", "--format", "csv"];
  const { status, stdout, stderr } = vaxsim(args, { cwd });
  expect(status, stderr).toBe(0);
  expect(Number(stdout.split("\n")[1].split(",")[2])).toBeCloseTo(1000 * Math.exp(-3), 2);
  expect(readFileSync(join(cwd, "out/results.csv"), "utf8")).toBe(stdout);
});
