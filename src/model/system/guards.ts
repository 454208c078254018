import { InputError } from "../errors.js";
import { DURING_RUN, Varies, type Graph, type NodeId } from "./graph.js";
import { createValues, Program, setTime } from "./program.js";
import type { Guard } from "./system.js";

/** A value computed to lie on a bound may miss it by rounding. */
const ROUNDING = 1e-12;
/** A scenario's steps may follow those of `set`, and those the model's. */
const SCHEDULE_LAYERS = 3;

/** Checks the guards that need no input, and gives back the others. */
export function settleGuards(graph: Graph, guards: Guard[], days: number): Guard[] {
  const known = guards.filter(({ node }) => !graph.varies(node, Varies.run));
  guardChecker(graph, known, days)(createValues(graph));
  // A schedule is in range if its steps are, which spares each run a check on every day.
  const stepsOf = (root: NodeId): NodeId[] => {
    let nodes = [root];
    for (let layer = 0; layer < SCHEDULE_LAYERS; layer++) {
      const steps = nodes.flatMap((node) =>
        graph.nodes[node].operation === "steps" ? graph.nodes[node].args : [node],
      );
      nodes = [...new Set(steps)];
    }
    return nodes;
  };
  return guards
    .filter(({ node }) => graph.varies(node, Varies.run))
    .flatMap((guard) => stepsOf(guard.node).map((node) => ({ ...guard, node })));
}

/** Makes a check of `values`, in which whatever holds still through the run is already computed. */
export function guardChecker(
  graph: Graph,
  guards: Guard[],
  days: number,
): (values: Float64Array) => void {
  const steady = guards.filter(({ node }) => !graph.varies(node, DURING_RUN));
  const moving = guards.filter(({ node }) => graph.varies(node, DURING_RUN));
  const program = new Program(
    graph,
    moving.map(({ node }) => node),
    DURING_RUN,
  );
  return (values) => {
    for (const guard of steady) check(guard, values[guard.node]);
    for (let day = 0; moving.length > 0 && day <= days; day++) {
      setTime(graph, values, day);
      program.run(values);
      for (const guard of moving) check(guard, values[guard.node], day);
    }
  };
}

function check(guard: Guard, value: number, day?: number): void {
  const { min, max, whole, subject, place } = guard;
  const inRange =
    value >= min - (guard.rounding ?? ROUNDING) &&
    value <= max + ROUNDING * Math.abs(max) &&
    Number.isFinite(value);
  if (inRange && (!whole || Number.isInteger(value))) return;
  const rounded = Number(value.toPrecision(10));
  const shown = inRange && Number.isInteger(rounded) ? value : rounded;
  const stated = `${subject} is ${shown}${day === undefined ? "" : ` on day ${day}`}`;
  if (!Number.isFinite(value)) {
    throw new InputError(
      `${stated}.`,
      "Look for a division by zero, or the log or root of a negative number.",
      place,
    );
  }
  if (inRange)
    throw new InputError(
      `${stated}, which is not a whole number.`,
      `Use ${Math.round(value)}.`,
      place,
    );
  const range =
    min === -Infinity
      ? `at most ${max}`
      : max === Infinity
        ? `at least ${min}`
        : min === max
          ? `${min}`
          : `from ${min} to ${max}`;
  const looksLikePercent = max <= 1 && min < max && !whole && value > max && value / 100 <= max;
  const fix = looksLikePercent
    ? `For a percentage, write ${shown}% or ${Number((value / 100).toPrecision(10))}.`
    : "Use a value in that range.";
  throw new InputError(`${stated}, but it must be ${range}.`, fix, place);
}
