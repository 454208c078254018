import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import type { RunResult } from "../../src/study/result.js";
import { scratchFolder, vaxsim } from "../support/cli.js";
import { expectRelative, referenceRows } from "../support/reference.js";

const json = (...args: string[]): RunResult =>
  JSON.parse(vaxsim(["run", ...args, "--format", "json"]).stdout);

describe("vaxsim run", () => {
  it("shows the deaths that certificates avert, as a table and a chart", () => {
    const { status, stdout, stderr } = vaxsim(["run", "certificates"], { env: { COLUMNS: "80" } });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toContain('"verified" averts 45,704 deaths (49.7%)');
    expect(stdout).toMatch(/^Deaths \(people\) +91,938 +46,234/m);
    expect(stdout).toMatch(/Deaths over time[^]*── unverified +━━ verified/);
    expect(Math.max(...stdout.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(80);
  });

  it("takes percentages, schedules, scenarios and days as flags", () => {
    const masked = json("certificates", "--set", "mask_share=90%");
    const [unverified, verified] = referenceRows("certificates").slice(-2);
    expectRelative(masked.comparisons[0].averted.deaths.value, unverified.deaths - verified.deaths);

    const schedule = "beta={steps: {22: 0.57, 35: 0.395}}";
    const [distanced] = json("seird", "--set", schedule).scenarios;
    expectRelative(distanced.outcomes.deaths.value, referenceRows("seird-v")[0].deaths);

    const few = json(
      "two-dose",
      "--scenario",
      "half-each",
      "--scenario",
      "two-dose",
      "--days",
      "3",
    );
    expect(few.scenarios[0].days).toEqual([0, 1, 2, 3]);
    expect(few.comparisons).toMatchObject([{ scenario: "two-dose", baseline: "half-each" }]);
  });

  it("gives the same values in tidy CSV as in JSON", () => {
    const cwd = scratchFolder({ "s.yaml": "model: sir\nstart: 2020-02-28\ndays: 2\n" });
    const lines = vaxsim(["run", "s.yaml", "--format", "csv"], { cwd }).stdout.split("\n");
    const { series } = json(join(cwd, "s.yaml")).scenarios[0];
    expect(lines[0]).toBe("scenario,day,date,group,variable,value");
    expect(lines).toContain(`baseline,2,2020-03-01,,I,${series.I[2]}`);
    expect(lines).toHaveLength(2 + 3 * Object.keys(series).length);
  });

  it("names the seed that it chose, which gives the same results again", () => {
    const args = ["run", "sir", "--engine", "stochastic", "--replicates", "5", "--format", "json"];
    const first = vaxsim(args);
    const [, seed] = /--seed (\d+)/.exec(first.stderr)!;
    expect(vaxsim([...args, "--seed", seed])).toEqual({ ...first, stderr: "" });
  });

  it("exits with 1 when a run fails, naming the flow", () => {
    const model =
      "compartments: { S: 1 }\nflows: { leak: { to: S, rate: sqrt(5 - t) } }\ndays: 9\n";
    const { status, stderr } = vaxsim(["run", "m.yaml"], {
      cwd: scratchFolder({ "m.yaml": model }),
    });
    expect(stderr).toMatch(/leak/);
    expect(status).toBe(1);
  });

  it("saves every form with --out", () => {
    const cwd = scratchFolder();
    const { stdout } = vaxsim(["run", "certificates", "--out", "r", "--format", "json"], { cwd });
    const read = (name: string) => readFileSync(join(cwd, "r", name), "utf8");
    expect(read("results.json")).toBe(stdout);
    expect(read("results.csv")).toMatch(/^scenario,day,/);
    expect(read("outcomes.csv")).toMatch(/^verified,,deaths,46233\.\d+,,,45704\.\d+,,$/m);
    expect(read("averted-deaths.svg")).toContain("Deaths averted over time");
    expect(read("averted-deaths.png").slice(1, 4)).toBe("PNG");
    expect(read("report.html")).toContain("45,704");
  });
});
