import { type Graph, type NodeId, Varies } from "../../model/system/graph.js";
import type { Probe, System } from "../../model/system/system.js";
import { curvesInTime, holdConditions, isComparison } from "../system/time-dependence.js";
import { lump } from "./lump.js";

/** What the kernel computes. Anything else holds still through a stretch, and is handed to it. */
export const IN_KERNEL: number = Varies.time | Varies.state | Varies.row;

/** Days. Error control cannot see a change that falls between the points of one step. */
const LONGEST_STEP = { curvedTime: 0.5, stateConditions: 0.25 } as const;

/** A system as the solver sees it. Its unknowns are the states, then the counters. */
export interface Equations {
  system: System;
  derivatives: NodeId[];
  /** No derivative reads an unknown from this index on, so those need no stages. */
  staged: number;
  /** Probes that need every daily row, and those that need only the last state. */
  dailyProbes: Probe[];
  finalProbes: Probe[];
  /** Computed on each row: the series, then what the daily probes look at. */
  rowNodes: NodeId[];
  /** Whether rows serve only to find peaks of sums and products, which bounds can then rule out. */
  seeksOnlyPeaks: boolean;
  /** The values that the kernel is handed, constants among them. */
  coefficients: NodeId[];
  /** Whether rates jump when compartments cross a level, at times that nothing foretells. */
  hasStateConditions: boolean;
  longestStep: number;
}

export function equationsOf(whole: System): Equations {
  const system = lump(whole);
  const { graph, states, transfers, counters, probes, study } = system;
  const written = transfers.map(({ rate }) => rate);
  const rates = withoutDivisions(graph, holdConditions(graph, written));
  const [inflows, outflows] = [0, 1].map(() => states.map((): NodeId[] => []));
  for (const [index, { from, to }] of transfers.entries()) {
    outflows[from]?.push(rates[index]);
    inflows[to]?.push(rates[index]);
  }
  const derivatives = [
    ...states.map((_, at) => graph.apply("-", graph.sum(inflows[at]), graph.sum(outflows[at]))),
    ...counters.map((counter) => graph.sum(counter.transfers.map((index) => rates[index]))),
  ];

  const isFinal = ({ kind, day, of }: Probe): boolean =>
    kind === "at" &&
    graph.constantValue(day) === study.days &&
    graph.reach([of]).every((node) => graph.nodes[node].operation !== "moved");
  const finalProbes = probes.filter(isFinal);
  const dailyProbes = probes.filter((probe) => !finalProbes.includes(probe));
  const rowNodes = [...system.series, ...dailyProbes.map(({ of }) => of)];
  const isHanded = (node: NodeId): boolean => !graph.varies(node, IN_KERNEL);
  const roots = [...derivatives, ...rowNodes, ...dailyProbes.map(({ day }) => day)];
  const read = new Set(graph.reach(derivatives));
  const hasStateConditions = graph
    .reach(rates)
    .some((node) => isComparison(graph, node) && graph.varies(node, Varies.state));
  return {
    system,
    derivatives,
    staged: states.findLastIndex(({ node }) => read.has(node)) + 1,
    dailyProbes,
    finalProbes,
    rowNodes,
    seeksOnlyPeaks:
      system.series.length === 0 &&
      dailyProbes.every(({ kind }) => kind === "max" || kind === "day_of_max") &&
      graph
        .reach(rowNodes, isHanded)
        .every(
          (node) => isHanded(node) || ["state", "+", "*"].includes(graph.nodes[node].operation),
        ),
    coefficients: graph.reach(roots, isHanded).filter(isHanded),
    hasStateConditions,
    longestStep: hasStateConditions
      ? LONGEST_STEP.stateConditions
      : curvesInTime(graph, rates)
        ? LONGEST_STEP.curvedTime
        : study.days,
  };
}

/** Multiplies by reciprocals, which are computed once a stretch. */
function withoutDivisions(graph: Graph, roots: NodeId[]): NodeId[] {
  return graph.rewrite(roots, (node, [dividend, divisor]) =>
    graph.nodes[node].operation === "/" &&
    graph.varies(dividend, IN_KERNEL) &&
    !graph.varies(divisor, IN_KERNEL)
      ? graph.apply("*", dividend, graph.apply("/", graph.one, divisor))
      : undefined,
  );
}
