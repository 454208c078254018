import { RunError } from "../../model/errors.js";
import type { System } from "../../model/system/system.js";
import { hashKeys } from "../random/hash.js";
import type { Crowd } from "../system/course-progress.js";
import { drawFrom, type Division } from "../system/division.js";
import type { Draws } from "./draws.js";

/** Well below where numbers stop counting in ones. */
const MOST_PEOPLE = 1e14;
/** A whole number computed as a share of everyone may be missed by rounding. */
const ROUNDING = 1e-6;
const STARTING = hashKeys(["start"]);

/**
 * A run's whole people. Those who would refuse a vaccine are kept with the willing until the first
 * dose: nothing sets them apart before, and so the run is then the same as one with no campaign.
 */
export class Headcount implements Crowd {
  readonly stride = 1;
  readonly people: Float64Array;
  readonly counted: Float64Array;
  /** For each state, the willing of its group and compartment. */
  readonly willing: Int32Array;
  private readonly sources: Int32Array;
  readonly targets: Int32Array;
  private readonly counterOf: Int32Array;
  /** In states. A group has the willing first, then any who refuse, then the vaccinated. */
  private readonly compartments: number;
  private readonly groupSize: number;

  constructor(private readonly system: System) {
    const { states, transfers, counters, campaign } = system;
    const { histories = 1, compartments = 1 } = campaign?.layout ?? {};
    this.compartments = compartments;
    this.groupSize = histories * compartments;
    this.people = new Float64Array(states.length);
    this.counted = new Float64Array(counters.length);
    this.willing = Int32Array.from(
      states.keys(),
      (state) => state - (Math.floor(state / compartments) % histories) * compartments,
    );
    this.sources = Int32Array.from(transfers, ({ from }) => from);
    this.targets = new Int32Array(transfers.length);
    this.counterOf = new Int32Array(transfers.length).fill(-1);
    for (const [index, counter] of counters.entries())
      for (const transfer of counter.transfers) this.counterOf[transfer] = index;
  }

  /** Rounds each compartment up or down by chance, so that its mean and any whole total are kept. */
  begin(values: Float64Array, draws: Draws): void {
    const { people, willing } = this;
    const { states, transfers } = this.system;
    this.counted.fill(0);
    people.fill(0);
    for (let state = 0; state < states.length; state++)
      people[willing[state]] += values[states[state].initial];
    let carried = draws.for(STARTING).uniform();
    for (let state = 0; state < states.length; state++) {
      const whole = Math.max(0, Math.floor(people[state] + ROUNDING));
      if (people[state] - whole > ROUNDING) carried += people[state] - whole;
      people[state] = whole + Math.floor(carried);
      carried -= Math.floor(carried);
    }
    for (const [index, { from, to }] of transfers.entries()) {
      // A group that starts empty does not show its uptake, so its newborn are told apart at once.
      const isPooled = from < 0 && to >= 0 && this.uptake(values, to) >= 0;
      this.targets[index] = isPooled ? willing[to] : to;
    }
  }

  /** Picks each group's share of people who refuse, from all its compartments alike. */
  setApartRefusers(values: Float64Array, division: Division): void {
    const { people, compartments, groupSize } = this;
    for (const [index, { to }] of this.system.transfers.entries()) this.targets[index] = to;
    for (let first = 0; first < people.length; first += groupSize) {
      let total = people.subarray(first, first + compartments).reduce((sum, one) => sum + one, 0);
      let left = total - Math.round(this.uptake(values, first) * total);
      for (let state = first; state < first + compartments && left > 0; state++) {
        const refusers = drawFrom(division, left, people[state], total);
        total -= people[state];
        left -= refusers;
        people[state] -= refusers;
        people[state + compartments] = refusers;
      }
    }
  }

  /** The share of this state's group that is willing on day 0. */
  private uptake(values: Float64Array, state: number): number {
    const first = state - (state % this.groupSize);
    const peopleIn = (count: number): number =>
      this.system.states
        .slice(first, first + count)
        .reduce((sum, { initial }) => sum + values[initial], 0);
    return peopleIn(this.compartments) / peopleIn(this.groupSize);
  }

  move(transfer: number, amount: number): void {
    const from = this.sources[transfer];
    const to = this.targets[transfer];
    const counter = this.counterOf[transfer];
    if (from >= 0) this.people[from] -= amount;
    if (to >= 0) this.people[to] += amount;
    if (counter >= 0) this.counted[counter] += amount;
  }

  checkSize(day: number): void {
    for (let state = 0; state < this.people.length; state++) {
      if (this.people[state] <= MOST_PEOPLE) continue;
      throw new RunError(
        `${this.system.states[state].label} holds over ${MOST_PEOPLE.toExponential()} people on day ${day}, too many to count in ones. Use --engine ode.`,
      );
    }
  }
}
