import type { VNode } from "preact";
import type { CampaignFile } from "../../model/schema/campaign.js";
import { plainNumber } from "../controls/numbers.js";
import { scenarioPath } from "../controls/scenario-edits.js";
import { Icon } from "../parts/icon.js";
import { TextBox } from "../parts/text-box.js";
import { useOutline, useSession } from "../state/session.js";
import { Choice } from "./fields.js";

type Priority = NonNullable<CampaignFile["priority"]>;
type Tier = Exclude<Priority, string>[number];

const MOST_TIERS = 200;
const OWN_ORDER = "own";
const ORDERS = [
  ["everyone", "Everyone alike"],
  ["oldest-first", "Oldest first"],
  ["youngest-first", "Youngest first"],
  ["most-contacts-first", "Most contacts first"],
  [OWN_ORDER, "An order of your own"],
] as const;

function describeTier(tier: Tier): string {
  const { groups, share } =
    typeof tier === "object" && "groups" in tier ? tier : { groups: tier, share: undefined };
  const part = typeof share === "number" ? `${Math.round(100 * share)}%` : share;
  return [groups].flat().join(" and ") + (part === undefined ? "" : ` (${part})`);
}

function Order({ tiers, onChange }: { tiers: Tier[]; onChange(tiers: Tier[]): void }): VNode {
  const raise = (index: number): void =>
    onChange(tiers.with(index - 1, tiers[index]).with(index, tiers[index - 1]));
  return (
    <ol class="order">
      {tiers.map((tier, index) => (
        <li key={describeTier(tier)}>
          <span>{describeTier(tier)}</span>
          <button
            class="button quiet"
            aria-label={`Move ${describeTier(tier)} up`}
            aria-disabled={index === 0}
            onClick={() => index > 0 && raise(index)}
          >
            <Icon name="up" />
          </button>
        </li>
      ))}
    </ol>
  );
}

/** The campaign of the scenario at `index`. Changes go into the study at once. */
export function CampaignFields({ index }: { index: number }): VNode {
  const { change } = useSession();
  const outline = useOutline();
  const campaign: CampaignFile = {
    ...outline.campaign,
    ...outline.scenarios[index].changes.campaign,
  };
  const put = (key: keyof CampaignFile, value: unknown): void =>
    change((text) => {
      const path = [...scenarioPath(text, outline, index), "campaign"];
      if (value === undefined) return text.remove([...path, key]);
      // A campaign must say how many doses it gives.
      if (campaign.doses_per_day === undefined) text.set([...path, "doses_per_day"], 0);
      text.set([...path, key], value);
    });
  const field = (key: keyof CampaignFile, label: string, placeholder: string): VNode => {
    const value = campaign[key] ?? "";
    const isTable = typeof value === "object";
    return (
      <label class="field">
        {label}
        <TextBox
          value={isTable ? "" : String(value)}
          placeholder={isTable ? "Varies: see Edit" : placeholder}
          // A percentage is kept as written, since here it is a share of everyone.
          onCommit={(text) => put(key, text.includes("%") ? text : (plainNumber(text) ?? text))}
          onClear={() => put(key, undefined)}
        />
      </label>
    );
  };
  const { priority = "everyone" } = campaign;
  return (
    <>
      {field("doses_per_day", "Doses a day: a count, or 0.3% of everyone", "None")}
      <div class="fields">
        {field("start", "First day", "0")}
        {field("supply", "Doses in all", "No limit")}
        {field("uptake", "Willing", "100%")}
      </div>
      {outline.hasSecondDoses && field("gap_days", "Days between doses", "The vaccine’s own")}
      {outline.groups && (
        <Choice
          label="Who comes first"
          value={typeof priority === "string" ? priority : OWN_ORDER}
          options={ORDERS}
          onChange={(rule) =>
            put("priority", rule === OWN_ORDER ? outline.groups?.toReversed() : rule)
          }
        />
      )}
      {typeof priority !== "string" && (
        <Order
          tiers={priority.slice(0, MOST_TIERS)}
          onChange={(tiers) => put("priority", [...tiers, ...priority.slice(MOST_TIERS)])}
        />
      )}
    </>
  );
}
