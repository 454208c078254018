import { chartId, formatPercent } from "../../../report/format.js";
import type { BarChart, Chart, Line, LineChart } from "../../../report/report.js";
import { type Computed, MONTH } from "./experiment.js";
import { EFFICACIES } from "./published.js";

/** More curves than this could not be told apart. */
const DRAWN_COVERAGES = [0.1, 0.3, 0.5, 0.7, 0.9];

const efficacyLabel = (efficacy: number): string => `efficacy ${formatPercent(efficacy)}`;

const monthlyLine = (label: string, { monthly }: Computed): Line => ({
  label,
  x: monthly.map((_, month) => (month + 0.5) * MONTH),
  y: monthly,
});

const course = (id: string, title: string, lines: Line[]): LineChart => ({
  kind: "lines",
  id,
  title,
  x: { label: "Day" },
  y: { label: "Infectious (30-day mean)", percent: true },
  lines,
});

export function chartsOf([none, ...rows]: Computed[], beta: number[]): Chart[] {
  const mass = rows.filter(({ published }) => published.trigger === 0);
  const rings = rows.filter(({ published }) => published.trigger > 0);
  const triggers = [...new Set(rings.map(({ published }) => published.trigger))];
  const baseline = monthlyLine("no vaccine", none);
  const days = [...beta.keys()];
  return [
    peaksByCoverage(mass),
    {
      kind: "lines",
      id: "beta",
      title: "Transmission, as measures come in and are lifted",
      x: { label: "Day" },
      y: { label: "Chance of infecting a contact (1/day)" },
      lines: [{ label: "beta", x: days, y: beta }],
    },
    {
      ...course("no-vaccine", "Two waves without a vaccine", [
        { label: "daily", x: days, y: none.daily },
        { ...baseline, label: "30-day means", style: "points" },
      ]),
      y: { label: "Infectious", percent: true },
      rules: [{ axis: "y", at: none.published.peak / 100, label: "the paper's peak" }],
    },
    ...EFFICACIES.map((efficacy) =>
      course(
        chartId("mass", `efficacy-${100 * efficacy}`),
        `Mass vaccination at ${efficacyLabel(efficacy)}`,
        [
          baseline,
          ...mass
            .filter(
              ({ published }) =>
                published.efficacy === efficacy && DRAWN_COVERAGES.includes(published.coverage),
            )
            .map((row) => monthlyLine(`coverage ${formatPercent(row.published.coverage)}`, row)),
        ],
      ),
    ),
    ...triggers.map((trigger) =>
      course(
        chartId("rings", `from-${100 * trigger}`),
        `Rings, once ${formatPercent(trigger)} are exposed`,
        [
          baseline,
          ...rings
            .filter(({ published }) => published.trigger === trigger)
            .map((row) => monthlyLine(efficacyLabel(row.published.efficacy), row)),
        ],
      ),
    ),
    ringDoses(rings),
  ];
}

function peaksByCoverage(mass: Computed[]): LineChart {
  const lines = EFFICACIES.flatMap((efficacy): Line[] => {
    const rows = mass.filter(({ published }) => published.efficacy === efficacy);
    const line = {
      label: efficacyLabel(efficacy),
      x: rows.map(({ published }) => published.coverage),
    };
    return [
      { ...line, y: rows.map(({ peak }) => peak) },
      { ...line, y: rows.map(({ published }) => published.peak / 100), style: "points" },
    ];
  });
  return {
    kind: "lines",
    id: "mass-peaks",
    title: "Peak by coverage: vaxsim's lines and the paper's points",
    x: { label: "Coverage", percent: true },
    y: { label: "Infectious at the peak (30-day mean)", percent: true },
    lines,
  };
}

function ringDoses(rings: Computed[]): BarChart {
  return {
    kind: "bars",
    id: "rings-vaccinated",
    title: "People vaccinated by rings",
    x: { label: "Vaccinated", percent: true },
    y: { label: "Trigger and efficacy" },
    bars: rings.flatMap(
      ({ published: { trigger, efficacy, vaccinated: printed = NaN }, vaccinated }) => {
        const category = `from ${formatPercent(trigger)}, ${efficacyLabel(efficacy)}`;
        return [
          { category, label: "vaxsim", value: vaccinated },
          { category, label: "paper", value: printed / 100 },
        ];
      },
    ),
  };
}
