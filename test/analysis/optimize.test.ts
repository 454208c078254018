import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { optimize } from "../../src/analysis/optimize.js";
import { everyOrder } from "../../src/analysis/optimize/plan.js";
import type { StudyFile } from "../../src/model/schema/study-file.js";
import { campaignYaml } from "../../src/report/views/optimize/plan-text.js";
import { simulateAll } from "../../src/study/simulate.js";
import { scratchFolder, vaxsim } from "../support/cli.js";
import { expectRelative } from "../support/reference.js";
import { load, runOne, sum } from "../support/run-model.js";

const NAMES = ["0-29", "30-64", "65+"];
const SMALL = {
  model: "rollout",
  groups: {
    names: NAMES,
    sizes: [3000, 5000, 2000],
    contacts: [
      [9, 4, 0.4],
      [2.4, 7, 0.8],
      [0.6, 2, 2],
    ],
  },
  days: 150,
  set: { r0: 1.6 },
  campaign: { doses_per_day: "2%", supply: "35%", uptake: 0.9 },
} satisfies StudyFile;
const TWO_DOSES = {
  ...SMALL,
  campaign: { doses_per_day: "1%" },
  vaccines: {
    two: {
      doses: [
        { efficacy: 0.45, days_to_protect: 7 },
        { efficacy: 0.95, gap_days: 21 },
      ],
    },
  },
} satisfies StudyFile;

/** Each outcome's least value over every order, written out as scenarios, at every row of `values`. */
async function exhaustive(file: StudyFile, parameters: Record<string, number>, values: number[]) {
  const scenarios = everyOrder(3).map((tiers, index) => {
    const priority = tiers.map(({ groups }, rank) => ({
      groups: groups.map((group) => NAMES[group]),
      share: `share${rank}` in parameters ? `share${rank}` : 1,
    }));
    return [`order${index}`, { campaign: { priority } }];
  });
  const study = await load({ ...file, parameters, scenarios: Object.fromEntries(scenarios) });
  const varied = Object.keys(parameters);
  const plans = scenarios.map((_, scenario) => ({
    scenario,
    varied,
    values: Float64Array.from(values),
  }));
  const all = (await simulateAll(study, plans)).flatMap(({ outcomes }) => [...outcomes]);
  const width = study.outcomes.length;
  return new Map(
    study.outcomes.map(({ name }, at) => [
      name,
      Math.min(...all.filter((_, i) => i % width === at)),
    ]),
  );
}

describe("beside exhaustive search", () => {
  test("over every order, and shares in steps of 10%", async () => {
    const steps = Array.from({ length: 10 }, (_, step) => (step + 1) / 10);
    const grid = steps.flatMap((first) => steps.flatMap((second) => [first, second]));
    const least = await exhaustive(SMALL, { share0: 1, share1: 1 }, grid);
    const study = await load(SMALL);
    for (const minimize of ["deaths", "infections", "life_years_lost", "hospital_peak"]) {
      const { best, strategies } = await optimize(study, { minimize });
      const { value } = best.outcomes[minimize];
      expect(value / least.get(minimize)!, minimize).toBeLessThan(1 + 1e-6);
      expect(value / least.get(minimize)!, minimize).toBeGreaterThan(0.98);
      for (const { outcomes } of strategies)
        expect(value).toBeLessThanOrEqual(outcomes[minimize].value);
      expectRelative(sum(Object.values(best.allocation)), 3500, 1e-9);
    }
  });

  test("over every order and gap", async () => {
    const gaps = Array.from({ length: 41 }, (_, day) => 10 + day);
    const file = { ...TWO_DOSES, campaign: { ...TWO_DOSES.campaign, gap_days: "gap" } };
    const least = await exhaustive(file, { gap: 21 }, gaps);
    const { best } = await optimize(await load(TWO_DOSES), { gap: { low: 10, high: 50 } });
    expect(best.outcomes.deaths.value / least.get("deaths")!).toBeLessThan(1 + 1e-6);
    expect(best.outcomes.deaths.value / least.get("deaths")!).toBeGreaterThan(0.98);
  });
});

test("the lines that the report prints give the plan's figures when run", async () => {
  const { best } = await optimize(await load(TWO_DOSES), { minimize: "infections" });
  expect(best.name).toBe("optimized");
  const campaign = { ...TWO_DOSES.campaign, ...parse(campaignYaml(best.campaign).join("\n")) };
  const { values, by_group } = await runOne({ ...TWO_DOSES, campaign });
  expectRelative(values.infections, best.outcomes.infections.value, 1e-12);
  for (const name of NAMES)
    expectRelative(by_group![name].outcomes.doses.value, best.allocation[name], 1e-9);
});

test("a long plan is printed in short lines that read back as it", () => {
  const campaign = {
    priority: ["a: b", ["007", "80+"], ...NAMES.map((groups) => ({ groups, share: 0.31 }))],
    gap_days: 30,
  };
  const lines = campaignYaml(campaign);
  expect(lines).toHaveLength(7);
  expect(parse(lines.join("\n"))).toEqual(campaign);
});

test("a vaccine that only prevents death goes to the oldest, and the rule gets the credit", async () => {
  const vaccines = { shield: { doses: [{ efficacy: { death: 0.9 } }] } };
  const { best } = await optimize(await load({ ...SMALL, vaccines }));
  expect(best.name).toBe("oldest-first");
  expect(best.allocation["0-29"]).toBe(0);
  expect(best.daily_doses["65+"][0]).toBeCloseTo(200, 9);
});

test("a useless vaccine is not advised", async () => {
  const { best } = await optimize(await load({ ...SMALL, set: { efficacy: 0 } }));
  expect(best.name).toBe("no-vaccine");
});

test("the study's own orders are compared, but not scenarios that change more", async () => {
  const { scenario, strategies } = await optimize(
    await load({
      ...SMALL,
      scenarios: {
        none: { campaign: { doses_per_day: 0 } },
        workers: { campaign: { priority: ["30-64"] } },
        everyone: { campaign: { priority: ["0-64"] } },
        distancing: { contact_reduction: 0.5, campaign: { priority: ["65+"] } },
      },
    }),
  );
  expect(scenario).toBe("workers");
  expect(strategies.map(({ name }) => name).join(" ")).toBe(
    "no-vaccine oldest-first most-contacts-first everyone workers everyone-as-written",
  );
});

test("with uncertain inputs, the plan is the best on average", async () => {
  const draws = { set: { r0: { draws: [1.2, 2.5] } }, replicates: 4, seed: 1 };
  const { best, strategies } = await optimize(await load({ ...SMALL, ...draws }), {
    minimize: "infections",
  });
  const all = [...new Set([best, ...strategies])];
  expect(sum(all.map(({ chance_best }) => chance_best!))).toBeCloseTo(1, 12);
  const { values } = await runOne({
    ...SMALL,
    ...draws,
    campaign: { ...SMALL.campaign, ...best.campaign },
  });
  expectRelative(
    values.infections,
    Math.min(...all.map(({ outcomes }) => outcomes.infections.value)),
    1e-12,
  );
});

describe("the command", () => {
  const folder = () => ({
    cwd: scratchFolder({
      "small.json": JSON.stringify(SMALL),
      "two.json": JSON.stringify(TWO_DOSES),
    }),
  });

  test("prints what the library gives", async () => {
    const { stdout } = vaxsim(
      ["optimize", "small.json", "--minimize", "infections", "--format", "json"],
      folder(),
    );
    expect(JSON.parse(stdout)).toEqual(
      await optimize(await load(SMALL), { minimize: "infections" }),
    );
  });

  test.each([
    ["sir", "nothing to optimize"],
    ["small.json --minimize death", '"deaths"'],
    ["small.json --minimize doses", "does not count less"],
    ["small.json --gap 21:84", "no gap to choose"],
    ["two.json --gap 3:84", "from 7"],
    ["two.json --gap 84:21", "the shorter first"],
  ])("refuses %s", (line, cause) => {
    const { status, stderr } = vaxsim(["optimize", ...line.split(" ")], folder());
    expect(stderr).toContain(cause);
    expect(status).toBe(2);
  });
});
