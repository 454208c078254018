import type { Groups } from "../study.js";
import { applyCall } from "./functions.js";
import type { Graph, NodeId } from "./graph.js";

/** An expression's value in each group, and for everyone together. */
export interface Quantity {
  byGroup: NodeId[];
  overall: NodeId;
  /** The power of "people" in its unit: 1 for a count, which adds up; 0 for a share or a rate. */
  degree: number;
}

/** Arithmetic on quantities, which keeps `overall` meaningful: counts add up and shares do not. */
export class QuantityAlgebra {
  readonly groupCount: number;

  constructor(
    private readonly graph: Graph,
    private readonly groups: Groups | undefined,
  ) {
    this.groupCount = groups?.names.length ?? 1;
  }

  perGroup<T>(make: (group: number) => T): T[] {
    return Array.from({ length: this.groupCount }, (_, group) => make(group));
  }

  uniform(node: NodeId): Quantity {
    return { byGroup: this.perGroup(() => node), overall: node, degree: 0 };
  }

  /** Overall, counts are summed; anything else is a mean weighted by the groups' sizes. */
  fromGroups(byGroup: NodeId[], degree: number): Quantity {
    const { graph } = this;
    if (degree >= 1) return { byGroup, overall: graph.sum(byGroup), degree };
    if (!this.groups || isUniform(byGroup)) return { byGroup, overall: byGroup[0], degree };
    const { sizes } = this.groups;
    const everyone = sizes.reduce((a, b) => a + b);
    const weighted = byGroup.map((node, group) =>
      graph.apply("*", graph.constant(sizes[group] / everyone), node),
    );
    return { byGroup, overall: graph.sum(weighted), degree };
  }

  /** Applies an operator or a plain function. */
  apply(name: string, args: Quantity[]): Quantity {
    const combine = (nodes: NodeId[]): NodeId => {
      const node = applyCall(this.graph, name, nodes);
      if (node === undefined) throw new Error(`${name} is not a plain function.`);
      return node;
    };
    const byGroup = this.perGroup((group) => combine(args.map((arg) => arg.byGroup[group])));
    const degree = this.degreeOf(name, args);
    if (mustGoGroupByGroup(name, args, degree)) return this.fromGroups(byGroup, degree);
    return { byGroup, overall: combine(args.map(({ overall }) => overall)), degree };
  }

  private degreeOf(name: string, args: Quantity[]): number {
    const degrees = args.map(({ degree }) => degree);
    if (name === "*") return degrees[0] + degrees[1];
    if (name === "/") return degrees[0] - degrees[1];
    if (name === "^") return degrees[0] * (this.graph.constantValue(args[1].overall) ?? 1);
    if (name === "sqrt") return degrees[0] / 2;
    if (name === "if") return Math.max(degrees[1], degrees[2]);
    return ["+", "-", "negate", "abs", "min", "max"].includes(name) ? Math.max(...degrees) : 0;
  }
}

export const isUniform = (nodes: NodeId[]): boolean => nodes.every((node) => node === nodes[0]);

/** `fatality * I` must be taken within each group, while `I / N` and `H > beds` are about totals. */
function mustGoGroupByGroup(name: string, args: Quantity[], degree: number): boolean {
  const differs = (arg: Quantity): boolean => arg.degree !== 0 || !isUniform(arg.byGroup);
  if (name === "*") return args.every(differs);
  if (name === "/") return args.every(differs) && (degree !== 0 || args[0].degree === 0);
  if (name === "if") return differs(args[0]) && degree >= 1;
  return (name === "min" || name === "max") && args.every((arg) => arg.degree >= 1);
}
