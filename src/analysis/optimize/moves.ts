// The plans one step away from a plan. Each move changes one thing, in every way that it can.
import {
  ascending,
  inserted,
  placed,
  wholeTier,
  withoutGroup,
  type Plan,
  type PlanTier,
} from "./plan.js";

export type Move = (plan: Plan) => Plan[];

export interface GapRange {
  low: number;
  high: number;
}

const TRIAL_PERCENTS = [15, 50, 85];
const PERCENT_STEPS = [1, 2, 4, 8, 16, 32, 64, 100];

const withTiers = (plan: Plan, options: PlanTier[][]): Plan[] =>
  options.map((tiers) => ({ ...plan, tiers }));

/** One group goes elsewhere in the order, or changes places with another. */
export const reorder =
  (group: number): Move =>
  (plan) => {
    const others = plan.tiers.flatMap(({ groups }) => (groups.includes(group) ? [] : groups));
    const swapped = others.map((other) =>
      plan.tiers.map((tier) => ({
        ...tier,
        groups: ascending(tier.groups.map((g) => (g === group ? other : g === other ? group : g))),
      })),
    );
    return withTiers(plan, [...placed(withoutGroup(plan.tiers, group), group), ...swapped]);
  };

/** A part of one group is served, anywhere in the order. */
export const servePart =
  (group: number): Move =>
  (plan) => {
    const rest = withoutGroup(plan.tiers, group);
    const current = plan.tiers.find(({ groups }) => groups.includes(group))?.percent ?? 100;
    return withTiers(
      plan,
      [...TRIAL_PERCENTS, current].flatMap((percent) =>
        inserted(rest, { groups: [group], percent }),
      ),
    );
  };

/** The leading tiers all stop early, to leave doses for one group. */
export const makeRoom =
  (group: number): Move =>
  (plan) => {
    const rest = withoutGroup(plan.tiers, group);
    const options = [1, 2, 3].flatMap((leading) =>
      [0.5, 0.75].map((kept) => [
        ...rest
          .slice(0, leading)
          .map((tier) => ({ ...tier, percent: Math.round(tier.percent * kept) })),
        wholeTier([group]),
        ...rest.slice(leading),
      ]),
    );
    return withTiers(plan, options);
  };

/** More or fewer of one group's tier are served before the next. */
export const resize =
  (group: number): Move =>
  (plan) => {
    const own = plan.tiers.find(({ groups }) => groups[0] === group);
    if (!own) return [];
    const percents = PERCENT_STEPS.flatMap((step) => [
      Math.min(100, own.percent + step),
      Math.max(0, own.percent - step),
    ]);
    return withTiers(
      plan,
      percents.map((percent) =>
        plan.tiers.map((tier) => (tier === own ? { ...tier, percent } : tier)),
      ),
    );
  };

/** Up to `count` whole days across the range, with both of its ends. */
export function spreadGaps({ low, high }: GapRange, count: number): number[] {
  const gaps = Array.from({ length: count }, (_, index) =>
    Math.round(low + ((high - low) * index) / (count - 1)),
  );
  return [...new Set(gaps)];
}

export const changeGap =
  (range: GapRange): Move =>
  (plan) => {
    const near = [-4, -2, -1, 1, 2, 4].map((step) => (plan.gap ?? range.low) + step);
    return [...spreadGaps(range, 10), ...near]
      .filter((gap) => gap >= range.low && gap <= range.high)
      .map((gap) => ({ ...plan, gap }));
  };

/** Plans that are shorter to state, the shortest first: fewer tiers, and tiers served in full. */
export const simplify: Move = (plan) => {
  const { tiers } = plan;
  const merged = (from: number, to: number): PlanTier[] => [
    ...tiers.slice(0, from),
    { groups: ascending(tiers.slice(from, to).flatMap(({ groups }) => groups)), percent: 100 },
    ...tiers.slice(to),
  ];
  const starts = [...tiers.keys()];
  return withTiers(plan, [
    ...starts.slice(0, -1).map((from) => merged(from, tiers.length)),
    ...starts.slice(0, -2).map((from) => merged(from, from + 2)),
    ...starts.filter((at) => tiers[at].percent < 100).map((at) => merged(at, at + 1)),
  ]);
};
