import { namesIn } from "../expression.js";
import type { Scenario, Study, Value } from "../study.js";
import { distributionOf, expressionsIn, namesInValue } from "../values.js";
import { type Definition, definitionOrder } from "./definition-order.js";
import type { NodeId } from "./graph.js";
import { lowerValue } from "./lower-value.js";
import type { Names } from "./names.js";
import { isUniform, type Quantity } from "./quantity.js";
import { rolesOf } from "./roles.js";
import type { Guard, Input } from "./system.js";

/** What is left of billions, as in `size * (1 - 0.9 - 0.1)`, may be rounded to just below nobody. */
const PEOPLE = { min: 0, max: Infinity, whole: false, rounding: 1e-5 } as const;

interface Named extends Definition {
  define(): void;
}

/** Defines a scenario's parameters and `let` values, each after those that it uses. */
export class Definitions {
  readonly parameters = new Map<string, NodeId[]>();
  private readonly named = new Map<string, Named>();
  private readonly late: Set<string>;
  private readonly order: string[];

  /** Adds an input for each distribution, and a guard for each parameter's range. */
  constructor(
    private readonly study: Study,
    scenario: Scenario,
    private readonly names: Names,
    inputs: Input[],
    private readonly guards: Guard[],
  ) {
    const { graph, algebra } = names;
    const { counts, driving } = rolesOf(study, scenario);
    const defineInRole = (name: string, quantity: Quantity): void =>
      names.define(
        name,
        counts.has(name) ? { ...quantity, ...algebra.fromGroups(quantity.byGroup, 1) } : quantity,
      );
    const varied = new Map(inputs.map(({ name, node }) => [name, node]));
    for (const [index, parameter] of study.parameters.entries()) {
      const { name, min = -Infinity, max = Infinity, whole = false } = parameter;
      const value = scenario.values[index];
      const input = varied.get(name);
      const distribution = input === undefined ? distributionOf(value) : undefined;
      const drawn = distribution && graph.leaf("input", inputs.length);
      if (drawn !== undefined) inputs.push({ name, node: drawn, distribution });
      const place = input === undefined ? value.place : {};
      const define = (): void => {
        const nodes =
          input === undefined ? lowerValue(names, value, drawn) : algebra.perGroup(() => input);
        for (const node of new Set(nodes))
          guards.push({ node, min, max, whole, subject: name, place });
        this.parameters.set(name, nodes);
        defineInRole(
          name,
          input === undefined ? this.quantityOf(value, nodes) : algebra.uniform(input),
        );
      };
      this.named.set(name, { uses: input === undefined ? namesInValue(value) : [], place, define });
    }
    for (const { name, expression, place } of study.lets) {
      const scope = { place, isDriving: driving.has(name) };
      const define = (): void => defineInRole(name, names.lower(expression, scope));
      this.named.set(name, { uses: namesIn(expression), place, define });
    }
    this.order = definitionOrder(this.named);
    this.late = new Set(study.compartments.map(({ name }) => name));
    for (const name of this.order) {
      if (this.named.get(name)?.uses.some((used) => this.late.has(used))) this.late.add(name);
    }
  }

  /** Those that use no compartment come first, since the campaign and day 0 are made from them. */
  define(which: "early" | "late"): void {
    for (const name of this.order) {
      if (this.late.has(name) === (which === "late")) this.named.get(name)?.define();
    }
  }

  /** Each compartment's people on day 0, for each group. One may be written in terms of others. */
  initialPeople(): NodeId[][] {
    const { graph, algebra } = this.names;
    const { compartments } = this.study;
    const formulas = new Map(
      compartments.map((one) => [one.name, { ...one, uses: namesIn(one.expression) }]),
    );
    const people = new Map<string, NodeId[]>();
    for (const name of definitionOrder(formulas)) {
      const formula = formulas.get(name);
      if (!formula) continue;
      const { expression, place } = formula;
      const { byGroup } = this.names.lower(expression, {
        place,
        name: (used) => {
          const nodes = people.get(used);
          return nodes && algebra.fromGroups(nodes, 1);
        },
      });
      const nodes = byGroup.map((node) => graph.onDayZero(node));
      const subject = `${name} on day 0`;
      for (const node of new Set(nodes)) this.guards.push({ node, ...PEOPLE, subject, place });
      people.set(name, nodes);
    }
    return compartments.map(({ name }) => people.get(name) ?? []);
  }

  /** A parameter made from `group_size` counts people, so its total is a sum and not a mean. */
  private quantityOf(value: Value, nodes: NodeId[]): Quantity {
    const { names, study } = this;
    if (!study.groups) return names.algebra.uniform(nodes[0]);
    const parts = expressionsIn(value).flatMap((one) =>
      one.kind === "number" ? [] : [names.lower(one, value)],
    );
    const degree = parts.find((part) => part.degree !== 0)?.degree ?? 0;
    const isListed =
      value.kind === "by-group" ||
      parts.some((part) => part.isListed) ||
      (degree === 0 && !isUniform(nodes));
    return { ...names.algebra.fromGroups(nodes, degree), isListed };
  }
}
