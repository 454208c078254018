import type { Study } from "../../model/study.js";
import type { Engine } from "../system/engine.js";
import { Driver } from "./driver.js";
import { equationsOf } from "./equations.js";
import { planRuns } from "./run-plan.js";

/** A small model leaves the processor waiting on each result, so it takes two registers at once. */
const MOST_UNKNOWNS_FOR_FOUR_LANES = 64;

export const odeEngine: Engine = (system) => {
  const plan = planRuns(equationsOf(system));
  const drivers = new Map<number, Driver>();
  const isSmall = plan.derivatives.length <= MOST_UNKNOWNS_FOR_FOUR_LANES;
  return (inputs, replicates, results) => {
    const lanes = isSmall && replicates.length > 2 ? 4 : 2;
    const driver = drivers.get(lanes) ?? new Driver(plan, lanes);
    drivers.set(lanes, driver);
    driver.solve(inputs, replicates.length, results);
  };
};

export function odeSecondsPerRun({ compartments, groups, scenarios, days }: Study): number {
  // A campaign multiplies the states and stops the solver on every day.
  const campaignFactor = scenarios.some(({ campaign }) => campaign) ? 30 : 1;
  return 5e-9 * compartments.length * (groups?.names.length ?? 1) * days * campaignFactor;
}
