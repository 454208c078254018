// The rollout model beside other people's results and data.
import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { expect, vi } from "vitest";
import { runBatch } from "../../src/study/run-batch.js";
import { expectRelative } from "../support/reference.js";
import { load, runOne, sum } from "../support/run-model.js";
import { sharedData, testWithData } from "../support/shared-data.js";

const read = (path: string) => readFileSync(sharedData(path), "utf8");
const table = (path: string) =>
  Papa.parse<Record<string, string>>(read(path), { header: true, skipEmptyLines: true }).data;
const column = (rows: Record<string, string>[], name: string) =>
  rows.map((row) => Number(row[name]));

interface FinalSizeCase {
  r0: number;
  contact_matrix: number[][];
  population: number[];
  susceptibility: number[][];
  share: number[];
  expected: number[][];
  expected_r_eff?: number;
}

testWithData.each([0, 1, 2, 3])("meets final-size case %i to 1e-5", async (index) => {
  const given: FinalSizeCase = JSON.parse(read("finalsize/cases.json")).cases[index];
  const parts = given.population.flatMap((people, age) =>
    given.share.map((share, kind) => ({
      age,
      kind,
      name: `g${age}k${kind}`,
      size: people * share,
    })),
  );
  const result = await runOne({
    model: "rollout",
    groups: {
      names: parts.map(({ name }) => name),
      sizes: parts.map(({ size }) => size),
      contacts: parts.map(({ age }) =>
        parts.map((to) => given.contact_matrix[age][to.age] * to.size),
      ),
      balance: false,
    },
    set: {
      // Their R0 is that of people who are all fully susceptible.
      r0: `${given.r0} * spectral_radius(susceptibility)`,
      susceptibility: parts.map(({ age, kind }) => given.susceptibility[age][kind]),
      fatality: 0,
      initial_exposed_share: 1e-8,
      initial_infectious_share: 0,
    },
    scenarios: { epidemic: {} },
    days: 3000,
  });
  for (const { name, size, age, kind } of parts) {
    const infected = result.by_group![name].outcomes.infections.value / size;
    expect(Math.abs(infected - given.expected[age][kind])).toBeLessThan(1e-5);
  }
  if (given.expected_r_eff)
    expectRelative(result.series.reproduction_number[0], given.expected_r_eff);
});

testWithData("picks Bubar et al.'s best strategy in all of their 950 cases", async () => {
  const ages = table("bubar/age_parameters.csv");
  const people = table("bubar/demography.csv").filter(({ iso3 }) => iso3 === "USA");
  const names = ages.map(({ age }) => age);
  const priorities = {
    kids: ["0-19"],
    adults: ["20-49"],
    twentyplus: ["20+"],
    elderly: ["60+"],
    all: [],
  };
  const study = await load({
    model: "rollout",
    groups: {
      names,
      sizes: people.map((row) => Number(row.fraction) * Number(row.total_population)),
      contacts: table("bubar/contacts_USA.csv").map((row) =>
        names.map((name) => Number(row[name])),
      ),
      balance: false,
    },
    parameters: { supply_share: 0.1 },
    set: {
      susceptibility: column(ages, "susceptibility"),
      fatality: column(ages, "ifr_percent").map((percent) => percent / 100),
      life_expectancy: column(people, "years_of_life_lost_per_death"),
    },
    vaccines: { bubar: { doses: [{ efficacy: 0.9 }], all_or_nothing: true } },
    campaign: {
      doses_per_day: "0.1%",
      supply: "supply_share * all_groups(group_size)",
      uptake: 0.7,
    },
    scenarios: Object.fromEntries(
      Object.entries(priorities).map(([name, priority]) => [name, { campaign: { priority } }]),
    ),
  });
  const rows = table("bubar/best_strategy_USA_by_R0.csv").filter(
    (row) => row.rollout_per_day === "0.001",
  );
  expect(rows).toHaveLength(950);
  const results = study.scenarios.map((_, scenario) =>
    runBatch(study, {
      scenario,
      varied: ["r0", "supply_share"],
      values: Float64Array.from(
        rows.flatMap((row) => [Number(row.R0), Number(row.supply_percent) / 100]),
      ),
      replicates: new Uint32Array(rows.length),
      series: [],
      byGroup: false,
      tolerateFailure: false,
    }),
  );
  for (const [outcome, theirs] of [
    ["infections", "best_for_infections"],
    ["deaths", "best_for_deaths"],
    ["life_years_lost", "best_for_yll"],
  ]) {
    const at = study.outcomes.findIndex(({ name }) => name === outcome);
    const agreeing = rows.filter((row, run) => {
      const scores = results.map(({ outcomes }) => outcomes[run * study.outcomes.length + at]);
      const [chosen] = scores.splice(Object.keys(priorities).indexOf(row[theirs]), 1);
      return chosen < Math.min(...scores);
    });
    expect(agreeing.length, outcome).toBe(950);
  }
});

testWithData("gives Italy the doses of its real campaign, day by day", async () => {
  vi.stubEnv("VAXSIM_DATA", sharedData("locations"));
  const totals = column(table("owid/Italy.csv"), "total_vaccinations");
  const { series, values } = await runOne({
    model: "rollout",
    groups: { location: "Italy", bands: [0, 20, 40, 60, 80] },
    start: "2020-12-28",
    days: totals.length - 1,
    vaccines: {
      mrna: {
        doses: [
          { efficacy: 0.6, days_to_protect: 14 },
          { efficacy: 0.9, gap_days: 35 },
        ],
      },
    },
    campaign: {
      doses_per_day: {
        file: sharedData("owid/Italy.csv"),
        column: "total_vaccinations",
        cumulative: true,
      },
      priority: "oldest-first",
    },
  });
  vi.unstubAllEnvs();
  expectRelative(values.doses, totals.at(-1)! - totals[0], 1e-12);
  for (let day = 1; day < totals.length; day++)
    expectRelative(series.doses_given[day], totals[day] - totals[day - 1], 1e-9);
  expectRelative(sum(series.first_doses_given), values.people_vaccinated, 1e-12);
});
