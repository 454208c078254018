import { Dopri } from "dopri";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadStudy } from "../../../src/data/load-study.js";
import { runStudy } from "../../../src/study/run-study.js";
import { simulate } from "../../../src/study/simulate.js";
import { expectRelative } from "../../support/reference.js";
import { runOne } from "../../support/run-model.js";

const inflow = (rate: string, parameters = {}) => ({
  parameters,
  compartments: { X: 0 },
  flows: { arrival: { to: "X", rate } },
  outcomes: { arrived: "total(arrival)" },
  days: 400,
});

describe("closed forms", () => {
  test("decay is right on every day, and flows are the amounts moved", async () => {
    const { series } = await runOne({
      compartments: { A: 1e7, B: 0 },
      flows: { decay: { from: "A", to: "B", rate: "A / 20" } },
      days: 365,
    });
    const left = (day: number) => 1e7 * Math.exp(-day / 20);
    expect(series.decay[0]).toBe(0);
    for (let day = 1; day <= 365; day++) {
      expectRelative(series.A[day], left(day), 1e-5);
      expectRelative(series.decay[day], left(day - 1) - left(day), 2e-5);
    }
  });

  test.each([1e9, 1, 1e-6])("logistic growth in a population of %d", async (size) => {
    const { series } = await runOne({
      compartments: { S: size * (1 - 1e-8), I: size * 1e-8 },
      flows: { infection: { from: "S", to: "I", rate: "0.3 * S * I / (S + I)" } },
      days: 120,
    });
    for (const [day, value] of series.I.entries()) {
      const exact = size / (1 + (1e8 - 1) * Math.exp(-0.3 * day));
      expectRelative(value, exact, 1e-5);
    }
  });

  test("every reducer", async () => {
    const { values: outcomes } = await runOne({
      parameters: { day: 7 },
      compartments: { X: 0 },
      let: { hill: "100 - (t - 4.4)^2" },
      flows: { arrival: { to: "X", rate: "2 * t" } },
      outcomes: {
        ...{ last: "final(X)", seventh: "at(X, day)", added: "sum(X)", all: "total(arrival)" },
        ...{ top: "max(hill)", when: "day_of_max(hill)", busiest: "max(arrival)" },
        ...{ lastDay: "final(arrival)", derived: "last - seventh" },
      },
      days: 10,
    });
    const exact = { last: 100, seventh: 49, added: 385, all: 100, top: 99.84, when: 4 };
    for (const [name, value] of Object.entries({ ...exact, busiest: 19, lastDay: 19, derived: 51 }))
      expect(outcomes[name], name).toBeCloseTo(value, 9);
  });

  test.each([
    ["exp(-t / 50)", 50 * (1 - Math.exp(-8))],
    ["2 + sin(t) + cos(2 * t)", 801 - Math.cos(400) + Math.sin(800) / 2],
    ["log(1 + t)", 401 * Math.log(401) - 400],
    ["sqrt(t) + t^1.5", (2 / 3) * 8000 + 0.4 * 3.2e6],
    ["abs(t - 100.5)", (100.5 ** 2 + 299.5 ** 2) / 2],
  ])("the integral of %s", async (rate, exact) => {
    expectRelative((await runOne(inflow(rate))).values.arrived, exact, 1e-5);
  });

  test("an infection that all but dies out and returns keeps its accuracy", async () => {
    const { series } = await runOne({
      parameters: { growth: { steps: { 0: 0, 100: 1 } } },
      compartments: { I: 1000 },
      flows: { infection: { to: "I", rate: "growth * I" }, recovery: { from: "I", rate: "I / 2" } },
      days: 200,
    });
    expectRelative(series.I[200], 1000, 5e-5);
  });

  test("a tighter tolerance is met too", async () => {
    const decay = { from: "A", rate: "A / 20" };
    const { series } = await runOne({
      compartments: { A: 1e7 },
      flows: { decay },
      tolerance: 1e-10,
    });
    expectRelative(series.A[200], 1e7 * Math.exp(-10), 1e-10);
  });
});

describe("no change is stepped over", () => {
  test.each([
    ["pulse", { pulse: { steps: { 0: 0, 211: 1000, 212: 0 } } }, 1000],
    ["if(t >= 211 and t < 212, 1000, 0)", {}, 1000],
    ["1000 * (t > day) * (t <= day + 1)", { day: 211 }, 1000],
    ["if(abs(t - 211.37) < 0.001, 1000, 0)", {}, 2],
    ["if((t - 211.5)^2 < 0.25, 1000, 0)", {}, 1000],
    ["1000 * max(0, 1 - 100 * abs(t - 211.3))", {}, 10],
    ["pulse", { pulse: { linear: { 210: 0, 211: 1000, 212: 0 } } }, 1000],
    ["1000 * exp(-(t - 211)^2)", {}, 1000 * Math.sqrt(Math.PI)],
    ["1000 * exp(-((t - 21.3) / 0.02)^2)", {}, 20 * Math.sqrt(Math.PI)],
    ["if(sin(2 * pi * t / 8) > 0, 1, 0)", {}, 200],
    ["pulse", { pulse: { steps: { 0: 0, 9: 1, 10: 0, 100: 2, 101: 0 } } }, 3],
  ])("%s %j", async (rate, parameters, exact) => {
    const { values: outcomes } = await runOne(inflow(rate, parameters));
    expectRelative(outcomes.arrived, exact, 1e-6);
  });

  test("a pulse lands in the row after its day, and a step shows from its own row", async () => {
    const pulse = { steps: { 0: 0, 211: 1000, 212: 0, 400: 5 } };
    const { series } = await runOne({ ...inflow("pulse", { pulse }), let: { shown: "pulse" } });
    expect(series.arrival.slice(210, 214).map(Math.round)).toEqual([0, 0, 1000, 0]);
    expect([...series.shown.slice(210, 213), series.shown[400]]).toEqual([0, 1000, 0, 5]);
  });

  test("a condition on a compartment switches where it should", async () => {
    const { series } = await runOne({
      compartments: { S: 1e6, V: 0 },
      flows: { dose: { from: "S", to: "V", rate: "if(S > 0, 30000, 0)" } },
      days: 50,
    });
    expect(series.V[33]).toBeCloseTo(990000, 3);
    expect(series.V[50]).toBeCloseTo(1e6, 2);
    expect(series.S[50]).toBe(0);
  });

  test("a condition that flips without end is averaged over", async () => {
    const { values: outcomes } = await runOne({
      compartments: { S: 1e6, V: 0 },
      flows: {
        dose: { from: "S", to: "V", rate: "if(S > 0, 50000, 0)" },
        birth: { to: "S", rate: 10000 },
      },
      outcomes: { doses: "total(dose)" },
      days: 100,
    });
    expectRelative(outcomes.doses, 2e6, 1e-4);
  });
});

describe("stiff models", () => {
  const chain = (fast: number | string) => ({
    parameters: { fast },
    compartments: { A: 1e6, B: 0, C: 0 },
    flows: {
      slow: { from: "A", to: "B", rate: "0.01 * A" },
      quick: { from: "B", to: "C", rate: "fast * B" },
    },
    outcomes: { passed: "total(quick)", peak: "max(B)" },
    days: 365,
  });

  test.each([1e3, 1e6, 1e13])("a rate of %d beside one of 0.01", async (fast) => {
    const { series, values: outcomes } = await runOne(chain(fast));
    for (const day of [1, 100, 365]) {
      const a = 1e6 * Math.exp(-0.01 * day);
      expectRelative(series.A[day], a, 1e-5);
      expectRelative(series.B[day], (0.01 * a) / (fast - 0.01), 1e-4);
      expectRelative(series.A[day] + series.B[day] + series.C[day], 1e6, 1e-9);
    }
    expectRelative(outcomes.passed, series.C[365], 1e-9);
  });

  test("Robertson's reactions meet the published values at t = 40", async () => {
    const { series } = await runOne({
      compartments: { A: 1, B: 0, C: 0 },
      flows: {
        first: { from: "A", to: "B", rate: "0.04 * A" },
        back: { from: "B", to: "A", rate: "1e4 * B * C" },
        onward: { from: "B", to: "C", rate: "3e7 * B^2" },
      },
      days: 40,
    });
    expectRelative(series.A[40], 0.7158270687, 1e-5);
    expectRelative(series.B[40], 9.185534765e-6, 1e-5);
  });

  test("stiff and plain runs share a batch without affecting one another", async () => {
    const study = await loadStudy(chain("0.5"));
    const plan = { scenario: 0, varied: ["fast"], series: ["B", "quick"] };
    const values = [1e6, 0.1, 2, 1e8, 30];
    const together = await simulate(study, { ...plan, values: Float64Array.from(values) });
    const apart = await Promise.all(
      values.map((value) => simulate(study, { ...plan, values: Float64Array.of(value) })),
    );
    expect([...together.outcomes]).toEqual(apart.flatMap(({ outcomes }) => [...outcomes]));
    expect([...together.series]).toEqual(apart.flatMap(({ series }) => [...series]));
  });
});

test("any SEIR agrees with an independent solver", async () => {
  const study = await loadStudy({
    parameters: { beta: 1, onset: 1, recovery: 1 },
    compartments: { S: 1e7 - 10, E: 10, I: 0, R: 0 },
    flows: {
      a: { from: "S", to: "E", rate: "beta * S * I / 1e7" },
      b: { from: "E", to: "I", rate: "onset * E" },
      c: { from: "I", to: "R", rate: "recovery * I" },
    },
    outcomes: { recovered: "final(R)", peak: "max(I)" },
    days: 200,
  });
  const rate = fc.double({ min: 0.05, max: 2, noNaN: true });
  const property = fc.asyncProperty(rate, rate, rate, async (beta, onset, recovery) => {
    const rhs = (_: number, [s, e, i]: number[], slopes: number[]) => {
      const [a, b, c] = [(beta * s * i) / 1e7, onset * e, recovery * i];
      Object.assign(slopes, [-a, a - b, b - c, c]);
    };
    const solver = new Dopri(rhs, 4, { atol: 1e-12, rtol: 1e-11, maxSteps: 1e6 });
    const rows = solver.initialise(0, [1e7 - 10, 10, 0, 0]).run(200)([...Array(201).keys()]);
    const values = Float64Array.of(beta, onset, recovery);
    const varied = ["beta", "onset", "recovery"];
    const { outcomes } = await simulate(study, { scenario: 0, varied, values });
    expectRelative(outcomes[0], rows[200][3], 1e-5);
    expectRelative(outcomes[1], Math.max(...rows.map((row) => row[2])), 1e-5);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a model too large for one function is cut up and stays right", async () => {
  const stages = [...Array(300).keys()];
  const { series } = await runOne({
    compartments: Object.fromEntries(stages.map((at) => [`X${at}`, at === 0 ? 1e6 : 0])),
    flows: Object.fromEntries(
      stages
        .slice(1)
        .map((at) => [`f${at}`, { from: `X${at - 1}`, to: `X${at}`, rate: `2 * X${at - 1}` }]),
    ),
    days: 50,
  });
  // The stage reached is Poisson, with mean 100.
  const poisson = stages.slice(1, 101).reduce((chance, at) => (chance * 100) / at, Math.exp(-100));
  expectRelative(series.X100[50], 1e6 * poisson, 1e-5);
});

test.each(["seird-v", "certificates", "two-dose", "rollout"])(
  "the short cuts taken for outcomes alone leave those of %s as they are",
  async (model) => {
    const study = await loadStudy(model);
    const exact = await runStudy(await loadStudy({ model, tolerance: 1e-9 }));
    const quick = await runStudy(study, { series: [], byGroup: false });
    for (const [index, { outcomes }] of exact.scenarios.entries())
      for (const [name, { value }] of Object.entries(outcomes))
        expectRelative(quick.scenarios[index].outcomes[name].value, value, 2e-6);
  },
);

test("a later, higher wave is not passed over in the search for a peak", async () => {
  const study = await loadStudy({
    parameters: { growth: { steps: { 0: 0.1, 20: -0.1, 100: 0.1, 181: -0.1 } } },
    compartments: { I: 1000 },
    flows: { change: { to: "I", rate: "growth * I" } },
    outcomes: { peak: "max(I)", day: "day_of_max(I)" },
  });
  const { outcomes } = await simulate(study, { scenario: 0 });
  expectRelative(outcomes[0], 1000 * Math.exp(2.1));
  expect(outcomes[1]).toBe(181);
});

test("outcomes asked alone are within the tolerance after a long rise and a long fall", async () => {
  const alone = async (start: number, growth: number, outcome: string) => {
    const flow =
      growth > 0 ? { to: "I", rate: `${growth} * I` } : { from: "I", rate: `${-growth} * I` };
    const file = { compartments: { I: start }, flows: { flow }, outcomes: { outcome }, days: 180 };
    return (await simulate(await loadStudy(file), { scenario: 0 })).outcomes[0];
  };
  expectRelative(await alone(10, 0.1, "total(flow)"), 10 * Math.expm1(18));
  expectRelative(await alone(10, 0.1, "max(I)"), 10 * Math.exp(18));
  expectRelative(await alone(1e8, -0.1, "final(I)"), 1e8 * Math.exp(-18));
});
