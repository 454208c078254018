import type { Study } from "../../model/study.js";
import type { NodeId } from "../../model/system/graph.js";
import { lowerScenario } from "../../model/system/lower.js";
import { perPerson } from "../../model/system/per-person.js";
import type { System } from "../../model/system/system.js";
import type { Engine } from "../system/engine.js";
import { holdConditions } from "../system/time-dependence.js";
import { Events } from "./events.js";
import { wholePeopleRunner } from "./runner.js";
import { Steps } from "./steps.js";

/** Each transfer's rate: a birth's as it is, and any other as `adapt` makes it from its source. */
function ratesOf(
  { graph, states, transfers }: System,
  adapt: (rate: NodeId, people: NodeId) => NodeId,
): NodeId[] {
  return holdConditions(
    graph,
    transfers.map(({ from, rate }) => (from < 0 ? rate : adapt(rate, states[from].node))),
  );
}

export const stochasticEngine: Engine = (system) => {
  const hazards = ratesOf(system, (rate, people) => perPerson(system.graph, rate, people));
  return wholePeopleRunner(system, (run) => new Steps(run, hazards));
};

export const exactEngine: Engine = (system) => {
  const { graph } = system;
  const rates = ratesOf(system, (rate, people) => graph.apply("if", people, rate, graph.zero));
  return wholePeopleRunner(system, (run) => new Events(run, rates));
};

/** A campaign has about three vaccination histories. */
const transfersIn = ({ flows, groups, scenarios }: Study): number =>
  flows.length * (groups?.names.length ?? 1) * (scenarios.some(({ campaign }) => campaign) ? 3 : 1);

export const stochasticSecondsPerRun = (study: Study): number =>
  study.days * (transfersIn(study) + 2) * 4e-7;

/** Taken as the population where a compartment is drawn, and added to it for births. */
const UNKNOWN_PEOPLE = 10_000;
const populations = new WeakMap<Study, number>();

/** As if each person moved twice. */
export function exactSecondsPerRun(study: Study): number {
  let people = populations.get(study);
  if (people === undefined) {
    const { graph, states } = lowerScenario(study, study.scenarios[0]);
    people = states.reduce(
      (sum, { initial }) => sum + (graph.constantValue(initial) ?? UNKNOWN_PEOPLE),
      study.flows.some(({ from }) => from === undefined) ? UNKNOWN_PEOPLE : 0,
    );
    populations.set(study, people);
  }
  return (2 * people + study.days) * (transfersIn(study) + 4) * 2e-8;
}
