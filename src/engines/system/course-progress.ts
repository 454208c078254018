import type {
  CampaignSystem,
  Course,
  Passage,
  Stage,
} from "../../model/campaign/campaign-system.js";
import { type Division, drawFrom } from "./division.js";
import { type Leavers, StageLedger } from "./stage-ledger.js";

/** A run's states, which need not lie side by side: state i is `people[i * stride]`. */
export interface Crowd {
  people: Float64Array;
  /** The counters' amounts since day 0, with the same stride. */
  counted: Float64Array;
  stride: number;
}

/**
 * Moves people along one vaccine's course. How many move on each day is exact, and so is how many of
 * them have waned. Their compartments follow the stage as a whole, since compartments keep no dates.
 */
export class CourseProgress {
  /** The last day on which anyone is yet to move on by themselves. */
  busyUntil = -1;
  readonly stages: Stage[];
  /** For each timed stage, one for each group. */
  private readonly ledgers: StageLedger[][];
  private readonly everyCompartment: number[];

  constructor(
    course: Course,
    private readonly campaign: CampaignSystem,
    private readonly values: Float64Array,
    private readonly crowd: Crowd,
    private readonly division: Division,
    days: number,
  ) {
    const { groups, compartments } = campaign.layout;
    this.stages = course.stages;
    this.everyCompartment = [...Array(compartments).keys()];
    this.ledgers = course.stages.map(({ wait }) =>
      wait === undefined ? [] : Array.from({ length: groups }, () => new StageLedger(days)),
    );
  }

  begin(): void {
    this.busyUntil = -1;
    for (const ledgers of this.ledgers) for (const ledger of ledgers) ledger.begin();
  }

  /** Those of a group who could be given the dose that leads into `stage`. */
  arms(stage: number, group: number): number {
    return this.count(this.stages[stage].entry, group, this.campaign.eligible);
  }

  dose(stage: number, group: number, amount: number, day: number): void {
    this.enter(stage, this.stages[stage].entry, group, amount, this.campaign.eligible, day);
  }

  /** Moves on those whose wait ends today. It must be called on every day up to `busyUntil`. */
  passDay(day: number): void {
    if (day > this.busyUntil) return;
    const { ledgers } = this;
    for (let stage = 0; stage < ledgers.length; stage++) {
      for (let group = 0; group < ledgers[stage].length; group++)
        ledgers[stage][group].wane(this.survival(stage, group, 1));
    }
    for (let stage = 0; stage < ledgers.length; stage++) {
      const wait = this.waitOf(stage);
      for (let group = 0; wait <= day && group < ledgers[stage].length; group++) {
        const leavers = ledgers[stage][group].release(
          day - wait,
          this.survival(stage, group, wait),
        );
        if (leavers) this.moveOn(stage, group, leavers, day);
      }
    }
  }

  private moveOn(stage: number, group: number, leavers: Leavers, day: number): void {
    const { division, everyCompartment } = this;
    const { waning } = this.stages[stage];
    const { entry } = this.stages[stage + 1];
    const present = this.count(entry, group, everyCompartment);
    const due = division.whole ? Math.round(present * leavers.ofAll) : present * leavers.ofAll;
    if (!waning) return this.enter(stage + 1, entry, group, due, everyCompartment, day);

    const ofWaned = entry.filter(({ from }) => from === waning.to);
    const ofOthers = entry.filter(({ from }) => from !== waning.to);
    const waned = this.count(ofWaned, group, everyCompartment);
    const others = this.count(ofOthers, group, everyCompartment);
    const expected = waned * leavers.ofWaned;
    const chance = expected > 0 ? expected / (expected + others * leavers.ofProtected) : 0;
    const part = Math.min(waned, Math.max(due - others, division.share(due, chance)));
    this.enter(stage + 1, ofWaned, group, part, everyCompartment, day);
    this.enter(stage + 1, ofOthers, group, due - part, everyCompartment, day);
  }

  /** The share of a stage's protected who still are after so many days. */
  private survival(stage: number, group: number, days: number): number {
    const { waning } = this.stages[stage];
    return waning ? Math.exp(-days / this.values[waning.days[group]]) : 1;
  }

  private waitOf(stage: number): number {
    const { wait } = this.stages[stage];
    return wait === undefined ? 0 : this.values[wait];
  }

  private position(group: number, history: number, compartment: number): number {
    const { histories, compartments } = this.campaign.layout;
    return ((group * histories + history) * compartments + compartment) * this.crowd.stride;
  }

  /** The people of these compartments at the start of these passages. */
  private count(passages: Passage[], group: number, compartments: number[]): number {
    let total = 0;
    for (const { from } of passages) {
      for (const compartment of compartments)
        total += Math.max(0, this.crowd.people[this.position(group, from, compartment)]);
    }
    return total;
  }

  private enter(
    stage: number,
    passages: Passage[],
    group: number,
    amount: number,
    compartments: number[],
    day: number,
  ): void {
    if (amount <= 0) return;
    const { people } = this.crowd;
    let total = this.count(passages, group, compartments);
    let left = amount;
    let waned = 0;
    for (const { from, to, immune } of passages) {
      for (const compartment of compartments) {
        const source = this.position(group, from, compartment);
        const pool = Math.max(0, people[source]);
        const part = drawFrom(this.division, left, pool, total);
        total -= pool;
        left -= part;
        if (part === 0) continue;
        const lucky = immune ? this.division.share(part, this.values[immune.share[group]]) : 0;
        if (to === this.stages[stage].waning?.to) waned += part;
        people[source] -= part;
        people[this.position(group, to, compartment)] += part - lucky;
        if (immune) people[this.position(group, immune.to, compartment)] += lucky;
      }
    }
    if (this.stages[stage].wait === undefined) return;
    const wait = this.waitOf(stage);
    if (wait === 0) {
      const { entry } = this.stages[stage + 1];
      return this.enter(stage + 1, entry, group, amount, this.everyCompartment, day);
    }
    this.ledgers[stage][group].admit(day, amount, amount - waned);
    this.busyUntil = Math.max(this.busyUntil, day + wait);
  }
}
