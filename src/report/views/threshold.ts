import type { Threshold, ThresholdResult } from "../../analysis/threshold/result.js";
import type { Study } from "../../model/study.js";
import type { Cell } from "../csv.js";
import { formatInput, formatSignificant, plural } from "../format.js";
import type { Report, Table } from "../report.js";
import { numberColumn, textColumn, withoutBlankColumns } from "../table.js";
import { cautions } from "./cautions.js";
import { studyNotes } from "./study-notes.js";
import { thresholdCharts } from "./threshold/charts.js";
import {
  crossingsOf,
  describeGoal,
  describeIntervals,
  describeStretches,
} from "./threshold/words.js";

const MOST_ROWS = 44;
const MOST_IN_HEADLINE = 3;

function headline(result: ThresholdResult): string {
  const { find, results, vary } = result;
  const goal = `The goal, ${describeGoal(result)},`;
  const range = `${find.name} from ${formatInput(find.low)} to ${formatInput(find.high)}`;
  const count = (wanted: string): number =>
    results.filter(({ status }) => status === wanted).length;
  if (count("never") === results.length) return `${goal} never holds for ${range}.`;
  if (count("always") === results.length) return `${goal} always holds for ${range}.`;
  if (vary.length > 0 || results.length > MOST_IN_HEADLINE) {
    const counts: [number, string][] = [
      [count("once") + count("several"), `holds for some ${find.name}`],
      [count("always"), "always holds"],
      [count("never"), "never holds"],
    ];
    const parts = counts
      .filter(([cases]) => cases > 0)
      .map(([cases, what]) => `${what} in ${plural(cases, "case")}`);
    return `${goal} ${parts.join(", and ")}.`;
  }
  const describe = (found: Threshold): string => {
    const stretches = describeStretches(found, result);
    const holds =
      crossingsOf(found).length > 0 ? `holds for ${find.name} ${stretches}` : `${stretches} holds`;
    return results.length > 1 ? `${holds} in "${found.scenario}"` : holds;
  };
  return `${goal} ${results.map(describe).join("; ")}.`;
}

function notes(
  { find, limits, replicates, seed, results }: ThresholdResult,
  stride: number,
): string {
  const shares = limits.flatMap(({ outcome, worst }) =>
    worst === undefined
      ? []
      : [
          `The worst ${outcome} anywhere in this search, over all its scenarios, is ${formatSignificant(worst, 4)}.`,
        ],
  );
  return [
    `Searched from ${formatInput(find.low)} to ${formatInput(find.high)}.`,
    ...shares,
    replicates &&
      `From ${plural(replicates, "replicate")} with seed ${seed}; more would narrow the intervals.`,
    stride > 1 &&
      `One row in ${stride} is shown; the CSV and JSON forms list all ${formatInput(results.length)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function table(result: ThresholdResult): Table {
  const { find, vary, results } = result;
  const stride = Math.ceil(results.length / MOST_ROWS);
  const each = results.length / new Set(results.map(({ scenario }) => scenario)).size;
  const shown = results.filter((_, index) => (each < stride ? index : index % each) % stride === 0);
  return withoutBlankColumns({
    kind: "table",
    title: `Where ${describeGoal(result)}`,
    columns: [
      textColumn("Scenario"),
      ...vary.map(({ name }) => numberColumn(name)),
      textColumn(`Holds for ${find.name}`),
      textColumn("95% interval"),
    ],
    keyColumns: 1 + vary.length,
    rows: shown.map((found) => [
      found.scenario,
      ...vary.map(({ name }) => formatInput(found.at[name])),
      describeStretches(found, result),
      describeIntervals(found, result),
    ]),
    note: notes(result, stride),
  });
}

export function thresholdReport(study: Study, result: ThresholdResult): Report {
  return {
    title: study.title,
    headline: headline(result),
    blocks: [
      ...cautions(result.warnings),
      table(result),
      ...thresholdCharts(study, result),
      ...studyNotes(study),
    ],
  };
}

/** One row for each crossing, or for each search that found none. */
export function* thresholdCsvRows({
  vary,
  results,
  probability,
}: ThresholdResult): Generator<Cell[]> {
  const keys = [
    "value",
    "holds",
    ...(probability === undefined ? [] : (["low", "high"] as const)),
  ] as const;
  yield ["scenario", ...vary.map(({ name }) => name), "status", ...keys];
  for (const found of results) {
    const start = [found.scenario, ...vary.map(({ name }) => found.at[name]), found.status];
    for (const row of found.crossings ?? [found]) yield [...start, ...keys.map((key) => row[key])];
  }
}
