import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CLI, PROJECT, scratchFolder, vaxsim } from "../support/cli.js";
import {
  expectUnbroken,
  FILES,
  gate,
  INTERFERE,
  OUT,
  SAVED_SWEEP,
  STUDY,
  SWEEP,
  UNSEEDED,
} from "../support/long-study.js";
import { CHECKPOINTS, logOf, resultsIn, start } from "../support/running.js";

/** A folder in which a run was killed after two batches. */
async function killedEarly(args = SAVED_SWEEP) {
  const cwd = scratchFolder(FILES);
  const { env, reachedBy } = gate(cwd);
  const run = start(args, cwd, env);
  await reachedBy(1);
  run.child.kill("SIGKILL");
  return { cwd, ...(await run.result) };
}

test("kills at 20 seeded moments all resume to the same bytes", { timeout: 600_000 }, async () => {
  const counted = scratchFolder(FILES);
  vaxsim(SAVED_SWEEP, { cwd: counted, env: { ...INTERFERE, COUNT_IN: "count" } });
  const changes = Number(readFileSync(join(counted, "count"), "utf8"));
  const everyMoment = Array.from({ length: changes }, (_, index) => index + 1);
  const [moments] = fc.sample(fc.shuffledSubarray(everyMoment, { minLength: 20, maxLength: 20 }), {
    seed: 8,
    numRuns: 1,
  });
  let resumed = 0;
  const killAndResume = async () => {
    for (let moment; (moment = moments.pop());) {
      const cwd = scratchFolder(FILES);
      const killed = await start(SAVED_SWEEP, cwd, { ...INTERFERE, KILL_AT: `${moment}` }).result;
      expect(killed.status, `moment ${moment}`).toBeNull();
      const again = await start(SAVED_SWEEP, cwd).result;
      expectUnbroken(cwd, again);
      if (again.stderr.includes("Resuming")) resumed++;
    }
  };
  await Promise.all([killAndResume(), killAndResume()]);
  expect(resumed).toBeGreaterThan(10);
});

test("Ctrl-C keeps what was done, for any number of workers", async () => {
  const cwd = scratchFolder(FILES);
  const { env, reachedBy, open } = gate(cwd);
  const run = start(SAVED_SWEEP, cwd, env);
  await reachedBy(1);
  run.child.kill("SIGINT");
  open();
  expect((await run.result).status).toBe(130);
  expect(resultsIn(join(cwd, OUT))).toEqual({});
  const again = vaxsim([...SAVED_SWEEP, "--workers", "3"], { cwd });
  expect(again.stderr).toContain("Resuming");
  expectUnbroken(cwd, again);
});

test.skipIf(process.platform === "win32").each([
  ["a batch", 2, /Resuming: [1-9] batch/],
  ["a result file", 16, /Resuming: 12 batches/],
])(
  "a disk that fills within %s is reported, and the run goes on later",
  (_, kilobytes, resuming) => {
    const cwd = scratchFolder(FILES);
    const limited = ["-c", `ulimit -f ${2 * kilobytes}; exec "$@"`, "sh", process.execPath, CLI];
    const full = spawnSync("sh", [...limited, ...SAVED_SWEEP], { cwd, encoding: "utf8" });
    expect(full.stderr).toContain("There is no room left");
    expect(full.status).toBe(1);
    expect(resultsIn(join(cwd, OUT))).toEqual({});
    const again = vaxsim(SAVED_SWEEP, { cwd });
    expect(again.stderr).toMatch(resuming);
    expectUnbroken(cwd, again);
  },
);

test("only the batches that are missing or damaged are computed", async () => {
  const { cwd } = await killedEarly();
  const log = readFileSync(logOf(join(cwd, OUT)));
  log[100] ^= 1;
  writeFileSync(logOf(join(cwd, OUT)), log);
  const { env, reachedBy, open } = gate(cwd);
  const run = start(SAVED_SWEEP, cwd, env);
  await reachedBy(2);
  const [first, second, ...added] = [0, 1, 2, 3].map((at) =>
    readFileSync(logOf(join(cwd, OUT))).subarray(
      (at * log.length) / 2,
      ((at + 1) * log.length) / 2,
    ),
  );
  first[100] ^= 1;
  expect(added.map((batch) => [batch.equals(first), batch.equals(second)])).toEqual([
    [true, false],
    [false, false],
  ]);
  open();
  expect((await run.result).stderr).toContain("Resuming: 1 batch is");
  expectUnbroken(cwd, await run.result);
});

test("a run without a seed goes on with the seed that it chose", async () => {
  const { cwd, stderr } = await killedEarly([...UNSEEDED, "--out", OUT]);
  const [, seed] = /--seed (\d+)/.exec(stderr)!;
  const again = vaxsim([...UNSEEDED, "--out", OUT, "--format", "csv"], { cwd });
  expect(again.stderr).toContain("Resuming: 2 batches");
  expect(again.stdout).toBe(
    vaxsim([...UNSEEDED, "--seed", seed, "--format", "csv"], { cwd }).stdout,
  );
});

test("every change is noticed, and unfinished work is discarded only when asked", async () => {
  const { cwd } = await killedEarly();
  const saved = readFileSync(logOf(join(cwd, OUT)));
  const expectRefusal = (args: string[], cause: string) => {
    const { status, stderr } = vaxsim([...args, "--out", OUT], { cwd });
    expect(stderr).toContain(cause);
    expect(status).toBe(2);
  };
  const withEdit = (name: string, from: string, to: string, cause: string) => {
    const text = readFileSync(join(cwd, name), "utf8");
    writeFileSync(join(cwd, name), text.replace(from, to));
    expectRefusal(SWEEP, cause);
    writeFileSync(join(cwd, name), text);
  };
  expectRefusal([...SWEEP, "--days", "19"], "the study has changed");
  expectRefusal([...UNSEEDED, "--seed", "8"], "the seed was 7");
  expectRefusal(
    ["sweep", STUDY, "--vary", "beta=0.2:0.8:8", "--seed", "7"],
    "the command has changed",
  );
  withEdit(STUDY, "990", "991", `${STUDY} has changed`);
  withEdit("supply.csv", ",2\n", ",3\n", "supply.csv has changed");
  withEdit(
    join(OUT, CHECKPOINTS, "plan.json"),
    '"vaxsim": "',
    '"vaxsim": "0.0.0-',
    "vaxsim was 0.0.0-",
  );
  expect(readFileSync(logOf(join(cwd, OUT)))).toEqual(saved);

  const changed = [...SWEEP, "--days", "19"];
  expectUnbroken(cwd, vaxsim([...changed, "--out", OUT, "--overwrite"], { cwd }), changed);
});

test("batches from another build of the same version are not used", async () => {
  const { cwd } = await killedEarly();
  const other = scratchFolder({ "package.json": '{ "type": "module" }' });
  cpSync(join(PROJECT, "dist"), other, { recursive: true });
  symlinkSync(join(PROJECT, "node_modules"), join(other, "node_modules"), "junction");
  appendFileSync(join(other, "worker.js"), "// A solver was mended.\n");
  const again = spawnSync(process.execPath, [join(other, "cli.js"), ...SAVED_SWEEP], {
    cwd,
    encoding: "utf8",
  });
  expect(again.stderr).not.toContain("Resuming");
  expectUnbroken(cwd, again);
});

test("two runs cannot write to one folder", async () => {
  const cwd = scratchFolder(FILES);
  const { env, reachedBy, open } = gate(cwd);
  const first = start(SAVED_SWEEP, cwd, env);
  await reachedBy(1);
  for (const more of [[], ["--days", "9", "--overwrite"], ["--shard", "1/2"]]) {
    const second = vaxsim([...SAVED_SWEEP, ...more], { cwd });
    expect(second.stderr).toContain(
      `Another run is writing to this folder (process ${first.child.pid}`,
    );
    expect(second.status).toBe(2);
  }
  open();
  expectUnbroken(cwd, await first.result);
});

test("a model that failed can be mended and run again in its folder", () => {
  const cwd = scratchFolder({
    ...FILES,
    [STUDY]: FILES[STUDY].replace("doses *", "sqrt(0.05 - doses) *"),
  });
  expect(vaxsim(SAVED_SWEEP, { cwd }).status).toBe(1);
  writeFileSync(join(cwd, STUDY), FILES[STUDY]);
  expectUnbroken(cwd, vaxsim(SAVED_SWEEP, { cwd }));
});
