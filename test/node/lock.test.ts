import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SILENCE_MINUTES, tryLock, type Lock } from "../../src/node/results/lock.js";
import { scratchFolder } from "../support/cli.js";

const take = (folder: string, role: string) => tryLock(folder, { role, tag: "t" }, () => true);

test("a lock holds until it is released", () => {
  const folder = scratchFolder();
  const first = take(folder, "first") as Lock;
  expect(take(folder, "second")).toMatchObject({ role: "first", pid: process.pid });
  first.release();
  (take(folder, "second") as Lock).release();
  expect(readdirSync(folder)).toEqual([]);
});

test("a process on another machine holds it until its heartbeat has stopped", () => {
  const name = "local,t,node7,4242,elsewhere,started";
  const folder = scratchFolder({ [name]: "" });
  expect(take(folder, "mine")).toMatchObject({ host: "node7", pid: 4242 });
  const past = Date.now() / 1000 - 60 * SILENCE_MINUTES - 5;
  utimesSync(join(folder, name), past, past);
  (take(folder, "mine") as Lock).release();
  expect(readdirSync(folder)).toEqual([]);
});

test.runIf(process.platform === "linux")("a later process with the same number does not", () => {
  const folder = scratchFolder();
  const first = take(folder, "first") as Lock;
  const [name] = readdirSync(folder);
  first.release();
  writeFileSync(join(folder, name.replace(/[^,]+$/, "earlier")), "");
  (take(folder, "second") as Lock).release();
  expect(readdirSync(folder)).toEqual([]);
});
