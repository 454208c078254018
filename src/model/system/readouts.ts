import { InputError, quote, type Place } from "../errors.js";
import { namesIn } from "../expression.js";
import type { Expression, Study } from "../study.js";
import { suggest } from "../suggest.js";
import { definitionOrder } from "./definition-order.js";
import { isReducer, type Call } from "./functions.js";
import { DURING_RUN, Varies, type NodeId } from "./graph.js";
import type { Names } from "./names.js";
import { isUniform, type Quantity } from "./quantity.js";
import type { Counter, Guard, Probe } from "./system.js";

/** Lowers what is read from a run: its series and its outcomes. */
export class Readouts {
  readonly guards: Guard[] = [];
  private readonly probesByKey = new Map<string, Probe>();

  /** `counters` has each flow's counter for each group. */
  constructor(
    private readonly study: Study,
    private readonly names: Names,
    private readonly counters: Map<string, Counter[]>,
  ) {}

  get probes(): Probe[] {
    return [...this.probesByKey.values()];
  }

  series(name: string): Quantity {
    const found = this.flow(name, "moved") ?? this.names.find(name);
    if (found) return found;
    const known = [...this.study.compartments, ...this.study.lets, ...this.study.flows].map(
      (item) => item.name,
    );
    throw new InputError(`There is no series ${quote(name)}.`, suggest(name, known));
  }

  /** In the study's order. An outcome may use others, where nothing else has their name. */
  outcomes(): Quantity[] {
    const { names, study } = this;
    const done = new Map<string, Quantity>();
    const byName = new Map(study.outcomes.map((outcome) => [outcome.name, outcome]));
    const definitions = study.outcomes.map(({ name, expression, place }) => {
      const uses = namesOutsideReducers(expression).filter(
        (used) => !names.find(used) && !(used === name && this.counters.has(used)),
      );
      return [name, { uses, place }] as const;
    });
    for (const name of definitionOrder(new Map(definitions))) {
      const outcome = byName.get(name);
      if (!outcome) continue;
      const { expression, place } = outcome;
      const quantity = names.lower(expression, {
        place,
        name: (used) => (names.find(used) ? undefined : done.get(used)),
        call: (call) => (isReducer(call) ? this.reduce(call, place) : undefined),
      });
      if (
        [quantity.overall, ...quantity.byGroup].some((node) => names.graph.varies(node, DURING_RUN))
      ) {
        throw new InputError(
          "An outcome is one number, but this changes from day to day.",
          "Put what changes inside final(), at(), max(), day_of_max() or sum().",
          place,
        );
      }
      done.set(name, quantity);
    }
    return study.outcomes.flatMap(({ name }) => done.get(name) ?? []);
  }

  private flow(name: string, amount: "moved" | "counted"): Quantity | undefined {
    const counters = this.counters.get(name);
    return (
      counters &&
      this.names.algebra.fromGroups(
        counters.map((counter) => counter[amount]),
        1,
      )
    );
  }

  private reduce({ name, args }: Call, place: Place): Quantity {
    const { names, study } = this;
    const { graph } = names;
    if (name === "total" && !this.isSumOfFlows(args[0], place)) {
      const unknown = namesIn(args[0]).find(
        (used) => !this.counters.has(used) && !names.find(used),
      );
      const fix =
        unknown === undefined
          ? "For anything else, use sum() or final()."
          : suggest(unknown, this.counters.keys());
      throw new InputError("total() takes a flow, or a sum of flows times constants.", fix, place);
    }
    const quantity = names.lower(args[0], {
      place,
      name: (used) => this.flow(used, name === "total" ? "counted" : "moved"),
    });
    let day = graph.constant(study.days);
    if (name === "at") {
      const { byGroup } = names.lower(args[1], { place });
      day = byGroup[0];
      if (graph.varies(day, ~Varies.run) || !isUniform(byGroup))
        throw new InputError(
          "The day in at() must be one day, for all groups and the whole run.",
          "Use a number or a parameter.",
          place,
        );
      this.guards.push({
        node: day,
        min: 0,
        max: study.days,
        whole: true,
        subject: "The day in at()",
        place,
      });
    }
    const kind = name === "max" || name === "day_of_max" || name === "sum" ? name : "at";
    const probe = (of: NodeId): NodeId => {
      const key = `${kind} ${of} ${day}`;
      const known = this.probesByKey.get(key) ?? {
        kind,
        of,
        day,
        node: graph.leaf("probe", this.probesByKey.size),
      };
      this.probesByKey.set(key, known);
      return known.node;
    };
    return {
      byGroup: quantity.byGroup.map(probe),
      overall: probe(quantity.overall),
      degree: kind === "day_of_max" ? 0 : quantity.degree,
      isListed: quantity.isListed,
    };
  }

  /** Only then is the integral of the expression the expression of the integrals. */
  private isSumOfFlows(expression: Expression, place: Place): boolean {
    if (expression.kind !== "call")
      return expression.kind === "name" && this.counters.has(expression.name);
    const { names } = this;
    const isSum = (part: Expression): boolean => this.isSumOfFlows(part, place);
    const isSteady = (part: Expression): boolean =>
      !namesIn(part).some((name) => this.counters.has(name)) &&
      !names.lower(part, { place }).byGroup.some((node) => names.graph.varies(node, DURING_RUN));
    const [a, b] = expression.args;
    if (["+", "-", "negate"].includes(expression.name)) return expression.args.every(isSum);
    if (expression.name === "*") return isSum(a) ? isSteady(b) : isSum(b) && isSteady(a);
    return expression.name === "/" && isSum(a) && isSteady(b);
  }
}

function namesOutsideReducers(expression: Expression): string[] {
  if (expression.kind !== "call") return namesIn(expression);
  return isReducer(expression) ? [] : expression.args.flatMap(namesOutsideReducers);
}
