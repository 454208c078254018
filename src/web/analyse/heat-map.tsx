import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { spaced } from "../../analysis/spacing.js";
import { checkRange } from "../../model/range.js";
import { labelOf } from "../../report/format.js";
import { isShare } from "../controls/numbers.js";
import { useOutline } from "../state/session.js";
import type { AnalysisRequest } from "../worker/analyses.js";
import { Choice, Entry } from "./fields.js";
import { RangeField } from "./range-fields.js";
import { readRange, usualRange, variable } from "./ranges.js";
import { Introduction, Tool } from "./tool.js";

const RELATIONS = [
  ["<=", "at most"],
  [">=", "at least"],
] as const;

export function HeatMapTool(): VNode {
  const outline = useOutline();
  const likely = variable(outline).slice(0, 4);
  const [first, second] = likely.sort((a, b) => Number(isShare(b)) - Number(isShare(a)));
  const [up, setUp] = useState(() => usualRange(first, "whole"));
  const [across, setAcross] = useState(() => usualRange(second, "whole"));
  const [outcome, setOutcome] = useState(outline.outcomes[0].name);
  const [relation, setRelation] = useState("<=");
  const [limit, setLimit] = useState("5% of worst");
  const [columns, setColumns] = useState(outline.random ? "6" : outline.groups ? "11" : "41");

  const request = (): AnalysisRequest => {
    const range = readRange(outline, across);
    const { whole } = checkRange(outline, range, {});
    const even = spaced(range.low, range.high, Number(columns));
    const vary = [{ name: range.name, values: whole ? [...new Set(even.map(Math.round))] : even }];
    const goal = `${outcome} ${relation} ${limit}`;
    return { kind: "threshold", options: { find: readRange(outline, up), goal, vary } };
  };
  return (
    <Tool
      name="threshold"
      question="How much is enough?"
      action="Draw the map"
      request={request}
      waiting={
        <Introduction title="Map an outcome over two parameters">
          <p>
            Each scenario gets a map, with a line on it that parts the values which meet your goal
            from those which do not.
          </p>
          <p>A goal’s limit is a number, such as 2050, or a share of the worst case on the map.</p>
        </Introduction>
      }
    >
      <RangeField label="Up the map" range={up} reach="whole" onChange={setUp} />
      <RangeField label="Across the map" range={across} reach="whole" onChange={setAcross} />
      <Choice
        label="Outcome"
        value={outcome}
        options={outline.outcomes.map(({ name }) => [name, labelOf(name)] as const)}
        onChange={setOutcome}
      />
      <div class="fields">
        <Choice label="Goal" value={relation} options={RELATIONS} onChange={setRelation} />
        <Entry label="Limit" value={limit} onChange={setLimit} />
      </div>
      <Choice
        label="Columns"
        value={columns}
        options={["6", "11", "21", "41", "101"]}
        onChange={setColumns}
      />
    </Tool>
  );
}
