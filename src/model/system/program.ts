import type { Graph, NodeId } from "./graph.js";
import { applyArithmetic, ARITHMETIC, stepAt } from "./operations.js";
import { weightedRadius } from "./spectral-radius.js";

const INSTRUCTION_SIZE = 5;
const CODES = new Map<string, number>(ARITHMETIC.map((operation, code) => [operation, code]));

/** One number for each node, with the constants filled in. Make it once the graph is complete. */
export function createValues(graph: Graph): Float64Array {
  return Float64Array.from(graph.nodes, ({ operation, value }) =>
    operation === "constant" ? value : 0,
  );
}

/** Sets the time at which programs then evaluate. */
export function setTime(graph: Graph, values: Float64Array, time: number): void {
  values[graph.time] = values[graph.segment] = values[graph.midpoint] = time;
}

/** Evaluates part of a graph: write the leaves into `values`, run, and read the roots. */
export class Program {
  private readonly instructions: Int32Array;

  /** Of the nodes that `roots` need, it computes those that vary with `bits`, and none of `unless`. */
  constructor(
    private readonly graph: Graph,
    roots: readonly NodeId[],
    bits = ~0,
    unless = 0,
  ) {
    const computed = graph
      .reach(roots)
      .filter(
        (node) =>
          graph.nodes[node].args.length > 0 &&
          graph.varies(node, bits) &&
          !graph.varies(node, unless),
      );
    this.instructions = Int32Array.from(
      computed.flatMap((node) => {
        const { operation, args } = graph.nodes[node];
        return [CODES.get(operation) ?? -1, node, args[0], args[1] ?? 0, args[2] ?? 0];
      }),
    );
  }

  run(values: Float64Array): void {
    const { instructions } = this;
    for (let at = 0; at < instructions.length; at += INSTRUCTION_SIZE) {
      const code = instructions[at];
      const node = instructions[at + 1];
      values[node] =
        code < 0
          ? this.lookUp(node, values)
          : applyArithmetic(
              code,
              values[instructions[at + 2]],
              values[instructions[at + 3]],
              values[instructions[at + 4]],
            );
    }
  }

  private lookUp(node: NodeId, values: Float64Array): number {
    const { operation, args, table } = this.graph.nodes[node];
    if (operation === "steps") return values[args[stepAt(table, values[this.graph.segment])]];
    return weightedRadius(
      table,
      args.map((arg) => values[arg]),
    );
  }
}
