import type { NodeId } from "../system/graph.js";
import type { Names } from "../system/names.js";
import type { Guard } from "../system/system.js";
import type { Value } from "../study.js";
import type { Passage, Stage, Waning } from "./campaign-system.js";
import type { Dose, Efficacy, Vaccine } from "./campaign.js";

/** People who have had the same doses, to the same effect. */
export interface History {
  /** For each group. */
  efficacy: Efficacy<NodeId[]>;
  waning?: Waning;
}

/** The histories of one stage, by what the course has done for their people. */
interface Kinds {
  /** Leaky protection; or for an all-or-nothing vaccine, those whom it failed. */
  ordinary: number;
  immune?: number;
  waned?: number;
  /** For each group, the share of the course's people who became immune. */
  immuneShare?: NodeId[];
}

export type Range = Pick<Guard, "min" | "max" | "whole">;
export const SHARE: Range = { min: 0, max: 1, whole: false };
const WHOLE_DAYS: Range = { min: 0, max: Infinity, whole: true };

/** Lowers a campaign's values, each within its range. */
export interface CampaignValues {
  byGroup(value: Value, subject: string, range: Range): NodeId[];
  /** One value, which holds still through the run. */
  steady(value: Value, subject: string, range: Range): NodeId;
  guard(guard: Guard): void;
}

/** Lists the histories that a campaign's courses lead through. */
export class Histories {
  readonly list: History[] = [];
  private readonly none: NodeId[];

  constructor(
    private readonly names: Names,
    private readonly values: CampaignValues,
  ) {
    this.none = names.algebra.perGroup(() => names.graph.zero);
    this.addUnprotected();
  }

  addUnprotected(): number {
    const { none } = this;
    return this.list.push({ efficacy: { infection: none, transmission: none, death: none } }) - 1;
  }

  /** `secondGap` replaces the vaccine's own gap before its second dose. */
  addCourse(vaccine: Vaccine, secondGap?: NodeId): Stage[] {
    const { graph } = this.names;
    const stages: Stage[] = [];
    let kinds: Kinds = { ordinary: 0 };
    const stay = (doses: number, wait?: NodeId): void => {
      const before = kinds;
      kinds = this.copy(before);
      const entry = (["ordinary", "immune", "waned"] as const).flatMap((kind): Passage[] => {
        const [from, to] = [before[kind], kinds[kind]];
        return from === undefined || to === undefined ? [] : [{ from, to }];
      });
      stages.push({ entry, wait, doses, waning: this.list[kinds.ordinary].waning });
    };
    for (const [index, dose] of vaccine.doses.entries()) {
      const delay = this.values.steady(dose.daysToProtect, "days_to_protect", WHOLE_DAYS);
      if (delay !== graph.zero) stay(index + 1, delay);
      const gapDays = vaccine.doses[index + 1]?.gapDays;
      const wait = gapDays && this.waitAfter(delay, gapDays, index === 0 ? secondGap : undefined);
      const before = kinds;
      kinds = this.protectedBy(vaccine, dose);
      const { waning } = this.list[kinds.ordinary];
      stages.push({ entry: this.activation(before, kinds), wait, doses: index + 1, waning });
      if (gapDays) stay(index + 1);
    }
    return stages;
  }

  private waitAfter(delay: NodeId, gapDays: Value, varied: NodeId | undefined): NodeId {
    const gap = varied ?? this.values.steady(gapDays, "gap_days", { ...WHOLE_DAYS, min: 1 });
    const wait = this.names.graph.apply("-", gap, delay);
    const subject = "The gap, less the days_to_protect of the dose before,";
    this.values.guard({ node: wait, subject, place: gapDays.place, ...WHOLE_DAYS });
    return wait;
  }

  private protectedBy({ allOrNothing, waningDays }: Vaccine, dose: Dose): Kinds {
    const { graph, algebra } = this.names;
    const [infection, transmission, death] = (["infection", "transmission", "death"] as const).map(
      (against) => this.values.byGroup(dose.efficacy[against], "The efficacy", SHARE),
    );
    const waning = waningDays && {
      to: this.addUnprotected(),
      days: this.values.byGroup(waningDays, "waning_days", { min: 1, max: Infinity, whole: false }),
    };
    const add = (infection: NodeId[]): number =>
      this.list.push({ efficacy: { infection, transmission, death }, waning }) - 1;
    if (!allOrNothing) return { ordinary: add(infection), waned: waning?.to };
    const immune = add(algebra.perGroup(() => graph.one));
    return { ordinary: add(this.none), immune, waned: waning?.to, immuneShare: infection };
  }

  private copy(kinds: Kinds): Kinds {
    const waned = kinds.waned === undefined ? undefined : this.addUnprotected();
    const twin = (history: number): number => {
      const { efficacy, waning } = this.list[history];
      const twinWaning = waning && waned !== undefined ? { ...waning, to: waned } : undefined;
      return this.list.push({ efficacy, waning: twinWaning }) - 1;
    };
    const immune = kinds.immune === undefined ? undefined : twin(kinds.immune);
    return { ordinary: twin(kinds.ordinary), immune, waned, immuneShare: kinds.immuneShare };
  }

  /** Efficacy is that of the whole course, so a later dose only makes up the difference. */
  private activation(before: Kinds, after: Kinds): Passage[] {
    const { graph } = this.names;
    const { zero, one } = graph;
    const passage = (
      from: number | undefined,
      share: (now: NodeId, then: NodeId) => NodeId,
    ): Passage[] => {
      if (from === undefined) return [];
      if (after.immune === undefined || !after.immuneShare) return [{ from, to: after.ordinary }];
      const earlier = before.immuneShare ?? this.none;
      const shares = after.immuneShare.map((now, group) => share(now, earlier[group]));
      return [{ from, to: after.ordinary, immune: { to: after.immune, share: shares } }];
    };
    const gained = (now: NodeId, then: NodeId): NodeId =>
      graph.apply("/", graph.apply("-", now, then), graph.apply("-", one, then));
    return [
      ...passage(before.ordinary, (now, then) =>
        graph.apply("if", graph.apply("<", then, now), gained(now, then), zero),
      ),
      ...passage(before.immune, (now, then) =>
        graph.apply("if", graph.apply("<", now, then), graph.apply("/", now, then), one),
      ),
      ...passage(before.waned, (now) => now),
    ];
  }
}
