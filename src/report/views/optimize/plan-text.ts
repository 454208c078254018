import { stringify } from "yaml";
import type { CampaignFile } from "../../../model/schema/campaign.js";
import { formatPercent } from "../../format.js";

type Tier = Exclude<CampaignFile["priority"], string | undefined>[number];

const RULES = {
  "oldest-first": "Vaccinate the oldest first",
  "youngest-first": "Vaccinate the youngest first",
  "most-contacts-first": "Vaccinate the groups with the most contacts first",
  everyone: "Vaccinate everyone alike",
} as const;

function describeTier(tier: Tier): string {
  const { groups, share } =
    typeof tier === "object" && "groups" in tier ? tier : { groups: tier, share: undefined };
  const names = [groups].flat().join(" and ");
  if (share === undefined) return names;
  return `${typeof share === "number" ? formatPercent(share) : share} of the willing in ${names}`;
}

/** A strategy in words. */
export function describePlan({ priority, gap_days: gap }: CampaignFile): string {
  if (priority === undefined) return "Give no doses.";
  const order =
    typeof priority === "string"
      ? RULES[priority]
      : `Vaccinate ${[...priority.map(describeTier), "everyone else"].join(", then ")}`;
  return gap === undefined ? `${order}.` : `${order}. Give second doses after ${gap} days.`;
}

/** Each key as one line of YAML. */
export function campaignYaml(campaign: CampaignFile): string[] {
  const style = { collectionStyle: "flow", lineWidth: 0, flowCollectionPadding: false } as const;
  return Object.entries(campaign)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}: ${stringify(value, style).trim()}`);
}
