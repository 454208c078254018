import type { Value } from "../study.js";

export interface Vaccination {
  eligible: string[];
}

/** The series that a model with `vaccination` gains, used like flows. */
export const DOSE_FLOWS = ["doses_given", "first_doses_given"] as const;

/** The name of the whole population on day 0. No file can write it. */
export const EVERYONE = "campaign.everyone";

export interface Efficacy<T> {
  infection: T;
  transmission: T;
  death: T;
}

export interface Dose {
  efficacy: Efficacy<Value>;
  daysToProtect: Value;
  /** Since the dose before; absent for the first. */
  gapDays?: Value;
}

export interface Vaccine {
  name: string;
  doses: Dose[];
  allOrNothing: boolean;
  waningDays?: Value;
  /** Its share of first doses. */
  share: Value;
}

export interface Tier {
  /** Indices of groups. */
  groups: number[];
  /** Of their willing people. */
  share: Value;
}

export interface Campaign {
  start: Value;
  /** In doses: shares of everyone are already multiplied out. */
  dosesPerDay: Value;
  supply?: Value;
  /** Everyone else follows the last. */
  priority: Tier[];
  uptake: Value;
  vaccines: Vaccine[];
}
