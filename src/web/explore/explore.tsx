import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { lazy } from "../parts/lazy.js";
import { TableCard } from "../parts/table-card.js";
import { useOutline, useSession } from "../state/session.js";
import { ChosenChart, usualCharts } from "./chosen-chart.js";

const FlowDiagram = lazy(async () => (await import("./flow-diagram.js")).FlowDiagram);

export function RunCharts(): VNode {
  const { view } = useSession();
  return useMemo(
    () => (
      <div class="cards">
        {view &&
          usualCharts(view.charts).map((usual, index) => (
            <ChosenChart key={index} charts={view.charts} usual={usual} />
          ))}
      </div>
    ),
    [view],
  );
}

export function RunTables(): VNode {
  const { view } = useSession();
  return useMemo(
    () => (
      <div class="cards">
        {view?.tables.map((table) => (
          <TableCard table={table} />
        ))}
      </div>
    ),
    [view],
  );
}

export function AboutModel(): VNode {
  const { about, caveats, citation, flows } = useOutline();
  return (
    <>
      <section class="card stack-tight">
        <h2>The model</h2>
        {about && <p class="prose muted">{about}</p>}
        {flows.length > 0 && <FlowDiagram />}
      </section>
      {(caveats.length > 0 || citation) && (
        <section class="card stack-tight">
          <h2>Keep in mind</h2>
          <ul class="prose caveats">
            {caveats.map((caveat) => (
              <li>{caveat}</li>
            ))}
          </ul>
          {citation && <p class="small muted">Source: {citation}</p>}
        </section>
      )}
    </>
  );
}
