import { hashAt, hashKeys, type Key, toUniform } from "../random/hash.js";
import { Lottery } from "./lottery.js";
import type { People } from "./people.js";
import type { OutbreakSettings } from "./settings.js";

/** Who had a dose before day 0, and what a dose does. Its delivery is in campaign.ts. */
export class Vaccine {
  /**
   * Doses go from the front of this order and the first cases come from its back. So the first
   * cases are the same in every scenario, and are unvaccinated while anyone is.
   */
  readonly lottery: Lottery;
  /** Whether anyone may come to be protected in part. */
  readonly leaky: boolean;
  private readonly key: number;
  /** How many more people to look up in the lottery before writing it out is the cheaper way. */
  private lookUpsLeft: number;

  constructor(
    private readonly settings: OutbreakSettings,
    private readonly people: People,
    keys: Key[],
  ) {
    const { covered, ringDepth, rolloutDoses, efficacy, allOrNothing } = settings;
    const anyDoses = covered > 0 || ringDepth > 0 || rolloutDoses.some((doses) => doses > 0);
    this.leaky = anyDoses && !allOrNothing && efficacy.some((share) => share < 1);
    this.lottery = new Lottery(people.population, [...keys, "lottery"]);
    this.key = hashKeys([...keys, "response"]);
    this.lookUpsLeft = Math.min(covered, people.population - covered) >> 2;
  }

  isCovered(person: number): boolean {
    const { covered } = this.settings;
    if (covered === 0) return false;
    if (this.lookUpsLeft < 0) return this.people.covered.has(person);
    if (--this.lookUpsLeft < 0) this.writeOutCovered();
    return this.lottery.rankOf(person) < covered;
  }

  hasHadDose(person: number): boolean {
    const { dosed } = this.people;
    return (dosed.length > 0 && dosed.members.has(person)) || this.isCovered(person);
  }

  /** Makes a person's dose take effect. */
  protect(person: number, day: number): void {
    if (this.leaky) this.people.shielded.add(person);
    else if (toUniform(hashAt(this.key, person)) < this.settings.efficacy[day]) {
      this.people.immune.add(person);
    }
  }

  /** Whether it stops an exposure that is not a breakthrough, for someone not yet known immune. */
  stops(person: number): boolean {
    const { shielded, immune } = this.people;
    if (shielded.has(person)) return true;
    if (!this.isCovered(person)) return false;
    // Doses from before day 0 take effect only when put to the test, so work follows the outbreak.
    this.protect(person, 0);
    return this.leaky || immune.has(person);
  }

  /** Goes through the vaccinated or the rest, whichever are fewer. */
  private writeOutCovered(): void {
    const { covered } = this.settings;
    const { population } = this.people;
    const { words } = this.people.covered;
    const most = 2 * covered > population;
    words.fill(most ? -1 : 0);
    for (let rank = most ? covered : 0, end = most ? population : covered; rank < end; rank++) {
      const person = this.lottery.personAt(rank);
      words[person >>> 5] ^= 1 << person;
    }
  }
}
