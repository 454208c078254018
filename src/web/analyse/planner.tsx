import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { labelOf } from "../../report/format.js";
import { addScenario } from "../controls/scenario-edits.js";
import { Banner } from "../explore/banner.js";
import { RunCharts, RunTables } from "../explore/explore.js";
import { useOutline, useSession } from "../state/session.js";
import { builtinStudy } from "../state/study-input.js";
import type { Analysis } from "../worker/analyses.js";
import { CampaignFields } from "./campaign-fields.js";
import { Choice } from "./fields.js";
import { Introduction, Tool } from "./tool.js";

function Planner(): VNode {
  const { change, editable } = useSession();
  const outline = useOutline();
  const { scenarios } = outline;
  const goals = outline.outcomes.filter(({ better }) => better === "lower");
  const [minimize, setMinimize] = useState(goals.at(0)?.name ?? "");
  const [wanted, choose] = useState<string>();
  const names = scenarios.map(({ name }) => name);
  const withDoses = scenarios.findIndex(
    ({ changes }) => ({ ...outline.campaign, ...changes.campaign }).doses_per_day,
  );
  const index = wanted && names.includes(wanted) ? names.indexOf(wanted) : Math.max(0, withDoses);

  const adopt = ({ plan }: Analysis): void => {
    const base = scenarios.find(({ name }) => name === plan?.scenario)?.changes;
    const changes = { ...base, campaign: { ...base?.campaign, ...plan?.campaign } };
    change((text) => choose(addScenario(text, outline, changes, "optimized")));
  };
  return (
    <Tool
      name="optimize"
      question="Is there a better plan?"
      action="Find the best plan"
      request={() => ({ kind: "optimize", scenario: names[index], minimize })}
      before={
        <fieldset class="panel-section" disabled={!editable} aria-labelledby="campaign-heading">
          <h2 id="campaign-heading">The campaign</h2>
          <Choice label="Scenario" value={names[index]} options={names} onChange={choose} />
          <CampaignFields index={index} />
        </fieldset>
      }
      waiting={
        <>
          <Banner />
          <RunCharts />
          <RunTables />
        </>
      }
      live
      next={(analysis) => (
        <button class="button primary" disabled={!editable} onClick={() => adopt(analysis)}>
          Add it as a scenario
        </button>
      )}
    >
      <p class="small muted">
        Searches the order and shares of the groups, and the gap between two doses.
      </p>
      <Choice
        label="Make least"
        value={minimize}
        options={goals.map(({ name }) => [name, labelOf(name)] as const)}
        onChange={setMinimize}
      />
    </Tool>
  );
}

export function PlannerTool(): VNode {
  const { open } = useSession();
  if (useOutline().campaign) return <Planner />;
  return (
    <Introduction title="Plan who gets the doses first">
      <p>
        The planner needs a model with campaigns, and this one has none. The rollout model has age
        groups, a limited supply and an order of priority.
      </p>
      <button class="button primary" onClick={() => open(builtinStudy("rollout"))}>
        Open the rollout model
      </button>
    </Introduction>
  );
}
