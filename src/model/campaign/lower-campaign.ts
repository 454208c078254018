import { InputError } from "../errors.js";
import type { Study, Value } from "../study.js";
import { DURING_RUN, type NodeId } from "../system/graph.js";
import { lowerValue } from "../system/lower-value.js";
import type { Names } from "../system/names.js";
import { isUniform } from "../system/quantity.js";
import type { Guard } from "../system/system.js";
import type { CampaignSystem } from "./campaign-system.js";
import type { Campaign } from "./campaign.js";
import { type CampaignValues, Histories, type History, type Range, SHARE } from "./histories.js";

const COUNT: Range = { min: 0, max: Infinity, whole: false };

export interface LoweredCampaign {
  histories: History[];
  /** For each group; history 1 holds the rest. Absent when all are willing. */
  uptake?: NodeId[];
  system?: Omit<CampaignSystem, "doseCounters" | "firstDoseCounters">;
}

/** Whether a varied name is one of a campaign's: `campaign.gap`, `.rank.GROUP` or `.share.GROUP`. */
export function isCampaignInput(study: Study, name: string): boolean {
  const ofGroups = (study.groups?.names ?? []).flatMap((group) => [
    `campaign.rank.${group}`,
    `campaign.share.${group}`,
  ]);
  return study.vaccination !== undefined && ["campaign.gap", ...ofGroups].includes(name);
}

/** A campaign that gives no doses needs no histories, and so runs as fast as none. */
export function lowerCampaign(
  study: Study,
  campaign: Campaign | undefined,
  names: Names,
  inputs: Map<string, NodeId>,
  guards: Guard[],
): LoweredCampaign {
  const { graph, algebra } = names;
  const values = campaignValues(names, guards);
  const histories = new Histories(names, values);
  if (!campaign) return { histories: histories.list };
  const shared = (value: Value, subject: string, range: Range): NodeId =>
    forEveryone(values.byGroup(value, subject, range), value, subject);

  const dosesPerDay = shared(campaign.dosesPerDay, "doses_per_day", COUNT);
  if (dosesPerDay === graph.zero) return { histories: histories.list };
  const uptake = values.byGroup(campaign.uptake, "uptake", SHARE);
  for (const node of uptake) refuseChange(names, node, campaign.uptake, "uptake");
  const someRefuse = uptake.some((node) => node !== graph.one);
  if (someRefuse) histories.addUnprotected();

  const courses = campaign.vaccines.map((vaccine) => ({
    share: shared(vaccine.share, "A vaccine's share", SHARE),
    stages: histories.addCourse(vaccine, inputs.get("campaign.gap")),
  }));
  guards.push({
    node: graph.sum(courses.map(({ share }) => share)),
    ...{ min: 1, max: 1, whole: false },
    subject: "The sum of the vaccines' shares",
    place: campaign.vaccines[0].share.place,
  });
  const isRanked = [...inputs.keys()].some((name) => /^campaign\.(rank|share)\./.test(name));
  const system: LoweredCampaign["system"] = {
    start: values.steady(campaign.start, "start", { min: -Infinity, max: Infinity, whole: false }),
    dosesPerDay,
    supply: campaign.supply && values.steady(campaign.supply, "supply", COUNT),
    tiers: campaign.priority.map(({ groups, share }) => ({
      groups,
      share: values.steady(share, "A tier's share", SHARE),
    })),
    ranking: isRanked
      ? study.groups?.names.map((group) => ({
          rank: inputs.get(`campaign.rank.${group}`) ?? graph.zero,
          share: inputs.get(`campaign.share.${group}`) ?? graph.one,
        }))
      : undefined,
    courses,
    layout: {
      groups: algebra.groupCount,
      histories: histories.list.length,
      compartments: study.compartments.length,
    },
    eligible: study.compartments.flatMap(({ name }, index) =>
      study.vaccination?.eligible.includes(name) ? [index] : [],
    ),
  };
  return { histories: histories.list, uptake: someRefuse ? uptake : undefined, system };
}

function campaignValues(names: Names, guards: Guard[]): CampaignValues {
  const byGroup = (value: Value, subject: string, range: Range): NodeId[] => {
    const nodes = lowerValue(names, value);
    for (const node of new Set(nodes)) guards.push({ node, subject, place: value.place, ...range });
    return nodes;
  };
  return {
    byGroup,
    steady(value, subject, range) {
      const node = forEveryone(byGroup(value, subject, range), value, subject);
      refuseChange(names, node, value, subject);
      return node;
    },
    guard: (guard) => void guards.push(guard),
  };
}

function forEveryone(nodes: NodeId[], { place }: Value, subject: string): NodeId {
  if (isUniform(nodes)) return nodes[0];
  throw new InputError(
    `${subject} is one value for all groups, but this differs between them.`,
    "To add up the groups, write all_groups(x).",
    place,
  );
}

function refuseChange({ graph }: Names, node: NodeId, { place }: Value, subject: string): void {
  if (!graph.varies(node, DURING_RUN)) return;
  throw new InputError(`${subject} cannot change over time.`, "Give it one value.", place);
}
