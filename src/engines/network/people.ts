import { BitSet } from "./bit-set.js";
import { DayQueue } from "./day-queue.js";
import { Roll } from "./roll.js";

/** Everything that a run keeps for each person. It is allocated once and cleared between runs. */
export class People {
  /** By the day on which they entered E. */
  readonly cases: Roll;
  /** Those who have been in a first ring, and so have named their own contacts. */
  readonly firstRing: Roll;
  /** By the day on which a ring reached them. */
  readonly booked: Roll;
  /** By the day of the dose. */
  readonly dosed: Roll;
  /** Those vaccinated before day 0, written out only in runs that ask about many. */
  readonly covered: BitSet;
  /** The infected, and those whom a vaccine protects fully. */
  readonly immune: BitSet;
  /** Those whom only a breakthrough can infect. */
  readonly shielded: BitSet;
  /** Cases by their first day of transmitting. */
  readonly sources: DayQueue = new DayQueue();
  readonly exposures: DayQueue = new DayQueue();

  constructor(readonly population: number) {
    this.cases = new Roll(population);
    this.firstRing = new Roll(population);
    this.booked = new Roll(population);
    this.dosed = new Roll(population);
    this.covered = new BitSet(population);
    this.immune = new BitSet(population);
    this.shielded = new BitSet(population);
  }

  clear(days: number): void {
    const { cases, firstRing, booked, dosed, immune, shielded } = this;
    for (const part of [cases, firstRing, booked, dosed, immune, shielded]) part.clear();
    this.sources.clear(days);
    this.exposures.clear(days);
  }
}
