import { DURING_RUN, type Graph, type NodeId, Varies } from "../../model/system/graph.js";
import { Program, setTime } from "../../model/system/program.js";
import { degreesInTime, followsTimeAlone, isComparison } from "./time-dependence.js";

/** Days. Curved conditions are searched this finely; not a round number, so no wave keeps pace. */
const SEARCH_STEP = 0.0293;
/** Days. Changes closer together than this are one. */
const SAME_TIME = 1e-9;

/** A bell such as `exp(-(t - 21)^2)` starts and ends where its exponent passes this. */
const FOOT_OF_BELL = -20;

/** Something changes where `left` less `right` crosses `level`. */
interface Switch {
  left: NodeId;
  right: NodeId;
  level: number;
  program: Program;
  isStraight: boolean;
}

/** Finds the times at which rates jump or bend, so that no engine steps over one. */
export class Timeline {
  private readonly stepDays: number[];
  private readonly switches: Switch[];
  private readonly isSameInEveryRun: boolean;
  private latest?: number[];

  /** `alsoStepping` are further nodes whose schedules matter, but not their conditions. */
  constructor(
    private readonly graph: Graph,
    rates: readonly NodeId[],
    days: number,
    alsoStepping: readonly NodeId[] = [],
  ) {
    const tables = graph
      .reach([...rates, ...alsoStepping])
      .flatMap((node) => (graph.nodes[node].operation === "steps" ? graph.nodes[node].table : []));
    this.stepDays = [...new Set(tables.filter((day) => day > 0 && day < days)), days];
    this.stepDays.sort((a, b) => a - b);

    const degrees = degreesInTime(graph, rates);
    const switching = graph.reach(rates).filter((node) => {
      const { operation, args } = graph.nodes[node];
      const bends = ["min", "max", "abs"].includes(operation);
      const degree = degrees.get(args[0]) ?? 0;
      const isBell = operation === "exp" && degree > 1 && degree < Infinity;
      return followsTimeAlone(graph, node) && (bends || isBell || isComparison(graph, node));
    });
    this.switches = switching.map((node) => {
      const [left, right = graph.zero] = graph.nodes[node].args;
      const isStraight = [left, right].every((side) => (degrees.get(side) ?? 0) <= 1);
      const level = graph.nodes[node].operation === "exp" ? FOOT_OF_BELL : 0;
      return {
        left,
        right,
        level,
        isStraight,
        program: new Program(graph, [left, right], DURING_RUN),
      };
    });
    this.isSameInEveryRun = !switching.some((node) => graph.varies(node, Varies.run));
  }

  /** Ascending, above 0, and ending with the last day. `values` are those of a run that has started. */
  stops(values: Float64Array): readonly number[] {
    if (this.latest && this.isSameInEveryRun) return this.latest;
    const stops: number[] = [];
    let start = 0;
    for (const stepDay of this.stepDays) {
      while (start < stepDay) {
        let end = stepDay;
        // Inner switches come first, so each outer one is smooth on what is left of the stretch.
        for (const one of this.switches) end = this.firstCrossing(one, values, start, end);
        stops.push(end);
        start = end;
      }
    }
    return (this.latest = stops);
  }

  private firstCrossing(one: Switch, values: Float64Array, start: number, end: number): number {
    const gapAt = (time: number): number => {
      setTime(this.graph, values, time);
      one.program.run(values);
      return values[one.left] - values[one.right] - one.level;
    };
    const [first, last] = [start + SAME_TIME, end - SAME_TIME];
    if (first >= last) return end;
    const found = one.isStraight ? lineRoot(gapAt, first, last) : searchRoot(gapAt, first, last);
    const day = Math.round(found);
    const root = Math.abs(found - day) < SAME_TIME ? day : found;
    return root > first && root < last ? root : end;
  }
}

function lineRoot(gapAt: (time: number) => number, first: number, last: number): number {
  const [before, after] = [gapAt(first), gapAt(last)];
  return first + ((last - first) * before) / (before - after);
}

function searchRoot(gapAt: (time: number) => number, first: number, last: number): number {
  const sign = Math.sign(gapAt(first));
  const hasChanged = (time: number): boolean => !Object.is(Math.sign(gapAt(time)) + 0, sign + 0);
  for (let low = first; low < last; low += SEARCH_STEP) {
    let high = Math.min(low + SEARCH_STEP, last);
    if (!hasChanged(high)) continue;
    for (let middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
      if (hasChanged(middle)) high = middle;
      else low = middle;
    }
    return high;
  }
  return NaN;
}
