import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import type { StudyFile } from "../../src/model/schema/study-file.js";
import { expectRelative } from "../support/reference.js";
import { runOne } from "../support/run-model.js";

const EXACT = 1e-9;

const radius = (rows: number[][]) =>
  Math.max(...new EigenvalueDecomposition(new Matrix(rows)).realEigenvalues);

/** SIR among 1,000 people, of whom 100 start infectious. */
const sirWith = (infection: string, recovery = "I / 4"): StudyFile => ({
  compartments: { S: 900, I: 100, R: 0 },
  let: { N: "S + I + R" },
  flows: {
    infection: { from: "S", to: "I", rate: infection, new_infection: true },
    recovery: { from: "I", to: "R", rate: recovery },
  },
  infected: ["I"],
  days: 40,
});

describe("R0 meets the closed form", () => {
  const [mu, onset, leaving] = [0.01, 1 / 5.79, 1 / 3.31 + 0.00142];
  const seird = (0.75 * onset) / ((onset + mu) * (leaving + mu));
  const seirdV = { natural_death_rate: mu, coverage: 0.6, efficacy: 0.7 };

  test.each([
    ["sir", {}, 2.5],
    ["seir", {}, 0.75 * 3.31],
    ["seird", { natural_death_rate: mu }, seird],
    ["seird-v", { ...seirdV, coverage: 0 }, seird],
    ["seird-v", seirdV, seird * (0.4 + 0.6 * 0.3 ** 2)],
    ["two-dose", {}, 2.4],
    ["rollout", { r0: 2, initial_recovered_share: 0.3, susceptibility: [1, 2, 3, 4, 5] }, 2],
  ])("of %s with %j", async (model, set, expected) => {
    const { r0, herd_immunity } = await runOne(model, { set, days: 1 });
    expectRelative(r0!.value, expected, EXACT);
    expect(herd_immunity!.value).toBeCloseTo(Math.max(0, 1 - 1 / expected), 9);
  });

  test("of certificates, where cases take two paths and vaccination cuts them short", async () => {
    const [u, stay] = [0.004, 0.996];
    const beta = (2.5 / 9) * 0.6 ** 2 * 0.93 * 0.594 * stay;
    const becomeInfectious = stay / 5 / (stay / 5 + u);
    const withSymptoms = 1 / (0.98 / 9 + 0.02 / 19);
    const without = (1 + ((0.3 * stay) / 14) * withSymptoms) / (stay / 14 + u);
    const expected = beta * becomeInfectious * (0.4 * withSymptoms + 0.6 * without);
    expectRelative((await runOne("certificates")).r0!.value, expected, EXACT);
  });

  test("of a disease that passes between people and mosquitoes", async () => {
    const { r0 } = await runOne({
      compartments: { S: 990, I: 10, Sm: 5000, Im: 0 },
      flows: {
        bite: { from: "S", to: "I", rate: "0.1 * Im * S / 1000", new_infection: true },
        feed: { from: "Sm", to: "Im", rate: "0.2 * Sm * I / 1000", new_infection: true },
        recovery: { from: "I", to: "S", rate: "I / 20" },
        turnover: { from: "Im", to: "Sm", rate: "Im / 10" },
      },
      infected: ["I", "Im"],
    });
    expectRelative(r0!.value, Math.sqrt(0.1 * 10 * 0.2 * 5 * 20), EXACT);
  });

  test.each([
    "0.5 * S * I / N",
    "S / N * I * 0.5",
    "0.5 * S * I * N ^ -1",
    "S * (1 - exp(-0.5 * I / N))",
    "S * 0.5 * log(1 + I / N)",
    "S * sin(0.5 * I / N) * cos(I / N)",
    "S * (sqrt(1 + I / N) - 1)",
    "S * (1 - (1 - 0.5 / N) ^ I) * 0.0005 / -log(0.9995)",
    "0.5 * S * max(0, I) / N / (1 + I)",
    "0.5 * S * min(abs(I), 20) / N",
    "if(I > 50, 0.1, 0.5) * S * I / N",
    "S * (0.001 + 0.5 * I / 1000)",
  ])("for infection at the rate %s", async (rate) => {
    expectRelative((await runOne(sirWith(rate), { days: 1 })).r0!.value, 2, EXACT);
  });
});

test.each([
  ["has no slope at zero", sirWith("0.5 * S * I ^ 0.9 / N")],
  ["never ends", sirWith("0.5 * S * I / N", "0 * I")],
])("there is no R0 where infection %s", async (_, model) => {
  expect(await runOne(model, { days: 1 })).not.toHaveProperty("r0");
});

describe("R over time", () => {
  test("is the ratio of infections to recoveries in SIR, however they bend", async () => {
    const { series } = await runOne({
      ...sirWith("0.5 * exp(-I / 300) * S * I / N", "min(I / 4, 30)"),
    });
    series.I.forEach((I, day) => {
      const infections = (0.5 * Math.exp(-I / 300) * series.S[day] * I) / 1000;
      expectRelative(series.reproduction_number[day], infections / Math.min(I / 4, 30), EXACT);
    });
  });

  test("follows a schedule from the day that it changes", async () => {
    const { series } = await runOne("sir", { set: { beta: { steps: { 0: 0.5, 30: 0.1 } } } });
    series.S.forEach((S, day) =>
      expectRelative(series.reproduction_number[day], ((day < 30 ? 2.5 : 0.5) * S) / 1e6, EXACT),
    );
  });

  test("with groups, is the largest eigenvalue that a general solver finds", async () => {
    const [sizes, stays] = [
      [600, 400],
      [3, 6],
    ];
    const contacts = [
      [4, 1],
      [1.5, 2],
    ];
    const { series, by_group } = await runOne({
      groups: { names: ["a", "b"], sizes, contacts },
      parameters: { stay: stays },
      compartments: { S: "group_size - 1", I: 1, R: 0 },
      flows: {
        infection: {
          from: "S",
          to: "I",
          rate: "0.15 * S * contacts(I / (S + I + R))",
          new_infection: true,
        },
        recovery: { from: "I", to: "R", rate: "I / stay" },
      },
      infected: ["I"],
      days: 60,
    });
    for (const day of [0, 20, 60]) {
      const S = ["a", "b"].map((name) => by_group![name].series.S[day]);
      const next = contacts.map((row, i) =>
        row.map((c, j) => (0.15 * S[i] * c * stays[j]) / sizes[j]),
      );
      expectRelative(series.reproduction_number[day], radius(next), EXACT);
    }
  });
});

describe("the coverage for herd immunity", () => {
  const coverage = async (r0: number, file: StudyFile) =>
    (
      await runOne({
        model: "rollout",
        set: { r0 },
        days: 1,
        ...file,
        campaign: { doses_per_day: 1, uptake: 0.5, ...file.campaign },
      })
    ).herd_coverage?.value;
  const twoDoses = [
    { efficacy: 0.5, days_to_protect: 7 },
    { efficacy: 0.8, gap_days: 21 },
  ];

  test.each([
    [0.8, { doses: [{ efficacy: 0.9 }] }, 0],
    [3, { doses: [{ efficacy: 0.9 }] }, 2 / 3 / 0.9],
    [3, { doses: [{ efficacy: 0.5 }] }, 2 / 3 / 0.5],
    [3, { doses: twoDoses, all_or_nothing: true }, 2 / 3 / 0.8],
    [3, { doses: [{ efficacy: { infection: 0.5, transmission: 0.6 } }] }, 2 / 3 / 0.8],
  ])("at R0 = %d with %j", async (r0, vaccine, expected) => {
    expect(await coverage(r0, { vaccines: { vaccine } })).toBeCloseTo(expected, 8);
  });

  test("weighs vaccines by their shares", async () => {
    const vaccines = { a: { doses: [{ efficacy: 0.6 }] }, b: { doses: twoDoses } };
    const campaign = { vaccines: { a: 0.25, b: 0.75 } };
    expect(await coverage(2, { vaccines, campaign })).toBeCloseTo(0.5 / 0.75, 8);
  });

  test("brings the eigenvalue to 1 where efficacy differs by group", async () => {
    const [contacts, efficacy] = [
      [
        [3, 1],
        [1, 2],
      ],
      [0.95, 0.5],
    ];
    const share = await coverage(2, {
      groups: { names: ["0-49", "50+"], sizes: [500, 500], contacts },
      vaccines: { vaccine: { doses: [{ efficacy: { infection: efficacy } }] } },
    });
    const left = contacts.map((row, i) => row.map((c) => c * (1 - share! * efficacy[i])));
    expectRelative((2 * radius(left)) / radius(contacts), 1, EXACT);
  });

  test("is absent for a vaccine that does not slow the spread", async () => {
    const vaccine = { doses: [{ efficacy: { death: 0.9 } }] };
    expect(await coverage(2, { vaccines: { vaccine } })).toBeUndefined();
  });
});
