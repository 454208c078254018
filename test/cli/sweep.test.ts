import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, it } from "vitest";
import { CLI, vaxsim } from "../support/cli.js";
import { expectRelative, referenceRows } from "../support/reference.js";

const sweep = (line: string) => vaxsim(["sweep", ...line.split(" ")]);
const GRID = "seird-v --vary coverage=0,50% --vary published_cross_term=0,1";

/** Starts a sweep that would take minutes, and waits for its first rows. */
async function startLongSweep() {
  const grid = "sweep seird-v --vary coverage=0:1:10000 --vary efficacy=0:1:10000 --format csv";
  const child = spawn(process.execPath, [CLI, ...grid.split(" ")]);
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  await once(child.stdout, "data");
  const ended = once(child, "close").then(([status]) => ({ status, stderr }));
  return { child, ended };
}

describe("vaxsim sweep", () => {
  it("lists every combination in every scenario as CSV", () => {
    const [header, ...lines] = sweep(`${GRID} --format csv`).stdout.trimEnd().split("\n");
    expect(header).toBe(
      "scenario,coverage,published_cross_term,deaths,peak_exposed,peak_infectious,peak_daily_deaths",
    );
    expect(lines).toHaveLength(8);
    for (const row of referenceRows("seird-v").filter(({ efficacy }) => efficacy === 0.5)) {
      const scenario = row.distancing ? "distancing" : "no-distancing";
      const key = `${scenario},${row.coverage},${row.published_cross_term},`;
      const cells = lines.find((line) => line.startsWith(key))!.split(",");
      header.split(",").forEach((name, column) => {
        if (column >= 3) expectRelative(Number(cells[column]), row[name]);
      });
    }
  });

  it("gives the same as JSON and as a table", () => {
    const { format, results } = JSON.parse(sweep(`${GRID} --format json`).stdout);
    expect([format, results.length]).toEqual([1, 8]);
    const at = { coverage: 0.5, published_cross_term: 1 };
    expect(results[7]).toMatchObject({ scenario: "distancing", at });
    expectRelative(results[7].outcomes.deaths.value, 8080.32643);
    expect(sweep(GRID).stdout).toMatch(/^distancing +0\.5 +1 +8,080 /m);
  });

  it("warns when varying a parameter undoes a scenario, or does nothing", () => {
    expect(sweep("seird-v --vary beta=0.5,0.6").stderr).toMatch(/scenarios differ in beta/);
    expect(sweep("rollout --scenario no-vaccine --vary daily_supply=0,1%").stderr).toMatch(
      /changes nothing/,
    );
    expect(sweep(GRID).stderr).toBe("");
  });

  it("stops on Ctrl-C", async () => {
    const { child, ended } = await startLongSweep();
    child.kill("SIGINT");
    expect(await ended).toEqual({ status: 130, stderr: "Stopped.\n" });
  });

  it("stops quietly when its reader does", async () => {
    const { child, ended } = await startLongSweep();
    child.stdout.destroy();
    expect(await ended).toEqual({ status: 0, stderr: "" });
  });
});
