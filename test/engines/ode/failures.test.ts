import { expect, test } from "vitest";
import { loadStudy } from "../../../src/data/load-study.js";
import { RunError } from "../../../src/model/errors.js";
import { simulate } from "../../../src/study/simulate.js";
import { runOne } from "../../support/run-model.js";

const model = (rate: string, extra = {}) => ({
  parameters: { doses: 30 },
  compartments: { S: 1000, V: 0 },
  flows: {
    harmless: { from: "V", rate: "V / 1000" },
    culprit: { from: "S", to: "V", rate },
    ...extra,
  },
  outcomes: { given: "total(culprit)" },
  days: 100,
});

test.each([
  ["doses", /On day 33, the flow "culprit" drives "S" below zero/],
  ["-1", /On day 0, the flow "culprit" drives "V" below zero/],
  ["sqrt(50.5 - t)", /On day 50, the rate of the flow "culprit" becomes NaN/],
  ["log(S - 2000)", /On day 0, the rate of the flow "culprit" becomes NaN/],
  ["S / V", /On day 0, the rate of the flow "culprit" becomes Infinity/],
  ["if(t >= 70, sqrt(-S), 0)", /On day 70, the rate of the flow "culprit" becomes NaN/],
  ["10 + 0.001 * sqrt(S - 495)", /On day 50, the rate of the flow "culprit" becomes NaN/],
])("a rate of %s stops the run", async (rate, message) => {
  const failure = runOne(model(rate));
  await expect(failure).rejects.toThrow(RunError);
  await expect(failure).rejects.toThrow(message);
});

test("growth without bound names its flow and its day", async () => {
  const growth = { to: "S", rate: "S^2 / 20500" };
  await expect(runOne(model("0", { growth }))).rejects.toThrow(/On day 20,.*"growth"/);
});

test("a stiff model that goes negative says so too", async () => {
  const fast = { from: "V", rate: "1e6 * V" };
  await expect(runOne(model("doses", { fast }))).rejects.toThrow(/day 33.*"culprit" drives "S"/);
});

test("in a batch, the failing run is named, or alone comes out as NaN", async () => {
  const study = await loadStudy(model("doses"));
  const plan = { scenario: 0, varied: ["doses"], values: Float64Array.of(1, 2, 50, 3, 4) };
  await expect(simulate(study, plan)).rejects.toThrow(/On day 20,.*the run with doses = 50\./);
  const { outcomes } = await simulate(study, { ...plan, tolerateFailure: true });
  expect([...outcomes].map(Math.round)).toEqual([100, 200, NaN, 300, 400]);
});

test("a compartment that no outcome reads is still watched", async () => {
  const study = await loadStudy({
    parameters: { pace: 1 },
    compartments: { S: 1000, V: 10 },
    flows: { dose: { from: "S", to: "V", rate: "pace" } },
    outcomes: { left: "final(S)" },
  });
  const plan = { scenario: 0, varied: ["pace"], values: Float64Array.of(-0.8) };
  await expect(simulate(study, plan)).rejects.toThrow(/On day 12, the flow "dose" drives "V"/);
});

test("a rate that is not a number stops a run in which nothing reads where it leads", async () => {
  const study = await loadStudy({
    compartments: { S: 0, V: 0 },
    flows: { arrival: { to: "V", rate: "S / S" }, exit: { from: "S", rate: "S" } },
    outcomes: { left: "final(S)" },
  });
  await expect(simulate(study, { scenario: 0 })).rejects.toThrow(/"arrival" becomes NaN/);
});
