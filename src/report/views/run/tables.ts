import type { Study } from "../../../model/study.js";
import type { Estimate, RunResult } from "../../../study/result.js";
import {
  axisLabel,
  formatEstimate,
  formatInterval,
  formatNumber,
  formatPercent,
  labelOf,
  plural,
} from "../../format.js";
import { own } from "../../own.js";
import type { Table } from "../../report.js";
import { numberColumn, textColumn, withoutBlankColumns } from "../../table.js";
import { avertedValue } from "./headline.js";
import { reproductionTable } from "./reproduction.js";

const interval = (low?: number, high?: number): string =>
  low === undefined || high === undefined ? "" : formatInterval(low, high);

function replicatesNote({ replicates, seed }: RunResult): string | undefined {
  if (replicates === undefined) return undefined;
  if (replicates === 1)
    return `One replicate, with seed ${seed}: another seed gives other numbers.`;
  return `Means of ${plural(replicates, "replicate")} with seed ${seed}, and their central 95% in brackets.`;
}

function outcomesTable(study: Study, result: RunResult): Table {
  const { outcomes } = study;
  const { scenarios } = result;
  const common = { kind: "table", title: "Outcomes", note: replicatesNote(result) } as const;
  if (scenarios.length > Math.max(4, outcomes.length)) {
    return {
      ...common,
      columns: [textColumn("Scenario"), ...outcomes.map((o) => numberColumn(axisLabel(o)))],
      rows: scenarios.map((scenario) => [
        scenario.name,
        ...outcomes.map(({ name }) => formatEstimate(scenario.outcomes[name])),
      ]),
    };
  }
  return {
    ...common,
    columns: [textColumn("Outcome"), ...scenarios.map(({ name }) => numberColumn(name))],
    rows: outcomes.map((outcome) => [
      axisLabel(outcome),
      ...scenarios.map((scenario) => formatEstimate(scenario.outcomes[outcome.name])),
    ]),
  };
}

function avertedTable(study: Study, result: RunResult): Table {
  const [baseline] = result.scenarios;
  const ranked = study.outcomes.filter(({ better }) => better !== "neither");
  const rows = ranked.flatMap(({ name }) =>
    result.comparisons.map((comparison, index) => {
      const averted: Estimate = comparison.averted[name];
      const before = baseline.outcomes[name];
      const value = avertedValue(averted, before);
      const doses = own(comparison.doses_per_averted, name);
      return [
        index === 0 ? labelOf(name) : "",
        comparison.scenario,
        formatNumber(value),
        before.value > 0 ? formatPercent(value / before.value) : "",
        interval(averted.low, averted.high),
        interval(averted.mean_low, averted.mean_high),
        doses === undefined ? "" : formatNumber(doses),
      ];
    }),
  );
  const anyNegative = rows.some(([, , averted]) => averted.startsWith("-"));
  return withoutBlankColumns({
    kind: "table",
    title: `Averted, compared with "${baseline.name}"`,
    columns: [
      ...["Outcome", "Scenario"].map(textColumn),
      ...["Averted", "Share", "95% of replicates", "95% interval of the mean"].map(numberColumn),
      numberColumn("Doses for each averted"),
    ],
    keyColumns: 2,
    rows,
    note: anyNegative ? `A negative number means more than in "${baseline.name}".` : undefined,
  });
}

function chanceTable(study: Study, { scenarios }: RunResult): Table {
  const ranked = study.outcomes.filter(
    ({ name }) => scenarios.length > 1 && own(scenarios[0].chance_best, name) !== undefined,
  );
  return {
    kind: "table",
    title: "Chance of being the best",
    columns: [textColumn("Scenario"), ...ranked.map(({ name }) => numberColumn(labelOf(name)))],
    rows: (ranked.length > 0 ? scenarios : []).map((scenario) => [
      scenario.name,
      ...ranked.map(({ name }) => formatPercent(own(scenario.chance_best, name) ?? NaN)),
    ]),
    note: "The share of replicates in which each scenario does best. Ties are split.",
  };
}

/** One table an outcome; the terminal shows the first. */
function groupTables(study: Study, { groups = [], scenarios }: RunResult): Table[] {
  return study.outcomes.map((outcome, index) => ({
    kind: "table",
    title: `${axisLabel(outcome)} by group`,
    columns: [textColumn("Group"), ...scenarios.map(({ name }) => numberColumn(name))],
    rows: groups.map((group) => [
      group,
      ...scenarios.map(({ by_group }) =>
        formatEstimate(own(own(by_group, group)?.outcomes, outcome.name) ?? { value: NaN }),
      ),
    ]),
    terminal: index === 0,
  }));
}

export function runTables(study: Study, result: RunResult): Table[] {
  return [
    outcomesTable(study, result),
    avertedTable(study, result),
    chanceTable(study, result),
    ...groupTables(study, result),
    reproductionTable(result),
  ].filter(({ rows }) => rows.length > 0);
}
