import { InputError, quote, type Place } from "../errors.js";
import type { Expression, Groups, Study } from "../study.js";
import { suggest } from "../suggest.js";
import { checkCall, isReducer, type Call } from "./functions.js";
import { Varies, type Graph, type NodeId } from "./graph.js";
import { QuantityAlgebra, type Quantity } from "./quantity.js";

/** Stands in for `age` where neither the file nor the groups' names give any. */
export const DEFAULT_AGE = 40;

/** What an expression may use beyond the parameters, compartments and `let` values. */
export interface Scope {
  place: Place;
  /** Whether day 0 or a flow is made from it. */
  isDriving?: boolean;
  /** Tried first. */
  name?(name: string): Quantity | undefined;
  call?(call: Call): Quantity | undefined;
}

/** Resolves names, and turns expressions into nodes. */
export class Names {
  readonly algebra: QuantityAlgebra;
  private readonly defined = new Map<string, Quantity>();

  /** `transmitting` gives a compartment's people, weighted by how well their vaccine lets them infect. */
  constructor(
    readonly graph: Graph,
    private readonly study: Study,
    private readonly transmitting: (compartment: string, place: Place) => Quantity,
  ) {
    this.algebra = new QuantityAlgebra(graph, study.groups);
  }

  define(name: string, quantity: Quantity): void {
    this.defined.set(name, quantity);
  }

  find(name: string): Quantity | undefined {
    return this.defined.get(name);
  }

  lower(expression: Expression, scope: Scope): Quantity {
    if (expression.kind === "number")
      return this.algebra.uniform(this.graph.constant(expression.value));
    if (expression.kind === "call") return this.lowerCall(expression, scope);
    return (
      scope.name?.(expression.name) ??
      this.defined.get(expression.name) ??
      this.provided(expression.name, scope.place)
    );
  }

  private lowerCall(call: Call, scope: Scope): Quantity {
    const { graph, algebra } = this;
    checkCall(call, scope.place);
    const special = scope.call?.(call);
    if (special) return special;
    if (isReducer(call)) {
      const fix =
        call.name === "max"
          ? "For the larger of two values, write max(a, b)."
          : 'Use it under "outcomes", and not inside another such function.';
      throw new InputError(
        `${call.name}() with these arguments looks over a whole run, so it cannot stand here.`,
        fix,
        scope.place,
      );
    }
    if (call.name === "transmitting")
      return this.transmitting(call.args[0].kind === "name" ? call.args[0].name : "", scope.place);
    const args = call.args.map((arg) => this.lower(arg, scope));
    const [{ byGroup, degree }] = args;
    switch (call.name) {
      case "all_groups":
        return algebra.uniform(graph.sum(byGroup));
      case "contacts": {
        const mixed = this.groups("contacts()", scope.place).contacts.map((row) =>
          graph.sum(
            row.map((contacts, other) =>
              graph.apply("*", graph.constant(contacts), byGroup[other]),
            ),
          ),
        );
        return algebra.fromGroups(mixed, degree);
      }
      case "spectral_radius":
        if (byGroup.some((node) => graph.varies(node, ~(Varies.run | Varies.segment)))) {
          throw new InputError(
            "spectral_radius() needs values that are constant or change in steps.",
            "Give it parameters alone.",
            scope.place,
          );
        }
        return algebra.uniform(
          graph.radius(this.groups("spectral_radius()", scope.place).contacts.flat(), byGroup),
        );
      default:
        if (call.name === "==" || call.name === "!=") this.refuseInstant(args, scope.place);
        return algebra.apply(call.name, args, scope.isDriving);
    }
  }

  private refuseInstant(sides: Quantity[], place: Place): void {
    const { graph } = this;
    // Schedules, conditions, min() and max() can hold a value for a while.
    const canRest = (node: NodeId): boolean =>
      graph.varies(node, Varies.segment) ||
      !["+", "-", "*", "/", "negate"].includes(graph.nodes[node].operation);
    const roots = sides.map(({ overall }) => overall);
    if (!graph.reach(roots, canRest).includes(graph.time)) return;
    throw new InputError(
      "Time is continuous, so t equals a number only for an instant.",
      "For the whole of day 211, write t >= 211 and t < 212.",
      place,
    );
  }

  private groups(user: string, place: Place): Groups {
    if (this.study.groups) return this.study.groups;
    throw new InputError(`${user} needs groups, and this study has none.`, 'Add "groups".', place);
  }

  /** The names that every model has, unless it defines them itself. */
  private provided(name: string, place: Place): Quantity {
    const { graph, algebra, study } = this;
    const constants = (values: number[]): NodeId[] => values.map((value) => graph.constant(value));
    if (name === "t") return algebra.uniform(graph.time);
    if (name === "pi") return algebra.uniform(graph.constant(Math.PI));
    if (name === "group_size")
      return algebra.fromGroups(constants(this.groups(name, place).sizes), 1);
    if (name === "age") {
      const ages = this.groups(name, place).ages ?? algebra.perGroup(() => DEFAULT_AGE);
      return { ...algebra.fromGroups(constants(ages), 0), isListed: true };
    }
    if (study.flows.some((flow) => flow.name === name)) {
      throw new InputError(
        `The flow ${quote(name)} can only be used within total(), max() and the like, under "outcomes".`,
        'To reuse its rate, name the rate under "let".',
        place,
      );
    }
    if (study.vaccination && name.startsWith("protection_")) {
      throw new InputError(
        `${quote(name)} has no meaning here.`,
        'protection_infection and protection_death belong in the rate of a flow with a "from".',
        place,
      );
    }
    const known = [...study.parameters, ...study.compartments, ...study.lets, ...study.flows].map(
      (item) => item.name,
    );
    if (known.includes(name)) {
      throw new InputError(
        `${quote(name)} follows the epidemic, so it cannot be used here.`,
        "Use parameters alone.",
        place,
      );
    }
    throw new InputError(`Unknown name ${quote(name)}.`, suggest(name, known), place);
  }
}
