import type { Graph, NodeId } from "./graph.js";

/** Deeper than any rate that people write, and well within the stack. */
const DEEPEST_SEARCH = 200;

/** `rate` ÷ `people`. Where the rate has that factor it is taken out, so that 0 ÷ 0 never arises. */
export function perPerson(graph: Graph, rate: NodeId, people: NodeId): NodeId {
  const found = new Map<NodeId, NodeId | undefined>([
    [people, graph.one],
    [graph.zero, graph.zero],
  ]);
  const takeOut = (node: NodeId, depth: number): NodeId | undefined => {
    if (!found.has(node) && depth < DEEPEST_SEARCH) found.set(node, search(node, depth + 1));
    return found.get(node);
  };
  const search = (node: NodeId, depth: number): NodeId | undefined => {
    const { operation, args } = graph.nodes[node];
    const [a, b] = args;
    if (operation === "*" || operation === "/") {
      const left = takeOut(a, depth);
      if (left !== undefined) return graph.apply(operation, left, b);
      const right = operation === "*" ? takeOut(b, depth) : undefined;
      return right === undefined ? undefined : graph.apply("*", a, right);
    }
    if (operation !== "+" && operation !== "-" && operation !== "if") return undefined;
    const parts = args.map((arg, at) =>
      operation === "if" && at === 0 ? arg : takeOut(arg, depth),
    );
    return parts.every((part) => part !== undefined) ? graph.apply(operation, ...parts) : undefined;
  };
  return (
    takeOut(rate, 0) ??
    graph.apply(
      "if",
      graph.apply("==", people, graph.zero),
      graph.zero,
      graph.apply("/", rate, people),
    )
  );
}
