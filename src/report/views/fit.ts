import type { FitResult, FittedParameter, FittedSeries } from "../../analysis/fit/result.js";
import { addDays } from "../../model/calendar.js";
import type { Study } from "../../model/study.js";
import type { Cell } from "../csv.js";
import {
  axisLabel,
  chartId,
  formatInput,
  formatNumber,
  formatSignificant,
  labelOf,
  plural,
} from "../format.js";
import type { LineChart, Report, Table } from "../report.js";
import { numberColumn, textColumn, withoutBlankColumns } from "../table.js";
import { cautions } from "./cautions.js";
import { studyNotes, timeAxis } from "./study-notes.js";

const MOST_IN_HEADLINE = 4;
const STATUS_WORDS: Record<FittedParameter["status"], string> = {
  ok: "",
  bound: "on a bound",
  undetermined: "not pinned down",
};
const LOSS_WORDS: Record<FitResult["loss_name"], string> = {
  squares: "Sum of squares",
  poisson: "Negative log-likelihood (Poisson)",
  "negative-binomial": "Negative log-likelihood (negative binomial)",
};

/** With digits enough to tell the ends apart. */
function formatInterval({ value, low, high }: FittedParameter): string {
  const needed = Math.ceil(Math.log10(Math.abs(value) / (high - low))) + 2;
  const digits = Math.min(Math.max(needed || 0, 3), 7);
  return `${formatSignificant(low, digits)} to ${formatSignificant(high, digits)}`;
}

function headline({ parameters }: FitResult): string {
  const entries = Object.entries(parameters);
  const shown = entries.slice(0, MOST_IN_HEADLINE).map(([name, { value, status }]) => {
    const doubt = status === "ok" ? "" : ` (${STATUS_WORDS[status]})`;
    return `${name} = ${formatSignificant(value, 4)}${doubt}`;
  });
  const more = entries.length - shown.length;
  return `The best fit has ${shown.join(", ")}${more > 0 ? `, and ${more} more below` : ""}.`;
}

function parameterTable(study: Study, result: FitResult): Table {
  const { parameters, loss, loss_name, starts, replicates, seed, draws, scenario } = result;
  const reached = starts.filter(({ reached_best }) => reached_best).length;
  const notes = [
    `${LOSS_WORDS[loss_name]}: ${formatSignificant(loss, 6)}, reached from ${reached} of ${plural(starts.length, "starting point")}.`,
    replicates && `The data is compared with the mean of ${plural(replicates, "replicate")}.`,
    `The intervals are from ${plural(Object.values(draws)[0].length, "refit")} to made-up data (seed ${seed}).`,
  ];
  return withoutBlankColumns({
    kind: "table",
    title: study.scenarios.length > 1 ? `Parameters, fitted in "${scenario}"` : "Fitted parameters",
    columns: [
      textColumn("Parameter"),
      numberColumn("Best"),
      ...["95% interval", "Unit", "Range searched", "Caution"].map(textColumn),
    ],
    rows: Object.entries(parameters).map(([name, fitted]) => [
      name,
      formatSignificant(fitted.value, 5),
      formatInterval(fitted),
      study.parameters.find((parameter) => parameter.name === name)?.unit ?? "",
      fitted.range.map(formatInput).join(" to "),
      STATUS_WORDS[fitted.status],
    ]),
    note: notes.filter(Boolean).join(" "),
  });
}

/** An observation that covers several days is drawn as their mean, at their middle. */
const daily = (values: number[], { spans }: FittedSeries): number[] =>
  values.map((value, i) => value / spans[i]);

const residualsOf = (series: FittedSeries): number[] =>
  daily(
    series.observed.map((value, i) => value - series.fitted[i]),
    series,
  );

function seriesTable({ series }: FitResult): Table {
  const rootMeanSquare = (values: number[]): number =>
    Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
  return withoutBlankColumns({
    kind: "table",
    title: "Data",
    columns: [
      textColumn("Series"),
      textColumn("Compared by"),
      ...["Observations", "Residual (RMS)", "Size"].map(numberColumn),
    ],
    rows: series.map((each) => [
      each.name,
      each.compared,
      formatInput(each.days.length),
      formatNumber(rootMeanSquare(residualsOf(each))),
      each.size === undefined ? "" : formatNumber(each.size),
    ]),
    note:
      series[0].size === undefined ? undefined : "The variance of a count is mean + mean² / size.",
  });
}

function charts(study: Study, { replicates }: FitResult, series: FittedSeries): LineChart[] {
  const { name, days, spans, observed, curve } = series;
  const own = [...study.compartments, ...study.lets].find((each) => each.name === name);
  const isFlow = study.flows.some((flow) => flow.name === name);
  const isRise = series.compared === "increases" && !isFlow;
  const unit =
    own?.unit ??
    (isFlow ? "people/day" : study.lets.some((each) => each === own) ? undefined : "people");
  const label = axisLabel({ name, unit }) + (isRise ? ", a day" : "");
  const subject = labelOf(name) + (own?.about ? ` (${own.about})` : "");
  const x = days.map((day, i) => day - (spans[i] - 1) / 2);
  const common = { kind: "lines", x: timeAxis(study) } as const;
  const band = { low: curve.low, high: curve.high };
  return [
    {
      ...common,
      id: chartId("fit", name),
      title: `${subject}: the data and the fit`,
      y: { label },
      lines: [
        {
          label: replicates ? "Mean, with 95% of runs" : "Fit, with its 95% interval",
          x: curve.days,
          y: curve.value,
          band,
        },
        { label: "Data", x, y: daily(observed, series), style: "points" },
      ],
      terminal: true,
    },
    {
      ...common,
      id: chartId("residuals", name),
      title: `${subject}: residuals`,
      y: { label: "Data less fit" },
      colourOrder: ["fit"],
      lines: [{ label: "", x, y: residualsOf(series), style: "points" }],
    },
  ];
}

export function fitReport(study: Study, result: FitResult): Report {
  return {
    title: study.title,
    headline: headline(result),
    blocks: [
      ...cautions(result.warnings),
      parameterTable(study, result),
      seriesTable(result),
      ...result.series.flatMap((series) => charts(study, result, series)),
      ...studyNotes(study),
    ],
  };
}

export function* fitCsvRows({ parameters }: FitResult): Generator<Cell[]> {
  yield ["parameter", "value", "low", "high", "status"];
  for (const [name, { value, low, high, status }] of Object.entries(parameters))
    yield [name, value, low, high, status];
}

/** Each observation beside its fit. */
export function* residualCsvRows({ start }: Study, { series }: FitResult): Generator<Cell[]> {
  yield ["series", "day", "date", "span", "observed", "fitted", "residual"];
  for (const { name, days, spans, observed, fitted } of series) {
    for (const [i, day] of days.entries()) {
      yield [
        name,
        day,
        start && addDays(start, day),
        spans[i],
        observed[i],
        fitted[i],
        observed[i] - fitted[i],
      ];
    }
  }
}
