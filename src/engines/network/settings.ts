/** One run's parameters, checked. Daily values have an entry for each of days 0 to `days`. */
export interface OutbreakSettings {
  days: number;
  beta: Float64Array;
  initialExposed: number;
  /** The chance of spending 0, 1, 2… days in the state. The last entry is the longest stay. */
  latentDays: Float64Array;
  infectiousDays: Float64Array;
  exposedTransmit: boolean;
  deathChance: number;
  /** How many are vaccinated before day 0. */
  covered: number;
  efficacy: Float64Array;
  allOrNothing: boolean;
  protectionDelay: number;
  /** Whole doses, by day. */
  doseLimit: Float64Array;
  rolloutDoses: Float64Array;
  bestConnectedFirst: boolean;
  ringDepth: number;
  /** The number in E that switches rings on. */
  ringTrigger: number;
  ringDelay: number;
  tracingSuccess: number;
}
