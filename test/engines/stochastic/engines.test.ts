import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CHANCE_ENGINES, expectMoments, mean, replicatesOf, variance } from "./support.js";

const decay = (people: number, hazard: string, days = 1, more = "") => `
compartments: { A: ${people}, B: 0 }
flows: { leave: { from: A, to: B, rate: "${hazard} * A" } }
days: ${days}
${more}`;

describe.each(CHANCE_ENGINES)("%s", (engine) => {
  const run = (text: string, replicates = 1, scenario = 0) =>
    replicatesOf(text, { engine, replicates }, scenario);

  test.each([
    ["a rate of 1 a day, which moves 63.2%", decay(100, "1"), 1, 1],
    ["a fast rate, taken in shorter steps", decay(1000, "4"), 1, 4],
    ["a pulse on day 211", decay(100, "if(t >= 211 and t < 212, 1, 0)", 400), 400, 1],
    ["a pulse of minutes", decay(100, "if(t > 2.3 and t < 2.31, 50, 0)", 3), 3, 0.5],
    ["a rate that rises from 0", decay(100, "t / 8", 4), 4, 1],
    ["a wave", decay(100, "0.1 * (1 + sin(t))", 5), 5, 0.1 * (6 - Math.cos(5))],
    ["a rate that dies away", decay(100, "exp(-t)", 20), 20, 1],
    [
      "a schedule",
      decay(100, "k", 5, "parameters: { k: { steps: { 0: 0, 2: 0.25, 4: 0.1 } } }"),
      5,
      0.6,
    ],
  ])("people leave as the integral of the hazard says: %s", async (_, text, day, integral) => {
    const chance = 1 - Math.exp(-integral);
    const result = await run(text, 2000);
    const people = result.rows("A")[0];
    expectMoments(result.on("B", day), people * chance, people * chance * (1 - chance));
  });

  test("competing flows share the leavers by their rates", async () => {
    const result = await run(
      `compartments: { A: 100, B: 0, C: 0 }
flows:
  b: { from: A, to: B, rate: 0.3 * A }
  c: { from: A, to: C, rate: 0.1 * A }
  out: { from: A, rate: 0.6 * A }
outcomes: { gone: total(out) }
days: 40`,
      2000,
    );
    expectMoments(result.on("B", 40), 30, 21);
    expectMoments(result.on("C", 40), 10, 9);
    expectMoments(result.outcome("gone"), 60, 24);
  });

  test("births at a rising rate are Poisson", async () => {
    const text = "compartments: { A: 0 }\nflows: { birth: { to: A, rate: 2 * t } }\ndays: 6";
    const result = await run(text, 2000);
    expectMoments(result.on("A", 6), 36, 36);
    expectMoments(result.on("birth", 3), 5, 5);
  });

  test("one case with R0 of 2.5 dies out 40% of the time", async () => {
    const text = `compartments: { S: 1e5, I: 1 }
flows:
  infection: { from: S, to: I, rate: "if(I < 25, 0.5 * S * I / 1e5, 0)" }
  recovery: { from: I, rate: "if(I < 25, 0.2 * I, 0)" }
days: 60`;
    const ends = (await run(text, 5000)).on("I", 60);
    expectMoments(
      ends.map((infectious) => Number(infectious === 0)),
      0.4,
      0.24,
    );
  });

  test("a flow written as a count stops when nobody is left", async () => {
    const text = "compartments: { A: 1000, B: 0 }\nflows: { f: { from: A, to: B, rate: 300 } }";
    const result = await run(`${text}\ndays: 6`, 500);
    expect(Math.abs(mean(result.on("B", 2)) - 600)).toBeLessThan(5);
    expect(new Set(result.on("B", 6))).toEqual(new Set([1000]));
  });

  test("fractions of people are rounded by chance, keeping the mean and the total", async () => {
    const text = "compartments: { A: 9.75, B: 0.25 }\nflows: { f: { from: A, rate: 0 } }\ndays: 1";
    const result = await run(text, 2000);
    expectMoments(result.on("B", 0), 0.25, 0.1875);
    expect(result.on("A", 0)).toEqual(result.on("B", 0).map((b) => 10 - b));
  });

  test("people stay whole, never negative, and conserved", async () => {
    const rate = fc.double({ min: 0, max: 20, noNaN: true });
    await fc.assert(
      fc.asyncProperty(fc.nat(300), rate, rate, rate, async (people, beta, gamma, waning) => {
        const result = await run(`compartments: { S: ${people}, I: 3, R: 0 }
flows:
  infection: { from: S, to: I, rate: ${beta} * S * I / (S + I + R) }
  recovery: { from: I, to: R, rate: ${gamma} * I }
  waning: { from: R, to: S, rate: ${waning} * R }
days: 5`);
        expect(result.series.every((value) => Number.isInteger(value) && value >= 0)).toBe(true);
        const [s, i, r] = ["S", "I", "R"].map((name) => result.rows(name));
        expect(s.map((_, day) => s[day] + i[day] + r[day])).toEqual(s.map(() => people + 3));
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test.each([
    ["a step", "{ beta: { steps: { 0: 0.5, 20: 0.1 } } }"],
    ["a ramp", "{ beta: { linear: { 0: 0.5, 20: 0.5, 25: 0.1 } } }"],
    ["a flow that the baseline lacks", "{ isolation: { steps: { 0: 0, 20: 0.3 } } }"],
  ])("scenarios are identical until %s on day 20", async (_, change) => {
    const text = `parameters: { beta: 0.5, isolation: 0 }
compartments: { S: 5000, I: 20, R: 0 }
flows:
  isolate: { from: I, to: R, rate: isolation * I }
  infection: { from: S, to: I, rate: beta * S * I / 5000 }
  recovery: { from: I, to: R, rate: 0.2 * I }
days: 30
scenarios: { base: {}, changed: ${change} }`;
    const [base, changed] = [await run(text, 10), await run(text, 10, 1)];
    for (let replicate = 0; replicate < 10; replicate++) {
      const [ours, theirs] = [base, changed].map((one) => one.rows("I", replicate));
      expect(theirs.slice(0, 21)).toEqual(ours.slice(0, 21));
      expect(theirs[30]).toBeLessThan(ours[30]);
    }
  });

  test("a replicate depends on the seed and its number alone", async () => {
    const text = decay(1000, "0.1", 10);
    const [few, many] = [await run(text, 3), await run(text, 50)];
    expect(many.rows("A", 2)).toEqual(few.rows("A", 2));
    expect(many.rows("A", 1)).not.toEqual(few.rows("A", 2));
    expect((await replicatesOf(text, { engine, seed: 2 })).rows("A")).not.toEqual(few.rows("A"));
  });

  test.each([
    ["(2.5 - t) / 100", /rate of leave is negative on day 2\./],
    ["sqrt(2.5 - t) / 100", /rate of leave is NaN on day 2\./],
  ])("a rate of %s stops the run, naming the flow and the day", async (hazard, message) => {
    await expect(run(decay(100, hazard, 10))).rejects.toThrow(message);
  });
});

test("with ten billion people, steps meet the final size of SEIR to 0.1%", async () => {
  const text = `compartments: { S: 1e10 - 1e5, E: 0, I: 1e5, R: 0 }
flows:
  infection: { from: S, to: E, rate: 0.3 * S * I / 1e10 }
  onset: { from: E, to: I, rate: E / 3 }
  recovery: { from: I, to: R, rate: I / 5 }
days: 800`;
  let share = 1;
  for (let turn = 0; turn < 200; turn++) share = 1 - (1 - 1e-5) * Math.exp(-1.5 * share);
  const result = await replicatesOf(text, { engine: "stochastic", replicates: 1 });
  expect(Math.abs(result.rows("R")[800] / 1e10 / share - 1)).toBeLessThan(1e-3);
});

test("steps keep up with fast growth", async () => {
  const text = `compartments: { S: 1e13, I: 1e6 }
flows: { infection: { from: S, to: I, rate: 5 * S * I / 1e13 } }
days: 1`;
  const result = await replicatesOf(text, { engine: "stochastic", replicates: 1 });
  expect(Math.abs(Math.log(result.rows("I")[1] / 1e6) / 5 - 1)).toBeLessThan(0.01);
});

test("after scenarios part, steps still share their luck", async () => {
  const text = decay(1e5, "k", 10, "parameters: { k: 0.1 }\nscenarios: { a: {}, b: { k: 0.101 } }");
  const options = { engine: "stochastic", replicates: 300 } as const;
  const a = (await replicatesOf(text, options)).on("B", 10);
  const b = (await replicatesOf(text, options, 1)).on("B", 10);
  expect(variance(a.map((value, run) => value - b[run]))).toBeLessThan(variance(a) / 50);
});

test("exact refuses a population that would take hours, and names the way out", async () => {
  await expect(replicatesOf(decay(1e9, "1"), { engine: "exact" })).rejects.toThrow(
    /day 0 it passed its limit of 1,000,000 moves in a day\. Use --engine stochastic/,
  );
});

test("steps stop where people can no longer be counted", async () => {
  const text = "compartments: { A: 10 }\nflows: { birth: { to: A, rate: A } }\ndays: 100";
  await expect(replicatesOf(text, { engine: "stochastic" })).rejects.toThrow(/A holds over 1e\+14/);
});
