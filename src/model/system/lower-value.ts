import { InputError } from "../errors.js";
import type { Expression, Value } from "../study.js";
import { type Graph, type NodeId, Varies } from "./graph.js";
import type { Names } from "./names.js";

/** A value for each group, which may follow time but not the epidemic. `drawn` stands for its distribution. */
export function lowerValue(names: Names, value: Value, drawn?: NodeId): NodeId[] {
  const { graph, algebra } = names;
  const lower = (expression: Expression): NodeId[] => {
    const { byGroup } = names.lower(expression, value);
    if (!byGroup.some((node) => graph.varies(node, Varies.state))) return byGroup;
    throw new InputError(
      "This value cannot depend on compartments.",
      'Define it under "let", or use parameters alone.',
      value.place,
    );
  };
  if (value.kind === "uncertain") {
    if (drawn === undefined) throw new Error("An uncertain value needs an input.");
    return algebra.perGroup(() => drawn);
  }
  if (value.kind === "expression") return lower(value.expression);
  if (value.kind === "by-group")
    return value.values.map((item, group) => lowerValue(names, item, drawn)[group]);
  const points = value.values.map(lower);
  const inGroup = (group: number): NodeId[] => points.map((point) => point[group]);
  if (value.kind === "linear")
    return algebra.perGroup((group) => joinPoints(graph, value.days, inGroup(group)));
  const before = value.before && lowerValue(names, value.before, drawn);
  const scale = value.scale && lower(value.scale);
  return algebra.perGroup((group) => {
    if (before) return graph.steps([-Infinity, ...value.days], [before[group], ...inGroup(group)]);
    return graph.apply("*", graph.steps(value.days, inGroup(group)), scale?.[group] ?? graph.one);
  });
}

function joinPoints(graph: Graph, days: number[], values: NodeId[]): NodeId {
  const slopes = values.map((value, index) =>
    index + 1 < values.length
      ? graph.apply(
          "/",
          graph.apply("-", values[index + 1], value),
          graph.constant(days[index + 1] - days[index]),
        )
      : graph.zero,
  );
  const piecewise = (first: NodeId, rest: NodeId[]): NodeId =>
    graph.steps([-Infinity, ...days], [first, ...rest]);
  const starts = days.map((day) => graph.constant(day));
  const elapsed = graph.apply("-", graph.time, piecewise(starts[0], starts));
  return graph.apply(
    "+",
    piecewise(values[0], values),
    graph.apply("*", piecewise(graph.zero, slopes), elapsed),
  );
}
