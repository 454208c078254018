import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { StudyFile } from "../../src/model/schema/study-file.js";
import { expectRelative } from "../support/reference.js";
import { load, run, runOne, sum } from "../support/run-model.js";

const COMPARTMENTS = ["S", "E", "I", "H", "R", "D"];
const NOBODY_ILL = { initial_exposed_share: 0, initial_infectious_share: 0 };
const ONE_GROUP = { names: ["20-59"], sizes: [1000], contacts: [[10]] };

const rollout = (file: StudyFile) => runOne({ model: "rollout", scenarios: { only: {} }, ...file });
const dosesByGroup = ({ by_group }: Awaited<ReturnType<typeof rollout>>) =>
  Object.values(by_group!).map(({ outcomes }) => Math.round(outcomes.doses.value * 1e3) / 1e3);

describe("doses", () => {
  test("300 a day for 1,000 people are 1,000 doses, and nobody goes below zero", async () => {
    const { values, series } = await rollout({
      groups: ONE_GROUP,
      set: NOBODY_ILL,
      campaign: { doses_per_day: 300 },
    });
    expect(values.doses).toBeCloseTo(1000, 9);
    expect(series.doses_given.slice(0, 6).map(Math.round)).toEqual([0, 300, 300, 300, 100, 0]);
    expect(Math.min(...COMPARTMENTS.flatMap((name) => series[name]))).toBe(0);
  });

  test("a series of 100, 0, 250 is 350", async () => {
    const { values } = await rollout({
      groups: ONE_GROUP,
      campaign: { doses_per_day: { daily: [100, 0, 250], outside: "zero" } },
    });
    expect(values.doses).toBeCloseTo(350, 9);
  });

  test("1% of everyone for 50 days reaches 50%", async () => {
    const { values } = await rollout({ days: 50, campaign: { doses_per_day: "1%" } });
    expect(values.people_vaccinated).toBeCloseTo(500_000, 6);
  });

  test("with no transmission, they cause no infection", async () => {
    const { values, series } = await rollout({ set: { r0: 0 }, campaign: { doses_per_day: "1%" } });
    expect([values.infections, Math.max(...series.infection)]).toEqual([0, 0]);
    expectRelative(sum(series.onset), 2500);
  });

  test("overlapping tiers vaccinate nobody twice", async () => {
    const result = await rollout({
      set: NOBODY_ILL,
      campaign: { doses_per_day: "5%", uptake: "70%", priority: ["60+", "40-79", "80+"] },
    });
    expect(dosesByGroup(result)).toEqual([154_000, 182_000, 189_000, 140_000, 35_000]);
  });

  test("they spill to the next tier on the same day, and stop at the supply", async () => {
    const result = await rollout({
      set: NOBODY_ILL,
      days: 1,
      campaign: { doses_per_day: 400_000, supply: 303_000, priority: ["60+", "20-59"] },
    });
    expect(dosesByGroup(result)).toEqual([0, 26_000, 27_000, 200_000, 50_000]);
  });

  test("second doses that are due come before first doses", async () => {
    const { series } = await rollout({
      groups: ONE_GROUP,
      set: NOBODY_ILL,
      days: 9,
      vaccines: { two: { doses: [{ efficacy: 0.5 }, { efficacy: 0.9, gap_days: 3 }] } },
      campaign: { doses_per_day: 10 },
    });
    expect(series.first_doses_given.slice(1).map(Math.round)).toEqual([
      10, 10, 10, 0, 0, 0, 10, 10, 10,
    ]);
  });

  test("no campaign loses a person, or gives more doses than it has or has arms for", async () => {
    const share = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100);
    const whole = (min: number, max: number) => fc.integer({ min, max });
    const choices = fc.record({
      pace: whole(1, 200_000),
      supply: whole(1, 3e6),
      uptake: share,
      mix: share,
      first: share,
      second: share,
      delay: whole(0, 7),
      gap: whole(7, 30),
      waning: whole(5, 200),
      all_or_nothing: fc.boolean(),
      priority: fc.shuffledSubarray(["0-19", "20-59", "40+", "80+"]),
    });
    await fc.assert(
      fc.asyncProperty(choices, async (c) => {
        const { series, values, days } = await rollout({
          days: 60,
          set: { r0: 3, waning_rate: 0.02 },
          vaccines: {
            single: { doses: [{ efficacy: { infection: c.first, death: c.second } }] },
            double: {
              doses: [
                { efficacy: c.first, days_to_protect: c.delay },
                { efficacy: c.second, gap_days: c.gap },
              ],
              all_or_nothing: c.all_or_nothing,
              waning_days: c.waning,
            },
          },
          campaign: {
            doses_per_day: c.pace,
            supply: c.supply,
            uptake: c.uptake,
            priority: c.priority,
            vaccines: { single: c.mix, double: 1 - c.mix },
          },
        });
        for (const day of days)
          expectRelative(sum(COMPARTMENTS.map((name) => series[name][day])), 1e6, 1e-9);
        expect(Math.min(...COMPARTMENTS.flatMap((name) => series[name]))).toBeGreaterThan(-1e-3);
        expect(Math.max(...series.doses_given)).toBeLessThan(c.pace + 1e-3);
        expect(values.doses).toBeLessThan(
          Math.min(c.supply, values.people_vaccinated * (2 - c.mix)) + 1e-3,
        );
        expect(values.people_vaccinated).toBeLessThan(c.uptake * 1e6 + 1e-3);
      }),
      { seed: 1, numRuns: 10 },
    );
  });
});

describe("vaccines given to 60% before an epidemic with R0 = 3", () => {
  const RATES = { r0: 3, initial_exposed_share: 1e-8, initial_infectious_share: 0, fatality: 0 };
  const campaign = { doses_per_day: "60%", supply: "60%" };

  /** Shares infected, from the final-size equation. Each kind is [share, susceptibility, infectiousness]. */
  function finalSizes(kinds: number[][]) {
    let pressure = 3;
    const infected = () =>
      kinds.map(([share, exposure]) => share * (1 - Math.exp(-exposure * pressure)));
    for (let step = 0; step < 500; step++)
      pressure = 3 * sum(infected().map((z, k) => z * kinds[k][2]));
    return infected();
  }

  test.each([
    ["leaky", { doses: [{ efficacy: 0.5 }] }, [0.6, 0.5, 1]],
    ["all-or-nothing", { doses: [{ efficacy: 0.5 }], all_or_nothing: true }, [0.3, 1, 1]],
    ["against transmission", { doses: [{ efficacy: { transmission: 0.5 } }] }, [0.6, 1, 0.5]],
    [
      "of two doses",
      { doses: [{ efficacy: 0.2 }, { efficacy: 0.7, gap_days: 2 }], all_or_nothing: true },
      [0.18, 1, 1],
    ],
  ])("%s", async (_, vaccine, vaccinated) => {
    const { values } = await rollout({
      groups: ONE_GROUP,
      set: RATES,
      days: 1500,
      vaccines: { vaccine },
      campaign: { doses_per_day: "60%", uptake: "60%" },
    });
    expectRelative(values.infections / 1000, sum(finalSizes([[0.4, 1, 1], vaccinated])));
  });

  test("against death", async () => {
    const { values } = await rollout({
      groups: ONE_GROUP,
      set: { ...RATES, fatality: 1e-7, life_expectancy: 30 },
      days: 1500,
      vaccines: { vaccine: { doses: [{ efficacy: { death: 0.75 } }] } },
      campaign,
    });
    expectRelative(values.deaths, values.infections * 1e-7 * (0.4 + 0.6 * 0.25));
    expectRelative(values.life_years_lost, 30 * values.deaths);
  });

  test("waning, which brings R back along an exponential", async () => {
    const { series } = await rollout({
      set: { r0: 3, ...NOBODY_ILL },
      vaccines: { vaccine: { doses: [{ efficacy: 0.9, days_to_protect: 10 }], waning_days: 100 } },
      campaign,
    });
    expectRelative(series.reproduction_number[9], 3);
    expectRelative(series.reproduction_number[110], 3 * (1 - 0.6 * 0.9 * Math.exp(-1)));
  });
});

describe("measures multiply, and each acts once", () => {
  // Mixing of the well, times that of the infectious: 0.93 × 0.594 unchecked, and 0.9 × 0.42 checked.
  const checks = (0.9 * 0.42) / (0.93 * 0.594);
  const checked = { false_claims_caught: 1, concealment_caught: 1 };

  test.each([
    [{ susceptibility: [0.4, 0.8, 0.8, 0.9, 0.7] }, 1.5],
    [{ contact_reduction: "1/3" }, 1],
    [{ contact_reduction: 0.4, mask_share: 1, mask_efficacy: 0.6 }, 1.5 * 0.24],
    [checked, 1.5 * checks],
    [{ ...checked, contact_reduction: 0.2, mask_share: 0.5 }, 1.5 * checks * 0.8 * 0.6],
  ])("%j", async (set, expected) => {
    const { series } = await rollout({ set: { ...NOBODY_ILL, ...set }, days: 1 });
    expectRelative(series.reproduction_number[0], expected, 1e-10);
  });
});

describe("groups", () => {
  test("twelve stay twelve, in order", async () => {
    const names = Array.from({ length: 12 }, (_, group) => `g${group + 1}`);
    const sizes = names.map((_, group) => 100 * (group + 1));
    const result = await run({
      model: "rollout",
      groups: { names, sizes, contacts: names.map(() => sizes.map((size) => size / 1000)) },
      set: NOBODY_ILL,
      campaign: { doses_per_day: "10%" },
    });
    expect(result.groups).toEqual(names);
    const doses = names.map((name) => result.scenarios[0].by_group![name].outcomes.doses.value);
    expect(doses.map(Math.round)).toEqual(sizes);
  });

  test("contacts are balanced, unless the study says not to", async () => {
    const groups = {
      names: ["a", "b"],
      sizes: [5, 1],
      ages: [20, 60],
      contacts: [
        [1, 0.3],
        [4, 1],
      ],
    };
    const [[, ab], [ba]] = (await load({ model: "rollout", groups })).groups!.contacts;
    expect([ab, ba]).toEqual([expect.closeTo(0.55, 12), expect.closeTo(2.75, 12)]);
    const kept = await load({ model: "rollout", groups: { ...groups, balance: false } });
    expect(kept.groups!.contacts).toEqual(groups.contacts);
  });

  test("the infected of each die at Levin et al.'s rate for its age", async () => {
    const { by_group } = await rollout({ days: 2000 });
    const { outcomes } = by_group!["80+"];
    const fatality = outcomes.deaths.value / (outcomes.infections.value + 0.005 * 50_000);
    expectRelative(fatality, 10 ** (-3.27 + 0.0524 * 85) / 100);
  });
});
