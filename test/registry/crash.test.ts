import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { randomLcg } from "d3-random";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Registry } from "../../src/registry/index.js";
import { PROJECT } from "../support/cli.js";
import { CLINIC, closing, dose, newClinic } from "./support.js";

const PROGRAM = join(PROJECT, `.cache/issuing-process-${process.pid}.mjs`);
const KILLS_A_REGISTRY = 5;

// One file starts several times faster than the packages' hundreds.
beforeAll(() => {
  buildSync({
    entryPoints: [join(PROJECT, "test/registry/issuing-process.ts")],
    outfile: PROGRAM,
    bundle: true,
    format: "esm",
    platform: "node",
    external: ["classic-level"],
    banner: {
      js: 'import { createRequire as make } from "node:module"; const require = make(import.meta.url);',
    },
  });
});
afterAll(() => rmSync(PROGRAM));

function startIssuing(dir: string, out: string, prefix: string) {
  const args = [PROGRAM, dir, out, CLINIC, prefix, JSON.stringify(dose(""))];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, lines: createInterface({ input: child.stdout }), closed: once(child, "close") };
}

/** Kills the process `share` of the way through a file, going by how long its last one took. */
async function filesAcknowledgedBeforeKill(
  dir: string,
  out: string,
  prefix: string,
  share: number,
) {
  const { child, lines, closed } = startIssuing(dir, out, prefix);
  const times: number[] = [];
  lines.on("line", (line) => {
    times.push(performance.now());
    if (line === "1") setTimeout(() => child.kill("SIGKILL"), share * (times[2] - times[1]));
  });
  expect((await closed)[1]).toBe("SIGKILL");
  return times.length - 1;
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])(
  `${KILLS_A_REGISTRY} kills during issuing lose nothing and double nothing (seed %i)`,
  async (seed) => {
    const random = randomLcg(seed / 11);
    const { home, dir, registry: fresh } = await newClinic();
    await fresh.close();
    let files = 0;
    for (let kill = 0; kill < KILLS_A_REGISTRY; kill++) {
      const out = join(home, `cards-${kill}`);
      // Squared, since the records are saved early in a file's turn.
      const acknowledged = await filesAcknowledgedBeforeKill(dir, out, `${kill}`, random() ** 2);
      const rowsOf = (file: number) =>
        [0, 1, 2].map((row) => ({ ...dose(""), person_id: `${kill}-${file}-${row}` }));
      const registry = closing(await Registry.open(dir));
      const audit = await registry.audit();
      expect(audit.problems).toEqual([]);

      // The file that was cut off is there whole or not at all, and no card left without its record.
      const saved = audit.records / 3 - files;
      expect([acknowledged, acknowledged + 1]).toContain(saved);
      expect(audit.writes).toBe(2 + files + saved);
      expect(readdirSync(out).length).toBeLessThanOrEqual(3 * saved);
      const everything = [...Array(acknowledged + 1).keys()].flatMap(rowsOf);
      expect(await registry.issue(CLINIC, everything, { out, images: false })).toMatchObject({
        already_recorded: 3 * saved,
        recorded: everything.length - 3 * saved,
      });
      files += acknowledged + 1;
      await registry.close();
    }
  },
);

test("a second process on the folder is refused, or waits for the first to end", async () => {
  const { home, dir, registry } = await newClinic();
  await expect(Registry.open(dir, { waitSeconds: 0 })).rejects.toThrow("Another process is using");
  await registry.close();
  const { child, lines } = startIssuing(dir, join(home, "cards"), "a");
  await once(lines, "line");
  await expect(Registry.open(dir, { waitSeconds: 0.2 })).rejects.toThrow(
    "Another process is using",
  );
  const waiting = Registry.open(dir);
  setTimeout(() => child.kill("SIGKILL"), 300);
  expect((await closing(await waiting).audit()).problems).toEqual([]);
});
