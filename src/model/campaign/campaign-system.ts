import type { NodeId } from "../system/graph.js";

/** Where the people of one vaccination history go as they enter a stage. */
export interface Passage {
  from: number;
  to: number;
  /** For an all-or-nothing vaccine: the share, in each group, who go to an immune history instead. */
  immune?: { to: number; share: NodeId[] };
}

/** The history that people enter as they lose protection, and each group's mean days until then. */
export interface Waning {
  to: number;
  days: NodeId[];
}

/** A stretch of a course: waiting for a dose to act, protected by it, or due the next. */
export interface Stage {
  entry: Passage[];
  /** Days until people move on by themselves. Without it, only a dose moves them. */
  wait?: NodeId;
  /** The doses that its people have had. */
  doses: number;
  waning?: Waning;
}

export interface Course {
  /** Of first doses. */
  share: NodeId;
  stages: Stage[];
}

/** A campaign with its values resolved. */
export interface CampaignSystem {
  start: NodeId;
  dosesPerDay: NodeId;
  supply?: NodeId;
  tiers: { groups: number[]; share: NodeId }[];
  /** In place of `tiers`, when each run brings its own order. One for each group. */
  ranking?: { rank: NodeId; share: NodeId }[];
  courses: Course[];
  /** States run by group, then by history, then by compartment. History 0 is the willing. */
  layout: { groups: number; histories: number; compartments: number };
  /** Indices of compartments. */
  eligible: number[];
  /** For each group, an index into the system's counters; -1 if nothing reads it. */
  doseCounters: number[];
  firstDoseCounters: number[];
}

/** The values that say where a course's people go. */
export const nodesOfCourse = ({ share, stages }: Course): NodeId[] => [
  share,
  ...stages.flatMap(({ entry, waning }) => [
    ...entry.flatMap(({ immune }) => immune?.share ?? []),
    ...(waning?.days ?? []),
  ]),
];
