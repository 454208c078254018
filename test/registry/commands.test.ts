import { execFile } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { qrDigits } from "../../src/registry/cards/text.js";
import { auditMirror, Registry, Verifier } from "../../src/registry/index.js";
import { PROJECT, scratchFolder, vaxsim } from "../support/cli.js";
import { startAnvil, testWithAnvil } from "./anvil.js";
import { CLINIC, closing, csvOf, daysAgo, dose, newClinic } from "./support.js";

function runIn(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = vaxsim(["registry", ...args, "--format", "json"], { cwd });
  return { status, stderr, ...(stdout && JSON.parse(stdout)) };
}

test("a registry is made, issues, holds and verifies from the command line", () => {
  const home = scratchFolder({
    "doses.csv": csvOf([dose("1"), dose("2")]),
    "bad.csv": csvOf([dose("3", { vaccine_cvx: "1" })]),
  });
  const run = (...args: string[]) => runIn(home, ...args);
  expect(run("status")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("registry init"),
  });
  expect(run("init")).toMatchObject({ status: 0, format: 1, network: "embedded" });
  expect(run("issuer", "add", "--name", "Town", "--url", CLINIC)).toMatchObject({ admitted: true });
  const issue = (file: string) => run("issue", file, "--issuer", CLINIC, "--out", "cards");
  expect(issue("bad.csv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("bad.csv:2"),
  });
  expect(issue("doses.csv")).toMatchObject({ status: 0, recorded: 2, cards: 2, pending: 0 });
  expect(run("verify", "cards/1.png")).toMatchObject({ status: 0, authentic: true, valid: true });
  run("hold", "--issuer", CLINIC, "--person", "2", "--until", daysAgo(-5), "--out", "cards");
  const held = (day: string) => run("verify", "cards/2.smart-health-card", "--at", day);
  expect(held(daysAgo(-4))).toMatchObject({ status: 1, authentic: true, reason: "not-yet-valid" });
  expect(held(daysAgo(-5))).toMatchObject({ status: 0, reason: "valid" });
  expect(run("snapshot", "--out", "doses.csv").stderr).toContain("is in the way");
});

test("offline, the command remembers the key and the newest snapshot", async () => {
  const { home, registry, issue } = await newClinic();
  const [card] = await issue(dose("1"));
  const { text, authority } = await registry.snapshot();
  writeFileSync(join(home, "old.jws"), text);
  await registry.revoke(CLINIC, "1");
  writeFileSync(join(home, "new.jws"), (await registry.snapshot()).text);
  const check = (written: string, snapshot: string, ...more: string[]) =>
    runIn(home, "verify", written, "--dir", "door", "--snapshot", snapshot, ...more);
  expect(check(card, "old.jws")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--authority"),
  });
  expect(check(card, "old.jws", "--authority", authority)).toMatchObject({
    status: 0,
    valid: true,
  });
  expect(check(`shc:/${qrDigits(card)}`, "new.jws")).toMatchObject({
    status: 1,
    reason: "revoked",
  });
  expect(check(card, "old.jws")).toMatchObject({
    status: 1,
    valid: false,
    reason: "snapshot-older",
  });
});

test("the demo shows each outcome, and leaves a mirror that audits", () => {
  const home = scratchFolder();
  const { steps } = runIn(home, "demo", "--dir", "demo");
  expect(steps.flatMap(({ result }: { result?: string }) => result ?? []).join(" ")).toBe(
    "unfinished-course valid bad-signature vaccination-expired revoked valid valid revoked passed",
  );
  expect(runIn(home, "audit", "--dir", "demo/mirror")).toMatchObject({ status: 0, writes: 8 });
});

test("the drill's share follows from the plan, and its deaths are the model's", () => {
  const drill = (flags: string) =>
    runIn(scratchFolder(), "drill", "--cards", "20", ...flags.split(" "));
  const leaky = drill(
    "--mix forged=1,altered=1,expired=2,revoked=2,borrowed=4 --id-check 25% --snapshot-age 48",
  );
  expect(leaky.caught).toBeCloseTo(0.4 + 0.2 * (1 - 2 / 10) + 0.4 * 0.25, 12);
  expect([leaky.honest.turned_away, leaky.kinds.borrowed.reasons]).toEqual([
    0,
    { "id-mismatch": 5 },
  ]);
  const deaths = (share: number) => {
    const flags = `--scenario unverified --set false_claims_caught=${share} --format json`;
    return JSON.parse(vaxsim(["run", "certificates", ...flags.split(" ")]).stdout).scenarios[0]
      .outcomes.deaths.value;
  };
  expect(leaky.deaths_averted).toBeCloseTo(deaths(0) - deaths(0.66), 1);
  const perfect = drill("--id-check 1 --snapshot-age 0 --concealment-caught 1");
  expect([perfect.caught, Math.round(perfect.deaths_averted)]).toEqual([1, 45_704]);
});

test("simulating loads nothing of the registry", () => {
  const hooks = `export function resolve(name, context, next) {
    if (/^(viem|jose|classic-level|solc|@ethereumjs)/.test(name)) throw new Error("loaded " + name);
    return next(name, context);
  }`;
  const home = scratchFolder({
    "hooks.mjs": hooks,
    "watch.mjs": `import { register } from "node:module"; register("./hooks.mjs", import.meta.url);`,
  });
  const options = { cwd: home, env: { NODE_OPTIONS: "--import ./watch.mjs" } };
  expect(vaxsim(["run", "sir"], options).status).toBe(0);
  expect(vaxsim(["registry", "init"], options).stderr).toContain("loaded ");
});

testWithAnvil("a stranger mirrors a network, and a stopped node gives a warning", async () => {
  const node = await startAnvil();
  const { home, registry, issue } = await newClinic({ rpc: node.rpc });
  await issue(dose("1"));
  const { contract, head } = await registry.status();
  await registry.close();
  // Not `vaxsim()`, which would block the relay in this process.
  const run = (...args: string[]) =>
    new Promise<string>((resolve) => {
      const all = [join(PROJECT, "dist/cli.js"), "registry", ...args];
      execFile(process.execPath, all, { cwd: home }, (error, out, err) =>
        resolve(`${error?.code ?? 0} ${out}${err}`),
      );
    });
  expect(await run("mirror", "--rpc", node.rpc, "--contract", contract, "--out", "copy")).toContain(
    head,
  );
  await node.stop();
  expect(await run("revoke", "--issuer", CLINIC, "--person", "1")).toMatch(
    /^0 .*not yet on the ledger: 1 write/s,
  );
  expect(await run("status")).toMatch(/^1 /);
});

test("a saved registry, mirror, snapshot, receipt and card of format 1 still open", async () => {
  const dir = scratchFolder();
  cpSync(join(PROJECT, "test/saved/registry-1"), dir, { recursive: true });
  const read = (name: string) => readFileSync(join(dir, name), "utf8");
  const now = () => new Date("2024-10-02");
  const registry = closing(await Registry.open(dir, { now, passphrase: "made up" }));
  const [card, receipt] = [read("made-up-0.smart-health-card"), JSON.parse(read("receipt.json"))];
  const { authority, head } = await registry.status();
  expect(await registry.audit({ receipt })).toMatchObject({ passed: true, records: 2, erased: 1 });
  expect(await auditMirror(join(dir, "mirror"), { receipt })).toMatchObject({ passed: true, head });
  const verifier = new Verifier({ authority, now });
  await verifier.load(read("snapshot.jws"));
  expect(await verifier.verify(card)).toMatchObject({
    valid: true,
    holder: { name: "Amara Made-Up 0" },
  });
  await registry.revoke(CLINIC, "made-up-0");
  await registry.issue(CLINIC, [dose("new", { dose_date: "2024-10-01" })]);
  expect((await registry.verify(card)).reason).toBe("revoked");
  expect((await registry.audit({ head })).problems).toEqual([]);
});
