import { degreeOf, type Graph } from "./graphs/graph.js";
import type { People } from "./people.js";
import type { OutbreakSettings } from "./settings.js";
import type { Vaccine } from "./vaccine.js";

export interface CampaignOptions {
  settings: OutbreakSettings;
  people: People;
  vaccine: Vaccine;
}

/** Gives each day's doses: first to those booked through rings, then to the general rollout. */
export class Campaign {
  /** How far the doses have come through the bookings, and through the rollout's order. */
  private served = 0;
  private offered = 0;
  private byDegree?: Int32Array;

  constructor(
    private readonly graph: Graph,
    private readonly options: CampaignOptions,
  ) {}

  /** Gives the number of doses. */
  vaccinate(day: number): number {
    const { settings, people, vaccine } = this.options;
    const { booked, dosed } = people;
    const before = dosed.length;
    const limit = before + settings.doseLimit[day];

    people.firstRing.closeDay();
    booked.closeDay();
    const due = booked.countBy(day - settings.ringDelay);
    while (this.served < due && dosed.length < limit) this.offer(booked.people[this.served++]);

    const goal = Math.min(limit, dosed.length + settings.rolloutDoses[day]);
    const waiting = this.graph.population - settings.covered;
    while (this.offered < waiting && dosed.length < goal)
      this.offer(this.inRollout(this.offered++));
    dosed.closeDay();

    const ready = dosed.on(day - settings.protectionDelay);
    for (let index = 0; index < ready.length; index++) vaccine.protect(ready[index], day);
    return dosed.length - before;
  }

  private offer(person: number): void {
    const { people, vaccine } = this.options;
    if (!people.cases.members.has(person) && !vaccine.isCovered(person)) people.dosed.add(person);
  }

  private inRollout(place: number): number {
    const { settings, vaccine } = this.options;
    if (!settings.bestConnectedFirst) return vaccine.lottery.personAt(settings.covered + place);
    this.byDegree ??= this.sortByDegree();
    return this.byDegree[place];
  }

  /** Those not vaccinated before day 0, most contacts first. The lottery breaks ties. */
  private sortByDegree(): Int32Array {
    const { graph } = this;
    const { settings, vaccine } = this.options;
    const drawn = new Int32Array(graph.population - settings.covered);
    let most = 0;
    for (let place = 0; place < drawn.length; place++) {
      drawn[place] = vaccine.lottery.personAt(settings.covered + place);
    }
    for (const person of drawn) most = Math.max(most, degreeOf(graph, person));
    const next = new Int32Array(most + 2);
    for (const person of drawn) next[most - degreeOf(graph, person) + 1]++;
    for (let rank = 1; rank <= most; rank++) next[rank] += next[rank - 1];
    const sorted = new Int32Array(drawn.length);
    for (const person of drawn) sorted[next[most - degreeOf(graph, person)]++] = person;
    return sorted;
  }
}
