import { curveBasis, line } from "d3-shape";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { useWidth } from "../parts/use-width.js";
import { useOutline } from "../state/session.js";
import { type FlowLayout, layOutFlows, type Point } from "./flow-layout.js";

/** Beyond these, a diagram is unreadable and slow to lay out. */
const MOST_COMPARTMENTS = 30;
const MOST_FLOWS = 80;
const LEAST_SCALE = 0.72;

const curve = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveBasis);

function Drawing({ layout, label }: { layout: FlowLayout; label: string }): VNode {
  const { width, height, boxes, arrows } = layout;
  return (
    <svg
      class="flows"
      role="img"
      aria-label={label}
      viewBox={`0 0 ${width} ${height}`}
      style={{ minWidth: `${LEAST_SCALE * width}px`, maxWidth: `${1.15 * width}px` }}
    >
      <marker
        id="tip"
        viewBox="0 0 8 8"
        refX={7}
        refY={4}
        markerWidth={6}
        markerHeight={6}
        orient="auto"
      >
        <path d="M0 0 8 4 0 8Z" />
      </marker>
      {arrows.map(({ points }) => (
        <path class="arrow" d={curve(points) ?? ""} marker-end="url(#tip)" />
      ))}
      {arrows.map(({ label: { x, y, text } }) => (
        <text class="arrow-name" x={x} y={y} dy="0.32em">
          {text}
        </text>
      ))}
      {boxes.map(({ name, lines, x, y, width, height }) => (
        <g transform={`translate(${x} ${y - height / 2})`}>
          <rect x={-width / 2} width={width} height={height} rx={10} />
          <text class="box-name" y={26}>
            {name}
          </text>
          {lines.map((text, index) => (
            <text y={42 + 14 * index}>{text}</text>
          ))}
        </g>
      ))}
    </svg>
  );
}

export function FlowDiagram(): VNode {
  const { compartments, flows } = useOutline();
  const [frame, width] = useWidth();
  const direction = width < 600 ? "TB" : "LR";
  const fits = compartments.length <= MOST_COMPARTMENTS && flows.length <= MOST_FLOWS;
  const drawing = useMemo(() => {
    if (!fits) return <p class="muted">This model has too many compartments or flows to draw.</p>;
    const words = flows.map(
      ({ name, from = "outside", to = "outside" }) => `${name}: ${from} to ${to}`,
    );
    const layout = layOutFlows({ compartments, flows }, direction);
    return <Drawing layout={layout} label={`Flow diagram. ${words.join("; ")}`} />;
  }, [fits && JSON.stringify([compartments, flows]), direction]);
  return (
    <div class="scroll" ref={frame} tabindex={0} role="group" aria-label="Flow diagram">
      {width > 0 && drawing}
    </div>
  );
}
