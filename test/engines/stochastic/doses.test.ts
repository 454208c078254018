import { describe, expect, test } from "vitest";
import { CHANCE_ENGINES, expectMoments, replicatesOf } from "./support.js";

const study = (campaign: string, more = "set: { r0: 0 }", days = 10) => `
model: rollout
groups: { names: [young, middle, old], sizes: [500, 300, 200], contacts: [[5, 3, 2], [5, 3, 2], [5, 3, 2]] }
days: ${days}
scenarios: { with: { campaign: ${campaign} }, without: {} }
${more}`;
const NO_DISEASE = "set: { initial_exposed_share: 0, initial_infectious_share: 0 }";

describe.each(CHANCE_ENGINES)("%s", (engine) => {
  const run = (text: string, replicates = 20, scenario = 0) =>
    replicatesOf(text, { engine, replicates }, scenario);

  test.each([
    ["300 a day for 1,000 people", "{ doses_per_day: 300 }", 1000],
    ["100, 0, 250", "{ doses_per_day: { steps: { 0: 100, 1: 0, 2: 250, 3: 0 } } }", 350],
    ["overlapping tiers", "{ doses_per_day: 300, priority: [old, [old, middle], middle] }", 1000],
    ["half a dose a day", "{ doses_per_day: 0.5 }", 5],
    ["1% a day", "{ doses_per_day: 1% }", 100],
    ["a supply of 33.3%", "{ doses_per_day: 300, supply: 33.3% }", 333],
    ["70% uptake", "{ doses_per_day: 300, uptake: 70%, start: 3 }", 700],
  ])("doses are whole and exact: %s", async (_, campaign, doses) => {
    const result = await run(study(campaign, NO_DISEASE));
    expect(new Set(result.outcome("doses"))).toEqual(new Set([doses]));
    expect(new Set(result.outcome("people_vaccinated"))).toEqual(new Set([doses]));
    expect(new Set(result.on("S", 10))).toEqual(new Set([1000]));
  });

  test("with no transmission, vaccination causes no incidence", async () => {
    const result = await run(study("{ doses_per_day: 300 }"));
    expect(new Set(result.outcome("infections"))).toEqual(new Set([0]));
    expect(result.series.every((value) => Number.isInteger(value) && value >= 0)).toBe(true);
  });

  test("everyone gets both doses of a course", async () => {
    const vaccine =
      "vaccines: { two: { doses: [{ efficacy: 50% }, { efficacy: 90%, gap_days: 7 }] } }";
    const campaign = "{ doses_per_day: 70, vaccines: two }";
    const result = await run(study(campaign, `${NO_DISEASE}\n${vaccine}`, 60));
    expect(new Set(result.outcome("doses"))).toEqual(new Set([2000]));
  });

  test("refusers are infected and the protected are not", async () => {
    const result = await run(
      `compartments: { S: 200, I: 0 }
flows: { infection: { from: S, to: I, rate: (1 - protection_infection) * 0.5 * S } }
vaccination: { eligible: [S] }
vaccines: { perfect: { doses: [{ efficacy: 1 }] } }
campaign: { doses_per_day: 200, uptake: 70% }
days: 2`,
      1000,
    );
    const chance = 1 - Math.exp(-1);
    expectMoments(result.on("I", 2), 60 * chance, 60 * chance * (1 - chance));
  });

  test.each([
    "{ doses_per_day: 100, start: 20, uptake: 70% }",
    "{ doses_per_day: { steps: { 0: 0, 20: 100 } }, uptake: [50%, 70%, 90%] }",
  ])("a campaign changes nothing before its first dose: %s", async (campaign) => {
    const text = study(campaign, "set: { r0: 2.5, initial_exposed_share: 1.23% }", 60);
    const [vaccinated, baseline] = [await run(text), await run(text, 20, 1)];
    for (let replicate = 0; replicate < 20; replicate++) {
      for (const name of ["S", "I", "R", "D"]) {
        expect(vaccinated.rows(name, replicate).slice(0, 21)).toEqual(
          baseline.rows(name, replicate).slice(0, 21),
        );
      }
    }
    expect(vaccinated.on("S", 60)).not.toEqual(baseline.on("S", 60));
  });

  test("nor does it change who is born", async () => {
    const text = `compartments: { S: 200 }
flows: { birth: { to: S, rate: 20 }, death: { from: S, rate: 0.1 * S } }
vaccination: { eligible: [S] }
vaccines: { any: { doses: [{ efficacy: 1 }] } }
scenarios: { with: { campaign: { doses_per_day: 9, start: 5, uptake: 70% } }, without: {} }
days: 10`;
    expect((await run(text)).on("S", 5)).toEqual((await run(text, 20, 1)).on("S", 5));
  });
});
