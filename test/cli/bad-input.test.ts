import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { scratchFolder, vaxsim } from "../support/cli.js";

const modelWith = (rate: string, more = "") =>
  `compartments: { S: 100, I: 1 }\nflows:\n  move: { from: S, to: I, rate: "${rate}" }\ndays: 10\n${more}`;

const aliasBomb = [..."abcdefghijkl"]
  .map((name, level, names) => {
    const item = level === 0 ? "x" : `*${names[level - 1]}`;
    return `${name}: &${name} [${Array(10).fill(item).join(", ")}]\n`;
  })
  .join("");

function expectRefusal(args: string[], message: RegExp, cwd?: string) {
  const { status, stdout, stderr } = vaxsim(args, { cwd });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at |fault in vaxsim/m);
  expect(stderr.length).toBeLessThan(600);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
}

describe("a bad flag", () => {
  it.each([
    ["run certificates --set mask_eficacy=0.5", /Did you mean "mask_efficacy"/],
    ["run certificates --set mask_efficacy=80", /from 0 to 1.*80%/],
    ["run certificates --days 1e12", /--days.*36,500/],
    ["run certificates --set r0", /name and a value/],
    ["run certificates --set r0={steps:", /--set.*YAML/],
    ["run certificates --scenario verifed", /Did you mean "verified"/],
    ["run certificates --format xml", /--format.*table, json, csv/],
    ["run certficates", /Did you mean "certificates"/],
    ["run missing.yaml", /no file "missing.yaml"/],
    ["run sir --sed 1", /Did you mean.*--seed/],
    ["run sir --json", /no flag "--json". Write --format json/],
    ["run sir -o results", /Write --out/],
    ["run sir --vary beta=0:1:3", /These commands have it: sweep, threshold, sensitivity/],
    ["run sir --population 100", /--set name=value/],
    ["run sir --set beta=1 gamma=2", /"gamma=2" is one word too many.*Repeat the flag/],
    ["run sir --set beta=1,gamma=2", /Give each its own --set/],
    ["run sir --set beta=0.5:0.9", /is a range. Use `vaxsim sweep/],
    ["run sir --set beta=normal(1,0.1)", /{normal: {mean: 1, sd: 0.1}}/],
    ["run sir --days 2021-12-31", /--days.*whole number/],
    ["run sir --days", /--days: Its value is missing. Write --days <count>/],
    ["--days 3 run sir", /after the command's name/],
    ["run sir --out results.csv", /go in a folder.*--format csv > results.csv/],
    ["run", /`vaxsim run` needs <target>: a built-in model/],
    ["optimise rollout", /no command "optimise". Did you mean "optimize"/],
    ["optimize rollout --outcome deaths", /Write --minimize/],
    ["optimize rollout --minimize doses", /--minimize: The study does not count less/],
    ["optimize rollout --gap 21:56", /--gap: None of this campaign/],
    ["sweep sir", /needs --vary <name=values>: from:to:count/],
    ["sweep sir --vary beta=0.5-0.9", /range with colons/],
    ["sweep sir --vary bta=1,2 --format csv", /Did you mean "beta"/],
    ["sweep seird-v --vary coverage=0:100:11 --format csv", /coverage cannot be 10\. Keep to 1/],
    ["sweep seird-v --vary published_cross_term=0:1:3", /whole numbers/],
    ["sweep network --vary graph=erdos-reny", /Did you mean "erdos-renyi"/],
    ["sweep sir --vary beta=1,2 --vary beta=3", /varied twice/],
    ["sweep sir --vary beta=0:1:1e6 --vary gamma=0:1:1e6", /the limit is/],
    ["models seirdv", /Did you mean "seird/],
    ["reproduce sir", /certificates/],
  ])("is refused in %s", (line, message) => expectRefusal(line.split(" "), message));

  it("points from a file's name to the command that runs it", () => {
    const cwd = scratchFolder({ "study.yaml": "model: sir" });
    expectRefusal(["study.yaml"], /write: vaxsim run study.yaml/, cwd);
    expectRefusal(["run", "sir", "study.yaml"], /make them scenarios of one study/, cwd);
  });

  it("leaves no results folder behind", () => {
    const cwd = scratchFolder();
    expectRefusal("sweep sir --vary bta=1,2 --out results".split(" "), /beta/, cwd);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describe.each(["run", "check"])("a bad file given to %s", (command) => {
  it.each([
    ["a misspelt parameter", "model: sir\nset:\n  bta: 1\n", /study.yaml:3.*Did you mean "beta"/],
    ["a value out of range", "model: certificates\nset: { mask_efficacy: 80 }\n", /:2.*0 to 1/],
    ["a cycle", modelWith("a", "let: { a: b + 1, b: a * 2 }\n"), /:5.*a → b → a/],
    ["code as a rate", modelWith("process.exit(0)"), /:3.*flows.move.rate/],
    [
      "deep brackets",
      modelWith(`${"(".repeat(50_000)}1${")".repeat(50_000)}`),
      /:3.*more than 100 deep/,
    ],
    ["deep YAML", `title: ${"[".repeat(50_000)}${"]".repeat(50_000)}`, /nest|deep/],
    ["an alias bomb", aliasBomb, /alias/i],
    ["a network that cannot run", "model: network\nset: { latent_min: 9 }\n", /latent_m/],
    ["too many days", "model: sir\ndays: 1e12\n", /:2.*36,500/],
  ])("is refused for %s", (_, text, message) => {
    expectRefusal([command, "study.yaml"], message, scratchFolder({ "study.yaml": text }));
  });
});
