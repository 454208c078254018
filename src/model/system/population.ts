import type { LoweredCampaign } from "../campaign/lower-campaign.js";
import { InputError, type Place } from "../errors.js";
import { LIMITS, refuseOver } from "../limits.js";
import type { Flow, Study } from "../study.js";
import type { NodeId } from "./graph.js";
import type { Names } from "./names.js";
import { perPerson } from "./per-person.js";
import type { Quantity } from "./quantity.js";
import type { State, Transfer } from "./system.js";

const PROTECTIONS = new Map([
  ["protection_infection", "infection"],
  ["protection_death", "death"],
] as const) as ReadonlyMap<string, "infection" | "death">;

/** Writes out the compartments and flows for every group and vaccination history. */
export class Population {
  readonly states: State[] = [];
  readonly transfers: Transfer[] = [];
  private readonly positions: Map<string, number>;

  /** `initial` has each compartment's people on day 0, for each group. */
  constructor(
    private readonly study: Study,
    private readonly names: Names,
    private readonly campaign: LoweredCampaign,
    initial: NodeId[][],
  ) {
    const { graph, algebra } = names;
    const { compartments } = study;
    this.positions = new Map(compartments.map(({ name }, index) => [name, index]));
    refuseOver(
      LIMITS.states,
      algebra.groupCount * campaign.histories.length * compartments.length,
      "compartments, counting each group and vaccination history",
      "Use fewer groups, vaccines or doses.",
    );
    for (let group = 0; group < algebra.groupCount; group++) {
      for (const history of campaign.histories.keys()) {
        for (const [index, { name }] of compartments.entries()) {
          this.states.push({
            name,
            label: this.label(name, group),
            node: graph.leaf("state", this.states.length),
            initial: graph.apply("*", this.newcomers(group, history), initial[index][group]),
          });
        }
      }
    }
  }

  people(compartment: string): Quantity {
    return this.weighted(compartment, () => this.names.graph.one);
  }

  transmitting(compartment: string, place: Place): Quantity {
    if (!this.positions.has(compartment))
      throw new InputError("transmitting() takes a compartment.", "Write transmitting(I).", place);
    const { graph } = this.names;
    return this.weighted(compartment, (group, history) =>
      graph.apply("-", graph.one, this.campaign.histories[history].efficacy.transmission[group]),
    );
  }

  /** Gives the indices of the flow's transfers in each group. */
  addFlow(flow: Flow): number[][] {
    const { graph, algebra } = this.names;
    const { histories } = this.campaign;
    const { name, from, to, expression, place } = flow;
    const rates = histories.map(({ efficacy }) => {
      const protection = (used: string): Quantity | undefined => {
        const against = from && this.study.vaccination && PROTECTIONS.get(used);
        return against ? algebra.fromGroups(efficacy[against], 0) : undefined;
      };
      return this.names.lower(expression, { place, name: protection }).byGroup;
    });
    const people = from === undefined ? undefined : this.people(from).byGroup;
    return algebra.perGroup((group) =>
      histories.flatMap((_, history) => {
        const source = this.index(from, group, history);
        let rate = rates[history][group];
        if (!people) rate = graph.apply("*", this.newcomers(group, history), rate);
        else if (histories.length > 1)
          rate = graph.apply("*", perPerson(graph, rate, people[group]), this.states[source].node);
        if (rate === graph.zero) return [];
        const label = this.label(name, group);
        const target = this.index(to, group, history);
        return [this.transfers.push({ name, label, from: source, to: target, rate }) - 1];
      }),
    );
  }

  addWaning(): void {
    const { graph, algebra } = this.names;
    for (const [history, { waning }] of this.campaign.histories.entries()) {
      for (let group = 0; waning && group < algebra.groupCount; group++) {
        for (const compartment of this.positions.keys()) {
          const from = this.index(compartment, group, history);
          this.transfers.push({
            name: "vaccine waning",
            label: this.label("vaccine waning", group),
            from,
            to: this.index(compartment, group, waning.to),
            rate: graph.apply("/", this.states[from].node, waning.days[group]),
          });
        }
      }
    }
  }

  private weighted(
    compartment: string,
    weight: (group: number, history: number) => NodeId,
  ): Quantity {
    const { graph, algebra } = this.names;
    const inGroup = (group: number): NodeId =>
      graph.sum(
        this.campaign.histories.map((_, history) => {
          const { node } = this.states[this.index(compartment, group, history)];
          return graph.apply("*", weight(group, history), node);
        }),
      );
    return algebra.fromGroups(algebra.perGroup(inGroup), 1);
  }

  /** The share of those present on day 0, or born later, who start with this history. */
  private newcomers(group: number, history: number): NodeId {
    const { graph } = this.names;
    const willing = this.campaign.uptake?.[group] ?? graph.one;
    return [willing, graph.apply("-", graph.one, willing)][history] ?? graph.zero;
  }

  private index(compartment: string | undefined, group: number, history: number): number {
    const position = compartment === undefined ? undefined : this.positions.get(compartment);
    if (position === undefined) return -1;
    return (group * this.campaign.histories.length + history) * this.positions.size + position;
  }

  private label(name: string, group: number): string {
    return this.study.groups ? `${name} (${this.study.groups.names[group]})` : name;
  }
}
