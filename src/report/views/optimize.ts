import type { OptimizeResult, StrategyResult } from "../../analysis/optimize/result.js";
import type { Study } from "../../model/study.js";
import type { Cell } from "../csv.js";
import {
  axisLabel,
  chartId,
  formatEstimate,
  formatNumber,
  formatPercent,
  labelOf,
  plural,
  wordsOf,
} from "../format.js";
import type { BarChart, LineChart, Report, Table, TextBlock } from "../report.js";
import { numberColumn, textColumn, withoutBlankColumns } from "../table.js";
import { campaignYaml, describePlan } from "./optimize/plan-text.js";
import { replicatesNote, studyNotes, timeAxis } from "./study-notes.js";

/** A gain below this share is no reason to leave a simple rule. */
const SLIGHT_GAIN = 0.001;

const scoreOf = ({ minimize }: OptimizeResult, { outcomes }: StrategyResult): number =>
  outcomes[minimize].value;

/** The best first, and each strategy once. */
function ranking(result: OptimizeResult): StrategyResult[] {
  const others = result.strategies.filter(({ name }) => name !== result.best.name);
  return [result.best, ...others.sort((a, b) => scoreOf(result, a) - scoreOf(result, b))];
}

function headline(result: OptimizeResult): string {
  const [best, next] = ranking(result);
  const [none] = result.strategies;
  const outcome = wordsOf(result.minimize);
  const figure = (strategy: StrategyResult): string => formatNumber(scoreOf(result, strategy));
  if (best.name === none.name)
    return `No use of the doses that was tried lowers ${outcome} (${figure(none)}).`;
  const average = (result.replicates ?? 1) > 1 ? " on average" : "";
  const change = `${outcome} from ${figure(none)} with no vaccine to ${figure(best)}${average}`;
  if (result.strategies.some(({ name }) => name === best.name))
    return `No plan found beats "${best.name}", which takes ${change}.`;
  const gain = (scoreOf(result, next) - scoreOf(result, best)) / Math.abs(scoreOf(result, next));
  if (gain < SLIGHT_GAIN)
    return `"${next.name}" comes within ${formatPercent(SLIGHT_GAIN)} of the best plan found, which takes ${change}.`;
  return `The best plan found takes ${change}, ${formatPercent(gain)} below "${next.name}".`;
}

function planText({ best: { campaign } }: OptimizeResult): TextBlock[] {
  const title = "To follow it, put this in the study's campaign";
  return [
    { kind: "text", title: "Best plan", paragraphs: [describePlan(campaign)] },
    { kind: "text", title, paragraphs: campaignYaml(campaign), code: true },
  ];
}

function outcomesTable(study: Study, result: OptimizeResult): Table {
  const { minimize } = result;
  const others = study.outcomes.filter(({ name }) => name !== minimize);
  return withoutBlankColumns({
    kind: "table",
    title: "Strategies",
    columns: [
      textColumn("Strategy"),
      ...[
        labelOf(minimize),
        "Chance of being the best",
        ...others.map(({ name }) => labelOf(name)),
      ].map(numberColumn),
    ],
    rows: ranking(result).map(({ name, outcomes, chance_best }) => [
      name,
      formatEstimate(outcomes[minimize]),
      chance_best === undefined ? "" : formatPercent(chance_best),
      ...others.map((outcome) => formatNumber(outcomes[outcome.name].value)),
    ]),
    note: replicatesNote(study),
  });
}

/** People who recover become eligible one by one, so a group's last dose says little. */
function dayOfShare(daily: number[], doses: number, share: number): string {
  let given = 0;
  return doses < 0.5 ? "" : String(daily.findIndex((more) => (given += more) > share * doses));
}

function allocationTable({ groups, best }: OptimizeResult): Table {
  const labels = ["Doses", "Vaccinated", "From day", "95% by day"];
  return {
    kind: "table",
    title: "Doses in the best plan",
    columns: [textColumn("Group"), ...labels.map(numberColumn)],
    rows: groups.map((group) => {
      const doses = best.allocation[group];
      return [
        group,
        formatNumber(Math.round(doses)),
        formatPercent(doses < 0.5 ? 0 : best.coverage[group]),
        ...[1e-6, 0.95].map((share) => dayOfShare(best.daily_doses[group], doses, share)),
      ];
    }),
  };
}

function dosesChart(study: Study, result: OptimizeResult, strategy: StrategyResult): LineChart {
  const isBest = strategy.name === result.best.name;
  const lines = result.groups.map((label) => {
    const y = strategy.daily_doses[label];
    return { label, x: [...y.keys()], y };
  });
  return {
    kind: "lines",
    id: chartId("doses", isBest ? "best" : strategy.name),
    title: `Doses by group in ${isBest ? "the best plan" : `"${strategy.name}"`}`,
    x: timeAxis(study),
    y: { label: "Doses a day" },
    lines,
    stacked: true,
  };
}

function outcomeChart(study: Study, result: OptimizeResult): BarChart {
  const { minimize } = result;
  const outcome = study.outcomes.find(({ name }) => name === minimize) ?? { name: minimize };
  return {
    kind: "bars",
    id: chartId("strategies", minimize),
    title: `${labelOf(minimize)} by strategy`,
    x: { label: axisLabel(outcome) },
    y: { label: "Strategy" },
    bars: ranking(result).map(({ name: category, outcomes }) => {
      const { value, low, high } = outcomes[minimize];
      return { category, value, low, high };
    }),
  };
}

function searchText(study: Study, { search, scenario, best }: OptimizeResult): TextBlock {
  const { plans, every_order, gap, replicates } = search;
  const atEnd =
    gap && gap.low < gap.high && [gap.low, gap.high].includes(Number(best.campaign.gap_days));
  const paragraphs = [
    `${plural(plans, "plan")} were run${every_order ? ", with every order of the groups among them. The search for shares is local" : ". The search is local, so a better plan may exist"}.`,
    study.scenarios.length > 1 &&
      `They place the doses of "${scenario}", the first scenario that gives any.`,
    `Only what happens by day ${study.days} counts, so a plan also gains by putting cases off until later.`,
    gap &&
      `Gaps of ${gap.low} to ${gap.high} days were considered${atEnd ? ", and the best is at an end of that range" : ""}. Efficacy is taken to be the same at every gap.`,
    replicates !== undefined &&
      `Plans were chosen on the first ${plural(replicates, "replicate")}, which flatters the chosen one in those.`,
  ].filter((paragraph) => typeof paragraph === "string");
  return { kind: "text", title: "The search", paragraphs, list: true };
}

export function optimizeReport(study: Study, result: OptimizeResult): Report {
  const vaccinating = ranking(result).filter(({ name }) => name !== result.strategies[0].name);
  const [first, ...rest] = vaccinating.map((strategy) => dosesChart(study, result, strategy));
  return {
    title: study.title,
    headline: headline(result),
    blocks: [
      ...planText(result),
      outcomesTable(study, result),
      allocationTable(result),
      first,
      outcomeChart(study, result),
      ...rest,
      searchText(study, result),
      ...studyNotes(study),
    ],
  };
}

/** One row a strategy, the best first: its outcomes, and then each group's doses. */
export function optimizeCsvRows(study: Study, result: OptimizeResult): Cell[][] {
  const outcomes = study.outcomes.map(({ name }) => name);
  return [
    ["strategy", ...outcomes, ...result.groups.map((group) => `doses.${group}`)],
    ...ranking(result).map((strategy) => [
      strategy.name,
      ...outcomes.map((name) => strategy.outcomes[name].value),
      ...result.groups.map((group) => strategy.allocation[group]),
    ]),
  ];
}
