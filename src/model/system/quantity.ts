import type { Groups } from "../study.js";
import { applyCall } from "./functions.js";
import type { Graph, NodeId } from "./graph.js";

/** An expression's value in each group, and for everyone together. */
export interface Quantity {
  byGroup: NodeId[];
  overall: NodeId;
  /** The power of "people" in its unit: 1 for a count, which adds up; 0 for a share or a rate. */
  degree: number;
  /** Whether it rests on values given group by group: a list, or `age`. */
  isListed?: boolean;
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

  /** Applies an operator or a plain function. `isDriving` is for what the flows are made from. */
  apply(name: string, args: Quantity[], isDriving = false): Quantity {
    const combine = (nodes: NodeId[]): NodeId => {
      const node = applyCall(this.graph, name, nodes);
      if (node === undefined) throw new Error(`${name} is not a plain function.`);
      return node;
    };
    const byGroup = this.perGroup((group) => combine(args.map((arg) => arg.byGroup[group])));
    const degree = this.degreeOf(name, args);
    const isProduct = name === "*" || name === "/";
    const hasList = args.some(({ isListed }) => isListed);
    if (mustGoGroupByGroup(name, args, isDriving)) {
      const isListed = hasList && !(isProduct && degree >= 1);
      return { ...this.fromGroups(byGroup, degree), isListed };
    }
    // A list that is added to people, or taken from them, counts people too.
    const totals = args.map((arg) =>
      !isProduct && arg.isListed && degree >= 1 ? this.graph.sum(arg.byGroup) : arg.overall,
    );
    const isListed = hasList && !isRatioOfCounts(name, args);
    return { byGroup, overall: combine(totals), degree, isListed };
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

const isRatioOfCounts = (name: string, args: Quantity[]): boolean =>
  name === "/" && args.every(({ degree }) => degree === 1);

/** `fatality * I` must be taken within each group, while `I / N` and `H > 500` are about totals. */
function mustGoGroupByGroup(name: string, args: Quantity[], isDriving: boolean): boolean {
  const hasList = args.some(({ isListed }) => isListed);
  const allDiffer = args.every(
    (arg) => arg.degree !== 0 || arg.isListed || !isUniform(arg.byGroup),
  );
  switch (name) {
    case "*":
      return allDiffer;
    case "/": {
      const isRatioOfShares = !hasList && args.every(({ degree }) => degree === 0);
      return allDiffer && !isRatioOfCounts(name, args) && !isRatioOfShares;
    }
    case "+":
    case "-":
      return isDriving && args[0].degree !== args[1].degree;
    case "negate":
      return false;
    default:
      return isDriving || hasList;
  }
}
