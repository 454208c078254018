import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder, vaxsim } from "../support/cli.js";
import {
  expectUnbroken,
  FILES,
  gate,
  OUT,
  SAVED_SWEEP,
  STUDY,
  SWEEP,
  UNSEEDED,
} from "../support/long-study.js";
import { CHECKPOINTS, logOf, sizeOf, start } from "../support/running.js";

/** Starts them all at once, as a scheduler would. */
async function runShards(cwd: string, args: string[], ...shards: string[]) {
  const runs = shards.map((shard) => start([...args, "--out", OUT, "--shard", shard], cwd).result);
  for (const { status, stdout, stderr } of await Promise.all(runs)) {
    expect(status, stderr).toBe(0);
    expect(stdout).toBe("");
  }
}

function expectRefusal(cwd: string, cause: string) {
  const { status, stderr } = vaxsim(["merge", OUT], { cwd });
  expect(stderr).toContain(cause);
  expect(status).toBe(2);
}

test("a missing or unfinished shard is named, and the merge needs only the folder", async () => {
  const cwd = scratchFolder(FILES);
  expectRefusal(cwd, "No saved batches are here");
  await runShards(cwd, SWEEP, "2/4");
  const { env, reachedBy } = gate(cwd);
  const killed = start([...SAVED_SWEEP, "--shard", "3/4"], cwd, env);
  await reachedBy(1);
  expect(vaxsim([...SAVED_SWEEP, "--shard", "3/4"], { cwd }).stderr).toContain("Another run");
  killed.child.kill("SIGKILL");
  await killed.result;
  expectRefusal(cwd, "Shards 1/4, 4/4 are missing. Shard 3/4 is unfinished.");

  await runShards(cwd, SWEEP, "1/4", "3/4", "4/4");
  const sizes = [1, 2, 3, 4].map((shard) => sizeOf(logOf(join(cwd, OUT), `shard-${shard}-of-4`)));
  expect(new Set(sizes).size).toBe(1);
  for (const name of Object.keys(FILES)) rmSync(join(cwd, name));
  const merged = vaxsim(["merge", OUT], { cwd });
  expectUnbroken(cwd, merged);
  expect(merged.stderr).not.toContain("again");
  const csv = vaxsim(["merge", OUT, "--format", "csv"], { cwd }).stdout;
  expect(csv).toBe(readFileSync(join(cwd, OUT, "results.csv"), "utf8"));
});

test.each([
  ["run", STUDY, "--seed", "7", "--scenario", "plan 1", "--scenario=plan 2"],
  [
    "sensitivity",
    STUDY,
    "--seed",
    "7",
    "--scenario",
    "plan 1",
    "--vary",
    "beta=0.2:0.8",
    "--vary",
    "doses=0:0.1",
    "--outcome",
    "cases",
    "--samples",
    "1024",
  ],
])("shards of %s merge to the same bytes", async (...args) => {
  const cwd = scratchFolder(FILES);
  await runShards(cwd, args, "1/3", "2/3", "3/3");
  const merged = vaxsim(["merge", OUT], { cwd });
  expectUnbroken(cwd, merged, args);
  expect(merged.stderr).not.toContain("damaged or missing");
});

test("the merge computes a damaged batch again, and refuses a damaged study", async () => {
  const cwd = scratchFolder(FILES);
  await runShards(cwd, SWEEP, "1/2", "2/2");
  const log = logOf(join(cwd, OUT), "shard-2-of-2");
  truncateSync(log, sizeOf(log) - 1);
  const merged = vaxsim(["merge", OUT], { cwd });
  expect(merged.stderr).toContain("Computing 1 of 12 batches again");
  expectUnbroken(cwd, merged);

  const study = join(cwd, OUT, CHECKPOINTS, "study.json");
  writeFileSync(study, readFileSync(study, "utf8").replace("990", "991"));
  expectRefusal(cwd, "The saved study is missing or damaged");
});

test("shards that start together without a seed agree on one", async () => {
  const cwd = scratchFolder(FILES);
  await runShards(cwd, UNSEEDED, "1/3", "2/3", "3/3");
  const { stdout, stderr } = vaxsim(["merge", OUT, "--format", "csv"], { cwd });
  expect(stderr).not.toContain("damaged or missing");
  const [, seed] = /--seed (\d+)/.exec(stderr)!;
  expect(stdout).toBe(vaxsim([...UNSEEDED, "--seed", seed, "--format", "csv"], { cwd }).stdout);
});

test("shards from other machines can be copied together, unless their seeds differ", async () => {
  const [here, there, other] = [0, 1, 2].map(() => scratchFolder(FILES));
  await runShards(here, SWEEP, "1/2");
  await runShards(there, SWEEP, "2/2");
  await runShards(other, [...UNSEEDED, "--seed", "8"], "2/2");
  cpSync(join(other, OUT), join(here, OUT), { recursive: true });
  expectRefusal(here, "Shard 1/2 is from a different study or seed");
  cpSync(join(there, OUT), join(here, OUT), { recursive: true });
  expectUnbroken(here, vaxsim(["merge", OUT], { cwd: here }));
});

test("a search cannot be divided, and says so", () => {
  const args = ["optimize", "rollout", "--minimize", "deaths", "--shard", "1/2", "--out", OUT];
  const { status, stderr } = vaxsim(args, { cwd: scratchFolder() });
  expect(stderr).toContain("cannot be divided in advance");
  expect(status).toBe(2);
});
