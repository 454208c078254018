import type { Distribution } from "../distribution.js";
import type { Place } from "../errors.js";
import type { Scenario, Study } from "../study.js";
import type { CampaignSystem } from "../campaign/campaign-system.js";
import type { Graph, NodeId } from "./graph.js";

/** A number that each run brings. */
export interface Input {
  name: string;
  node: NodeId;
  /** Present when it is drawn, not varied. */
  distribution?: Distribution;
}

/** One compartment of one group with one vaccination history. */
export interface State {
  name: string;
  /** For messages: the name, with the group if there are any. */
  label: string;
  node: NodeId;
  /** Its value on day 0. */
  initial: NodeId;
}

/** One flow of one group with one vaccination history. */
export interface Transfer {
  name: string;
  label: string;
  /** Indices of states; -1 is outside the model. */
  from: number;
  to: number;
  rate: NodeId;
}

/** What one flow has moved in one group: the sum of some transfers. */
export interface Counter {
  /** The flow's. */
  name: string;
  transfers: number[];
  moved: NodeId;
  counted: NodeId;
}

/** One number drawn from the daily rows. */
export interface Probe {
  kind: "at" | "max" | "day_of_max" | "sum";
  of: NodeId;
  /** For `at`. */
  day: NodeId;
  node: NodeId;
}

/** A value that must lie in a range, which may only be known once a run brings its inputs. */
export interface Guard {
  node: NodeId;
  min: number;
  max: number;
  whole: boolean;
  /** How far below `min` rounding may leave it, where that is more than for a value near 1. */
  rounding?: number;
  /** What the value is, as a sentence would start. */
  subject: string;
  place: Place;
}

/** One scenario with every name resolved and every group written out: what engines run. */
export interface System {
  study: Study;
  scenario: Scenario;
  graph: Graph;
  /** The numbers that each run brings: first the varied, then those drawn from distributions. */
  inputs: Input[];
  /** Each parameter's node, for each group. */
  parameters: Map<string, NodeId[]>;
  states: State[];
  transfers: Transfer[];
  counters: Counter[];
  /** The columns to record on each day. */
  series: NodeId[];
  probes: Probe[];
  /** The outcome columns, as arithmetic over probes. */
  outcomes: NodeId[];
  /** Those that depend on inputs; the rest were checked as the system was made. */
  guards: Guard[];
  campaign?: CampaignSystem;
}
