import type { CampaignSystem, Course, Stage } from "../../model/campaign/campaign-system.js";
import { type Division, drawFrom } from "./division.js";

/** A run's states, which need not lie side by side: state i is `people[i * stride]`. */
export interface Crowd {
  people: Float64Array;
  /** The counters' amounts since day 0, with the same stride. */
  counted: Float64Array;
  stride: number;
}

/** Who entered a timed stage, and when. */
interface Ledger {
  /** Indexed [day][group]. */
  entered: Float64Array;
  held: Float64Array;
  lastEntry: Int32Array;
}

/**
 * Moves people along one vaccine's course. How many move on each day is exact; which of a stage's
 * people they are follows the stage as a whole, since compartments keep no dates.
 */
export class CourseProgress {
  /** The last day on which anyone is yet to move on by themselves. */
  busyUntil = -1;
  readonly stages: Stage[];
  private readonly ledgers: (Ledger | undefined)[];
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
      wait === undefined
        ? undefined
        : {
            entered: new Float64Array((days + 1) * groups),
            held: new Float64Array(groups),
            lastEntry: new Int32Array(groups),
          },
    );
  }

  begin(): void {
    this.busyUntil = -1;
    for (const ledger of this.ledgers) {
      ledger?.entered.fill(0);
      ledger?.held.fill(0);
    }
  }

  /** Those of a group who could be given the dose that leads into `stage`. */
  arms(stage: number, group: number): number {
    return this.before(stage, group, this.campaign.eligible);
  }

  dose(stage: number, group: number, amount: number, day: number): void {
    if (amount > 0) this.enter(stage, group, amount, this.campaign.eligible, day);
  }

  /** Moves on those whose wait ends today. */
  passDay(day: number): void {
    if (day > this.busyUntil) return;
    const { groups } = this.campaign.layout;
    for (let stage = 0; stage < this.stages.length; stage++) {
      const ledger = this.ledgers[stage];
      const since = day - this.waitOf(stage);
      if (!ledger || since < 0) continue;
      for (let group = 0; group < groups; group++) {
        const cohort = ledger.entered[since * groups + group];
        if (cohort === 0) continue;
        const isLast = since === ledger.lastEntry[group];
        const present = this.before(stage + 1, group, this.everyCompartment);
        const due = isLast ? present : present * Math.min(1, cohort / ledger.held[group]);
        ledger.held[group] = isLast ? 0 : Math.max(0, ledger.held[group] - cohort);
        const amount = this.division.whole ? Math.round(due) : due;
        if (amount > 0) this.enter(stage + 1, group, amount, this.everyCompartment, day);
      }
    }
  }

  private waitOf(stage: number): number {
    const { wait } = this.stages[stage];
    return wait === undefined ? 0 : this.values[wait];
  }

  private position(group: number, history: number, compartment: number): number {
    const { histories, compartments } = this.campaign.layout;
    return ((group * histories + history) * compartments + compartment) * this.crowd.stride;
  }

  /** The people of these compartments in the stage before `stage`. */
  private before(stage: number, group: number, compartments: number[]): number {
    let total = 0;
    for (const { from } of this.stages[stage].entry) {
      for (const compartment of compartments)
        total += Math.max(0, this.crowd.people[this.position(group, from, compartment)]);
    }
    return total;
  }

  private enter(
    stage: number,
    group: number,
    amount: number,
    compartments: number[],
    day: number,
  ): void {
    const { people } = this.crowd;
    let total = this.before(stage, group, compartments);
    let left = amount;
    for (const { from, to, immune } of this.stages[stage].entry) {
      for (const compartment of compartments) {
        const source = this.position(group, from, compartment);
        const pool = Math.max(0, people[source]);
        const part = drawFrom(this.division, left, pool, total);
        total -= pool;
        left -= part;
        if (part === 0) continue;
        const lucky = immune ? this.division.share(part, this.values[immune.share[group]]) : 0;
        people[source] -= part;
        people[this.position(group, to, compartment)] += part - lucky;
        if (immune) people[this.position(group, immune.to, compartment)] += lucky;
      }
    }
    const ledger = this.ledgers[stage];
    if (!ledger) return;
    const wait = this.waitOf(stage);
    if (wait === 0) return this.enter(stage + 1, group, amount, this.everyCompartment, day);
    ledger.entered[day * this.campaign.layout.groups + group] += amount;
    ledger.held[group] += amount;
    ledger.lastEntry[group] = day;
    this.busyUntil = Math.max(this.busyUntil, day + wait);
  }
}
