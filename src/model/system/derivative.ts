import type { Graph, NodeId } from "./graph.js";
import { applyArithmetic, ARITHMETIC, type Arithmetic } from "./operations.js";

/** Closer than this, a secant would lose more to rounding than the tangent differs from it. */
const TOO_CLOSE = 1e-6;

/** A node that depends on the variables. */
interface Step {
  node: NodeId;
  operation: Arithmetic;
  code: number;
  args: NodeId[];
  /** For each argument, pairs of slots: a slope of this node, and the argument's that adds to it. */
  links: Int32Array[];
}

/**
 * Writes each root as its value with the variables at zero, plus a slope times each variable.
 * Near zero the slopes are the partial derivatives. Further out they are secants, so that the slope
 * of `beta * S * I / N` in `I` stays `beta * S / N` though N holds I. Conditions keep their value.
 */
export class Slopes {
  /** After `update`, every slope, at the place that `slots` gives. */
  readonly values: Float64Array;
  private readonly slotsByNode = new Map<NodeId, Map<number, number>>();
  private readonly steps: Step[] = [];
  private readonly atZero: Float64Array;
  private readonly weights = new Float64Array(3);

  constructor(
    graph: Graph,
    roots: readonly NodeId[],
    private readonly variables: readonly NodeId[],
  ) {
    variables.forEach((node, index) => this.slotsByNode.set(node, new Map([[index, index]])));
    let slotCount = variables.length;
    for (const node of graph.reach(roots)) {
      const { args } = graph.nodes[node];
      if (!args.some((arg) => this.slotsByNode.has(arg))) continue;
      const slots = new Map<number, number>();
      const links = args.map((arg) =>
        Int32Array.from(
          [...this.slots(arg)].flatMap(([variable, source]) => {
            const slot = slots.get(variable) ?? slotCount++;
            slots.set(variable, slot);
            return [slot, source];
          }),
        ),
      );
      // Schedules and radii cannot depend on compartments, so only arithmetic gets here.
      const operation = graph.nodes[node].operation as Arithmetic;
      this.slotsByNode.set(node, slots);
      this.steps.push({ node, operation, code: ARITHMETIC.indexOf(operation), args, links });
    }
    this.values = new Float64Array(slotCount);
    this.atZero = new Float64Array(graph.nodes.length);
  }

  /** For each variable that a node depends on, by its index, where in `values` the slope is. */
  slots(node: NodeId): ReadonlyMap<number, number> {
    return this.slotsByNode.get(node) ?? new Map<number, number>();
  }

  /** `now` holds the value of every node that the roots need. */
  update(now: Float64Array): void {
    const { values, atZero, weights } = this;
    atZero.set(now.subarray(0, atZero.length));
    for (const node of this.variables) atZero[node] = 0;
    values.fill(1, 0, this.variables.length).fill(0, this.variables.length);
    for (const step of this.steps) {
      this.weigh(step, now);
      for (let arg = 0; arg < step.links.length; arg++) {
        const weight = weights[arg];
        if (weight === 0) continue;
        const links = step.links[arg];
        for (let at = 0; at < links.length; at += 2)
          values[links[at]] += weight * values[links[at + 1]];
      }
    }
  }

  /** Finds the node's value at zero, and how much of each argument's change it takes on. */
  private weigh({ node, operation, code, args }: Step, now: Float64Array): void {
    const { atZero } = this;
    const second = args.length > 1 ? args[1] : args[0];
    const a = now[args[0]];
    const b = now[second];
    const a0 = atZero[args[0]];
    const b0 = atZero[second];
    atZero[node] = applyArithmetic(code, a0, b0, 0);
    switch (operation) {
      case "+":
        return this.setWeights(1, 1);
      case "-":
        return this.setWeights(1, -1);
      case "negate":
        return this.setWeights(-1);
      case "*": {
        // A factor that vanishes at zero carries the whole slope.
        const lean = (a0 === 0) === (b0 === 0) ? 0.5 : a0 === 0 ? 1 : 0;
        return this.setWeights(lean * b + (1 - lean) * b0, lean * a0 + (1 - lean) * a);
      }
      case "/":
        if (a0 === 0 || b0 === 0) atZero[node] = a0 === 0 ? 0 : now[node];
        return this.setWeights(1 / b, -atZero[node] / b);
      case "^":
        return this.setWeights(
          secant(a0, a, (x) => x ** b, b * a ** (b - 1), 0),
          b === b0 ? 0 : secant(b0, b, (x) => a0 ** x, Math.log(a0) * a0 ** b),
        );
      case "min":
      case "max": {
        const pick = (gap: number): number => Math[operation](gap, 0);
        const share = secant(a0 - b0, a - b, pick, now[node] === b ? 0 : 1, 0);
        return this.setWeights(share, 1 - share);
      }
      case "<":
      case "<=":
      case "==":
        atZero[node] = now[node];
        return this.setWeights(0);
      case "if":
        atZero[node] = a !== 0 ? b0 : atZero[args[2]];
        return this.setWeights(0, a !== 0 ? 1 : 0, a !== 0 ? 0 : 1);
      default: {
        const scale = operation === "exp" || operation === "sin" || operation === "cos" ? 1 : 0;
        const tangent = DERIVATIVES[operation]((a + a0) / 2);
        return this.setWeights(secant(a0, a, Math[operation], tangent, scale));
      }
    }
  }

  private setWeights(first: number, second = 0, third = 0): void {
    this.weights[0] = first;
    this.weights[1] = second;
    this.weights[2] = third;
  }
}

type Curve = (x: number) => number;

const DERIVATIVES: Record<"abs" | "exp" | "log" | "sqrt" | "sin" | "cos", Curve> = {
  abs: Math.sign,
  exp: Math.exp,
  log: (x) => 1 / x,
  sqrt: (x) => 0.5 / Math.sqrt(x),
  sin: Math.cos,
  cos: (x) => -Math.sin(x),
};

/** `scale` is the distance over which the curve bends near zero: none, for powers and corners. */
function secant(from: number, to: number, curve: Curve, tangent: number, scale = 1): number {
  return Math.abs(to - from) <= TOO_CLOSE * Math.max(scale, Math.abs(from))
    ? tangent
    : (curve(to) - curve(from)) / (to - from);
}
