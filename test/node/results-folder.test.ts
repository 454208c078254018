import { createHash } from "node:crypto";
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { VERSION } from "../../src/model/package.generated.js";
import { scratchFolder, vaxsim } from "../support/cli.js";
import {
  expectUnbroken,
  FILES,
  INTERFERE,
  OUT,
  SAVED_SWEEP,
  STUDY,
  SWEEP,
  unbroken,
  UNSEEDED,
} from "../support/long-study.js";
import { resultsIn } from "../support/running.js";

const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");
const read = (...path: string[]) => readFileSync(join(...path), "utf8");

test("the manifest has the version, seed, hashes, and a study that runs by itself", () => {
  const cwd = scratchFolder(FILES);
  vaxsim([...UNSEEDED, "--workers=2", "--out", OUT, "--format", "json"], { cwd });
  const manifest = JSON.parse(read(cwd, OUT, "manifest.json"));
  expect(manifest).toMatchObject({
    format: 1,
    vaxsim: VERSION,
    command: UNSEEDED,
    seed: manifest.study.seed,
    inputs: Object.entries(FILES).map(([name, text]) => ({ name, sha256: sha256(text) })),
  });
  const listed = manifest.files.map((file) => [file.name, file.sha256]);
  expect(resultsIn(join(cwd, OUT))).toMatchObject(Object.fromEntries(listed));
  expect(readdirSync(join(cwd, OUT))).toHaveLength(listed.length + 1);

  const elsewhere = scratchFolder({ "study.json": JSON.stringify(manifest.study) });
  const again = vaxsim(["sweep", "study.json", ...UNSEEDED.slice(2), "--format", "csv"], {
    cwd: elsewhere,
  });
  expect(again.stdout).toBe(read(cwd, OUT, "results.csv"));
});

test("another command replaces results only when asked, and never its input or the user's files", () => {
  const cwd = scratchFolder({ ...FILES, [`${OUT}/notes.txt`]: "mine" });
  expect(vaxsim(["run", STUDY, "--scenario", "plan 1", "--out", OUT], { cwd }).status).toBe(0);
  expect(existsSync(join(cwd, OUT, "outcomes.csv"))).toBe(true);
  expect(vaxsim(SAVED_SWEEP, { cwd }).stderr).toContain('holds the results of "vaxsim run');
  const reading = ["run", "from-results.yaml", "--out", OUT, "--overwrite"];
  const series = {
    file: `${OUT}/results.csv`,
    column: "value",
    date: "date",
    where: { variable: "I" },
    outside: "hold",
  };
  writeFileSync(join(cwd, reading[1]), JSON.stringify({ model: STUDY, set: { supply: series } }));
  const refused = vaxsim(reading, { cwd });
  expect(refused.stderr).toContain("results.csv: This input is one of the results");
  expect(refused.status).toBe(2);
  expect(vaxsim([...SAVED_SWEEP, "--overwrite"], { cwd }).stderr).toContain(
    "will be replaced: the command has changed",
  );
  expect(resultsIn(join(cwd, OUT))).toEqual({ ...unbroken().files, "notes.txt": sha256("mine") });
});

test("no file of the user's is overwritten, whatever its name", () => {
  const names = Object.keys(unbroken().files);
  for (const name of ["results.csv", "manifest.json", names.find((n) => n.endsWith(".svg"))!]) {
    const cwd = scratchFolder({ ...FILES, [`${OUT}/${name}`]: "{}" });
    const { status, stderr } = vaxsim([...SAVED_SWEEP, "--overwrite"], { cwd });
    expect(stderr).toContain(`${name}: vaxsim did not write this file`);
    expect(status).toBe(2);
    expect(resultsIn(join(cwd, OUT))).toEqual({ [name]: sha256("{}") });
  }
});

test("nor is a link, or a result that has been edited", () => {
  const cwd = scratchFolder(FILES);
  vaxsim(SAVED_SWEEP, { cwd });
  appendFileSync(join(cwd, OUT, "results.csv"), "my total,1\n");
  const before = resultsIn(join(cwd, OUT));
  expect(vaxsim(SAVED_SWEEP, { cwd }).status).toBe(2);
  expect(resultsIn(join(cwd, OUT))).toEqual(before);

  symlinkSync("supply.csv", join(cwd, "results.csv"));
  expect(vaxsim([...SWEEP, "--out", "."], { cwd }).status).toBe(2);
  expect(read(cwd, "results.csv")).toBe(FILES["supply.csv"]);
});

test("a kill while files are being replaced disowns neither the old nor the new", () => {
  const [old, counted] = [scratchFolder(FILES), scratchFolder()];
  vaxsim([...SAVED_SWEEP, "--days", "9"], { cwd: old });
  cpSync(old, counted, { recursive: true });
  vaxsim(SAVED_SWEEP, { cwd: counted, env: { ...INTERFERE, COUNT_IN: "count" } });
  let mixed = 0;
  for (let moment = Number(read(counted, "count")) - 9; mixed < 2; moment -= 5) {
    const cwd = scratchFolder();
    cpSync(old, cwd, { recursive: true });
    vaxsim(SAVED_SWEEP, { cwd, env: { ...INTERFERE, KILL_AT: `${moment}` } });
    expect(moment).toBeGreaterThan(0);
    if (!existsSync(join(cwd, OUT, "manifest.json"))) mixed++;
    expectUnbroken(cwd, vaxsim(SAVED_SWEEP, { cwd }));
  }
});

test("a command that is refused leaves no folder", () => {
  const cwd = scratchFolder();
  expect(vaxsim(["sweep", "sir", "--vary", "bta=1,2", "--out", OUT], { cwd }).status).toBe(2);
  expect(readdirSync(cwd)).toEqual([]);
});

test("a folder of a later format is left alone", () => {
  const cwd = scratchFolder({ "out/manifest.json": '{ "format": 2, "vaxsim": "9.0.0" }' });
  const { status, stderr } = vaxsim(["run", "sir", "--out", "out"], { cwd });
  expect(stderr).toContain("This is format 2, from vaxsim 9.0.0");
  expect(status).toBe(2);
});

test.each([
  ["--out file", "A file stands where this folder would be"],
  ["--out=", "name is empty"],
  ["--workers 0", "from 1 to 256"],
  ["--shard 0/2 --out x", "Shards count from 1"],
  ["--shard 3/2 --out x", "is not a shard"],
  ["--shard 1/2", "needs a folder"],
  ["--shard 1/2 --slurm 2 --out x", "one or the other"],
  ["--slurm 1001", "from 1 to 1"],
  ["--cpus-per-task 2", "--cpus-per-task: This is for Slurm jobs"],
])("%s is refused", (flags, cause) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "file"), "");
  const { status, stderr } = vaxsim(["run", "sir", ...flags.split(" ")], { cwd });
  expect(stderr).toContain(cause);
  expect(status).toBe(2);
});
