import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Chart } from "../../report/report.js";
import { ChartCard } from "../charts/chart-card.js";

/** The epidemic curve, and then the headline outcome. With replicates, the curves have the bands. */
export function usualCharts(charts: Chart[]): Chart[] {
  const curves = charts.filter(({ id }) => id.startsWith("series-"));
  const hasBands = curves.some((chart) => chart.kind === "lines" && chart.lines[0]?.band);
  const outcome = hasBands ? [] : charts.filter(({ id }) => id.startsWith("outcome-")).slice(0, 1);
  return [...new Set([...curves.slice(0, 1), ...outcome, ...curves, ...charts])].slice(0, 2);
}

/** One of a run's charts, whose title is a menu of the others. */
export function ChosenChart({ charts, usual }: { charts: Chart[]; usual: Chart }): VNode {
  const [title, choose] = useState<string>();
  const chart = charts.find((each) => each.title === title) ?? usual;
  return (
    <ChartCard chart={chart} live>
      <select
        class="chart-title"
        aria-label="Chart"
        value={chart.title}
        onChange={({ currentTarget }) => choose(currentTarget.value)}
      >
        {charts.map((each) => (
          <option value={each.title}>{each.title}</option>
        ))}
      </select>
    </ChartCard>
  );
}
