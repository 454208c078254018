import { expect, test } from "vitest";
import { sensitivity } from "../../src/analysis/sensitivity/sensitivity.js";
import { loadStudy } from "../../src/data/load-study.js";
import { InputError } from "../../src/model/errors.js";
import type { StudyFile } from "../../src/model/schema/study-file.js";
import { sensitivityReport } from "../../src/report/views/sensitivity.js";
import type { Executor } from "../../src/study/batch.js";
import { inThread } from "../../src/study/in-thread.js";

const formula = (y: string, more: StudyFile = {}) =>
  loadStudy({
    compartments: { X: 1 },
    flows: { decay: { from: "X", rate: "X" } },
    outcomes: { y },
    days: 1,
    ...more,
    parameters: { a: 0, b: 0, c: 0, ...more.parameters },
  });

const ranges = (names: string, low = 0, high = 1) =>
  [...names].map((name) => ({ name, low, high }));

const ISHIGAMI = "sin(a) + 7 * sin(b) ^ 2 + 0.1 * c ^ 4 * sin(a)";
const [ofA, ofB, ofAC] = [(1 + Math.PI ** 4 / 50) ** 2 / 2, 49 / 8, (8 * Math.PI ** 8) / 22500];
const variance = ofA + ofB + ofAC;
const EXACT = {
  a: { first: ofA / variance, total: (ofA + ofAC) / variance },
  b: { first: ofB / variance, total: ofB / variance },
  c: { first: 0, total: ofAC / variance },
};

test.each([0, 1, 2])(
  "meets the Ishigami function's indices to 0.03, with seed %i",
  async (seed) => {
    const study = await formula(ISHIGAMI, { seed });
    const result = await sensitivity(study, { vary: ranges("abc", -Math.PI, Math.PI) });
    for (const [name, exact] of Object.entries(EXACT)) {
      for (const order of ["first", "total"] as const) {
        const { value, low, high } = result.indices[name][order];
        expect(Math.abs(value - exact[order])).toBeLessThan(0.03);
        expect(low <= exact[order] && exact[order] <= high).toBe(true);
      }
    }
    expect(result.mean).toBeCloseTo(3.5, 1);
    expect(result.sd).toBeCloseTo(Math.sqrt(variance), 1);
    expect(sensitivityReport(study, result).headline).toMatch(
      /^a matters most for y: it explains 3[0-2]%/,
    );
  },
);

test("a large constant does not blur the indices, and an unused parameter has none", async () => {
  const { indices } = await sensitivity(await formula("1000 + a + 2 * b"), {
    vary: ranges("abc"),
    samples: 1024,
  });
  expect(indices.a.first.value).toBeCloseTo(0.2, 2);
  expect(indices.b.total.value).toBeCloseTo(0.8, 2);
  expect(indices.c.total).toEqual({ value: 0, low: 0, high: 0 });
});

test("each whole value is equally likely", async () => {
  const study = await formula("a", { parameters: { a: { value: 0, whole: true } } });
  const { mean, sd } = await sensitivity(study, { vary: ranges("a", 1, 6), samples: 1024 });
  expect(mean).toBeCloseTo(3.5, 2);
  expect(sd).toBeCloseTo(Math.sqrt(35 / 12), 2);
});

test("with replicates, it splits the mean's variance and gives the share of chance", async () => {
  const parameters = { c: { uniform: { low: 0, high: 2 } } };
  const study = await formula("a + b + c", { parameters, seed: 1, replicates: 400 });
  const { indices, chance } = await sensitivity(study, { vary: ranges("ab"), samples: 128 });
  expect(indices.a.total.value).toBeCloseTo(0.5, 1);
  expect(chance).toBeCloseTo(4 / 6, 1);
});

test("says so when nothing changes the outcome", async () => {
  const { indices, warnings } = await sensitivity(await formula("7"), {
    vary: ranges("a"),
    samples: 16,
  });
  expect(indices.a.first).toEqual({ value: 0, low: 0, high: 0 });
  expect(warnings).toEqual([
    "Nothing in this study uses the parameter a, so its value changes nothing.",
    "y does not change over these ranges, so every index is 0.",
  ]);
});

test("asks for all its runs as one job, which a cluster needs", async () => {
  let jobs = 0;
  const executor: Executor = { execute: (job) => (jobs++, inThread.execute(job)) };
  await sensitivity(await formula("a * b"), { vary: ranges("ab"), samples: 2000 }, { executor });
  expect(jobs).toBe(1);
});

test.each([
  [{ vary: [] }, "Nothing is varied"],
  [{ vary: ranges("aa") }, "given twice"],
  [{ vary: ranges("d") }, "no parameter"],
  [{ outcome: "z" }, "not an outcome"],
  [{ samples: 2.5 }, "whole number"],
  [{ samples: 1e9 }, "the limit is"],
])("refuses %j", async (options, words) => {
  const refused = sensitivity(await formula("a"), { vary: ranges("a"), ...options });
  await expect(refused).rejects.toThrow(InputError);
  await expect(refused).rejects.toThrow(words);
});
