import { LIMITS, refuseOver } from "../limits.js";
import {
  applyArithmetic,
  ARITHMETIC,
  stepAt,
  type Arithmetic,
  type Leaf,
  type Operation,
} from "./operations.js";
import { weightedRadius } from "./spectral-radius.js";

export type NodeId = number;

/** What a node's value changes with, as bits. A node with none is a constant. */
export const Varies = { run: 1, segment: 2, time: 4, state: 8, row: 16, probe: 32 } as const;

/** Everything that changes within a run. */
export const DURING_RUN: number = Varies.segment | Varies.time | Varies.state | Varies.row;

const LEAF_VARIES: Record<Leaf, number> = {
  constant: 0,
  input: Varies.run,
  time: Varies.time,
  segment: Varies.segment,
  midpoint: Varies.segment,
  state: Varies.state,
  moved: Varies.row,
  counted: Varies.row,
  probe: Varies.probe,
};

const LARGEST_EXPANDED_POWER = 8;

export interface GraphNode {
  operation: Operation;
  args: NodeId[];
  /** A constant's value, or which input, state, counter or probe a leaf is. */
  value: number;
  /** The days of `steps`, or the matrix of `radius`. */
  table: readonly number[];
  varies: number;
}

/**
 * Arithmetic with all names resolved: the only form of a model that engines see, so no user's text
 * reaches generated code. Equal nodes are one node, constants are folded, and every node's
 * arguments come before it.
 */
export class Graph {
  readonly nodes: GraphNode[] = [];
  private readonly ids = new Map<string, NodeId>();
  readonly zero: NodeId = this.constant(0);
  readonly one: NodeId = this.constant(1);
  readonly time: NodeId = this.leaf("time");
  readonly segment: NodeId = this.leaf("segment");
  readonly midpoint: NodeId = this.leaf("midpoint");

  constant(value: number): NodeId {
    return this.leaf("constant", value);
  }

  leaf(operation: Leaf, value = 0): NodeId {
    return this.intern({ operation, args: [], value, table: [], varies: LEAF_VARIES[operation] });
  }

  varies(node: NodeId, bits: number): boolean {
    return (this.nodes[node].varies & bits) !== 0;
  }

  constantValue(node: NodeId): number | undefined {
    return this.nodes[node].operation === "constant" ? this.nodes[node].value : undefined;
  }

  apply(operation: Arithmetic, ...args: NodeId[]): NodeId {
    if (args.every((arg) => this.nodes[arg].varies === 0)) {
      const [a, b, c] = args.map((arg) => this.nodes[arg].value);
      return this.constant(applyArithmetic(ARITHMETIC.indexOf(operation), a, b, c));
    }
    return this.simplify(operation, args) ?? this.combine(operation, args);
  }

  /** Adds in pairs, which keeps chains of dependent instructions short. */
  sum(terms: NodeId[]): NodeId {
    if (terms.length <= 1) return terms[0] ?? this.zero;
    const half = terms.length >> 1;
    return this.apply("+", this.sum(terms.slice(0, half)), this.sum(terms.slice(half)));
  }

  /** `values[i]` from `days[i]` on. The first also holds before its day. */
  steps(days: readonly number[], values: NodeId[]): NodeId {
    const changes = values.flatMap((value, index) =>
      index === 0 || value !== values[index - 1] ? [index] : [],
    );
    if (changes.length === 1) return values[0];
    const table = changes.map((index) => days[index]);
    const args = changes.map((index) => values[index]);
    if (!args.some((arg) => this.varies(arg, Varies.time)))
      return this.combine("steps", args, table);
    // Kernels cannot look up a value that moves, so each piece gets a switch of its own.
    return args.reduce((before, value, index) =>
      this.apply("if", this.steps([-Infinity, table[index]], [this.zero, this.one]), value, before),
    );
  }

  radius(matrix: readonly number[], weights: NodeId[]): NodeId {
    if (weights.some((weight) => this.nodes[weight].varies !== 0))
      return this.combine("radius", weights, matrix);
    return this.constant(
      weightedRadius(
        matrix,
        weights.map((weight) => this.nodes[weight].value),
      ),
    );
  }

  /** The nodes that `roots` need, in order. The walk stops at nodes where `isBoundary` holds. */
  reach(roots: readonly NodeId[], isBoundary?: (node: NodeId) => boolean): NodeId[] {
    const needed = new Set(roots);
    for (const node of needed) {
      if (!isBoundary?.(node)) for (const arg of this.nodes[node].args) needed.add(arg);
    }
    return [...needed].sort((a, b) => a - b);
  }

  /** Copies `roots`, with each node swapped for what `replace` gives, if anything, from its new arguments. */
  rewrite(
    roots: readonly NodeId[],
    replace: (node: NodeId, args: NodeId[]) => NodeId | undefined,
  ): NodeId[] {
    const copies = new Map<NodeId, NodeId>();
    const copyOf = (node: NodeId): NodeId => copies.get(node) ?? node;
    for (const node of this.reach(roots)) {
      const args = this.nodes[node].args.map(copyOf);
      copies.set(node, replace(node, args) ?? this.rebuild(node, args));
    }
    return roots.map(copyOf);
  }

  onDayZero(root: NodeId): NodeId {
    if (!this.varies(root, DURING_RUN)) return root;
    return this.rewrite([root], (node, args) => {
      const { operation, table } = this.nodes[node];
      return operation === "time"
        ? this.zero
        : operation === "steps"
          ? args[stepAt(table, 0)]
          : undefined;
    })[0];
  }

  private rebuild(node: NodeId, args: NodeId[]): NodeId {
    const { operation, table, args: before } = this.nodes[node];
    if (args.every((arg, index) => arg === before[index])) return node;
    if (operation === "steps") return this.steps(table, args);
    return operation === "radius"
      ? this.radius(table, args)
      : this.apply(operation as Arithmetic, ...args);
  }

  private simplify(operation: Arithmetic, [a, b, c]: NodeId[]): NodeId | undefined {
    const { zero, one } = this;
    switch (operation) {
      case "+":
        return a === zero ? b : b === zero ? a : undefined;
      case "-":
        return b === zero ? a : undefined;
      case "*":
        return a === zero || b === zero ? zero : a === one ? b : b === one ? a : undefined;
      case "/":
        return b === one ? a : undefined;
      case "if":
        return this.nodes[a].varies === 0 ? (a === zero ? c : b) : b === c ? b : undefined;
      case "^": {
        const power = this.nodes[b].value;
        if (
          this.nodes[b].varies !== 0 ||
          !Number.isInteger(power) ||
          power < 1 ||
          power > LARGEST_EXPANDED_POWER
        )
          return undefined;
        return Array<NodeId>(power)
          .fill(a)
          .reduce((product, factor) => this.apply("*", product, factor));
      }
      default:
        return undefined;
    }
  }

  private combine(operation: Operation, args: NodeId[], table: readonly number[] = []): NodeId {
    const varies = args.reduce(
      (bits, arg) => bits | this.nodes[arg].varies,
      operation === "steps" ? Varies.segment : 0,
    );
    return this.intern({ operation, args, value: 0, table, varies });
  }

  private intern(node: GraphNode): NodeId {
    const key = `${node.operation} ${node.value} ${node.args.join()} ${node.table.join()}`;
    const known = this.ids.get(key);
    if (known !== undefined) return known;
    refuseOver(
      LIMITS.operations,
      this.nodes.length + 1,
      "or more operations in this model",
      "Use fewer groups, vaccines or terms.",
    );
    this.ids.set(key, this.nodes.length);
    return this.nodes.push(node) - 1;
  }
}
