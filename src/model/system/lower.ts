import { DOSE_FLOWS, EVERYONE } from "../campaign/campaign.js";
import { isCampaignInput, lowerCampaign } from "../campaign/lower-campaign.js";
import { InputError, quote } from "../errors.js";
import { LIMITS, refuseOver } from "../limits.js";
import { notAParameter } from "../range.js";
import type { Scenario, Study } from "../study.js";
import { Definitions } from "./definitions.js";
import { Graph, type NodeId } from "./graph.js";
import { settleGuards } from "./guards.js";
import { Names } from "./names.js";
import { Population } from "./population.js";
import type { Quantity } from "./quantity.js";
import { Readouts } from "./readouts.js";
import type { Counter, Guard, Input, System } from "./system.js";

/** Whether series and outcomes are also given for each group, or outcomes alone are. */
export type ByGroup = boolean | "outcomes";

export interface LowerOptions {
  /** Parameters whose values each run brings. */
  varied?: readonly string[];
  /** The series to record. */
  series?: readonly string[];
  /** The groups' columns follow each total. */
  byGroup?: ByGroup;
}

/** Resolves one scenario to plain arithmetic, with only what the asked-for results need. */
export function lowerScenario(
  study: Study,
  scenario: Scenario,
  options: LowerOptions = {},
): System {
  const graph = new Graph();
  const guards: Guard[] = [];
  const inputs = variedInputs(study, graph, options.varied ?? []);
  let population: Population | undefined = undefined;
  const names = new Names(graph, study, (compartment, place) => {
    if (population) return population.transmitting(compartment, place);
    throw new InputError("transmitting() cannot be used here.", "Use it in a flow's rate.", place);
  });

  const definitions = new Definitions(study, scenario, names, inputs, guards);
  definitions.define("early");
  const initial = definitions.initialPeople();
  names.define(EVERYONE, names.algebra.uniform(graph.sum(initial.flat())));
  const inputNodes = new Map(inputs.map(({ name, node }) => [name, node]));
  const campaign = lowerCampaign(study, scenario.campaign, names, inputNodes, guards);
  population = new Population(study, names, campaign, initial);
  for (const { name } of study.compartments) names.define(name, population.people(name));
  definitions.define("late");
  const counters = addFlows(study, names, population);

  const readouts = new Readouts(study, names, counters);
  const columns = ({ overall, byGroup }: Quantity, withGroups: boolean): NodeId[] =>
    withGroups && study.groups ? [overall, ...byGroup] : [overall];
  const outcomes = readouts
    .outcomes()
    .flatMap((outcome) => columns(outcome, Boolean(options.byGroup)));
  const series = (options.series ?? []).flatMap((name) =>
    columns(readouts.series(name), options.byGroup === true),
  );
  refuseOver(
    LIMITS.rowValues,
    series.length * (study.days + 1),
    "numbers in the daily rows of one run",
    "Use fewer days or groups.",
  );
  const inOutcomes = new Set(graph.reach(outcomes));
  const probes = readouts.probes.filter(({ node }) => inOutcomes.has(node));
  const read = new Set(graph.reach([...series, ...probes.map(({ of }) => of)]));
  const kept = [...counters.values()]
    .flat()
    .filter(({ moved, counted }) => read.has(moved) || read.has(counted));
  const [doseCounters, firstDoseCounters] = DOSE_FLOWS.map((name) =>
    (counters.get(name) ?? []).map((counter) => kept.indexOf(counter)),
  );
  return {
    study,
    scenario,
    graph,
    inputs,
    parameters: definitions.parameters,
    states: population.states,
    transfers: population.transfers,
    counters: kept,
    series,
    probes,
    outcomes,
    guards: settleGuards(graph, [...guards, ...readouts.guards], study.days),
    campaign: campaign.system && { ...campaign.system, doseCounters, firstDoseCounters },
  };
}

function variedInputs(study: Study, graph: Graph, varied: readonly string[]): Input[] {
  const known = study.parameters.map(({ name }) => name);
  return varied.map((name, index) => {
    if (!known.includes(name) && !isCampaignInput(study, name)) throw notAParameter(name, known);
    if (varied.indexOf(name) < index)
      throw new InputError(`${quote(name)} is varied twice.`, "Give it once.");
    return { name, node: graph.leaf("input", index) };
  });
}

/** Gives each flow's counter for each group. */
function addFlows(study: Study, names: Names, population: Population): Map<string, Counter[]> {
  const { graph, algebra } = names;
  const counters = new Map<string, Counter[]>();
  const count = (name: string, byGroup: number[][]): void => {
    const first = counters.size * algebra.groupCount;
    counters.set(
      name,
      byGroup.map((transfers, group) => ({
        name,
        transfers,
        moved: graph.leaf("moved", first + group),
        counted: graph.leaf("counted", first + group),
      })),
    );
  };
  for (const flow of study.flows) count(flow.name, population.addFlow(flow));
  population.addWaning();
  for (const name of study.vaccination ? DOSE_FLOWS : [])
    count(
      name,
      algebra.perGroup(() => []),
    );
  return counters;
}
