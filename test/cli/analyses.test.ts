import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT, scratchFolder, vaxsim } from "../support/cli.js";

const FILES = {
  "counts.csv": "day,count\n1,3\n2,9\n3,-2\n4,6\n",
  "study.yaml": `
parameters: { rate: 1, first: 0 }
compartments: { X: first }
flows: { arrival: { to: X, rate: rate } }
outcomes: { arrived: final(X) }
days: 10
observed: [{ series: arrival, file: counts.csv }]
fit: { free: { rate: [0, 50] } }
`,
};

function json(args: string[], cwd: string) {
  const { status, stdout, stderr } = vaxsim([...args, "--format", "json"], { cwd });
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

test("threshold gives JSON and CSV, with null where the goal never holds", () => {
  const cwd = scratchFolder(FILES);
  const args = ["threshold", "study.yaml", "--find", "rate=0:5", "--goal", "arrived >= 75"];
  args.push("--vary", "first=0,50");
  expect(json(args, cwd).results).toMatchObject([
    { scenario: "baseline", at: { first: 0 }, value: null },
    { scenario: "baseline", at: { first: 50 }, value: expect.closeTo(2.5, 5) },
  ]);
  expect(vaxsim([...args, "--format", "csv"], { cwd }).stdout).toMatch(
    /^scenario,first,status,value,holds\nbaseline,0,never,,\nbaseline,50,once,2\.5\d*,above\n$/,
  );
});

test("threshold takes and shows a choice by its name, as sweep does", () => {
  const first = "first: { value: 0, choices: [empty, seeded] }";
  const cwd = scratchFolder({
    ...FILES,
    "study.yaml": FILES["study.yaml"].replace("first: 0", first),
  });
  const args = "threshold study.yaml --find rate=0:5 --goal arrived>=21 --vary first=empty,seeded";
  expect(vaxsim(args.split(" "), { cwd }).stdout).toMatch(/^baseline +seeded +from 2 up$/m);
});

test("sensitivity gives the same indices on any number of workers", () => {
  const cwd = scratchFolder(FILES);
  const args = ["sensitivity", "study.yaml", "--vary", "rate=0:1", "--vary", "first=0:20"];
  const { indices } = json([...args, "--workers", "1"], cwd);
  expect(indices.first.total.value).toBeCloseTo(0.8, 2);
  expect(json([...args, "--workers", "2"], cwd).indices).toEqual(indices);
});

test("fit warns of a negative count, and saves its charts and a study that runs", () => {
  const cwd = scratchFolder(FILES);
  const { loss, parameters, stderr } = json(["fit", "study.yaml", "--out", "out"], cwd);
  expect([loss, parameters.rate.value]).toEqual([expect.closeTo(66, 5), expect.closeTo(4, 5)]);
  expect(stderr).toMatch(/study\.yaml:7:\d+, observed\.0: The data is negative on 1 day/);
  expect(readdirSync(join(cwd, "out"))).toEqual(
    expect.arrayContaining(["fit-arrival.png", "residuals-arrival.png", "report.html"]),
  );
  expect(readFileSync(join(cwd, "out/residuals.csv"), "utf8")).toMatch(/\narrival,3,,1,-2,/);
  const { arrived } = json(["run", "out/fitted.yaml", "--seed", "1"], cwd).scenarios[0].outcomes;
  expect(arrived.low < 40 && 40 < arrived.high).toBe(true);
});

test("a saved fitted study still opens, and fits to the same values", () => {
  const { parameters } = json(["fit", "test/saved/fitted.yaml"], PROJECT);
  expect(parameters.rate.value).toBeCloseTo(4, 5);
});

test.each(["check", "fit"])("%s gives the place of a mistake in the fit's keys", (command) => {
  const cwd = scratchFolder({
    ...FILES,
    "bad.yaml": FILES["study.yaml"].replace("rate: [", "rat: ["),
  });
  const { status, stderr } = vaxsim([command, "bad.yaml"], { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(/bad\.yaml:8:\d+, fit\.free\.rat/);
  expect(stderr).toContain('"rate"');
});
