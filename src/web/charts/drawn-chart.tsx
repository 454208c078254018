import type { VNode } from "preact";
import { useContext, useEffect } from "preact/hooks";
import { drawChart } from "../../report/charts/draw.js";
import { THEMES } from "../../report/charts/theme.js";
import type { Chart } from "../../report/report.js";
import { ThemeContext } from "../parts/theme.js";
import { useWidth } from "../parts/use-width.js";

/** Any chart, as reports draw it. */
export function DrawnChart({ chart }: { chart: Chart }): VNode {
  const name = useContext(ThemeContext);
  const [frame, width] = useWidth();
  useEffect(() => {
    if (width === 0) return;
    // A task for each chart, so that a report of many does not hold the page up.
    const timer = setTimeout(() => {
      const theme = { ...THEMES[name], background: "none" };
      frame.current?.replaceChildren(drawChart(chart, { document, width, theme, title: false }));
    });
    return () => clearTimeout(timer);
  }, [chart, width, name]);
  return <div class="drawn-chart" ref={frame} />;
}
