import { type CampaignSystem, nodesOfCourse } from "../../model/campaign/campaign-system.js";
import { DURING_RUN } from "../../model/system/graph.js";
import { Program, setTime } from "../../model/system/program.js";
import type { System } from "../../model/system/system.js";
import { CourseProgress, type Crowd } from "./course-progress.js";
import { type Division, drawFrom, IN_PROPORTION } from "./division.js";

/** A count of doses computed as a share of everyone may miss a whole number by rounding. */
const ROUNDING = 1e-7;

/** A tier's member, served until `share` of its willing people have a dose. */
interface Member {
  group: number;
  share: number;
}

/** People of one group who wait for the dose that leads into `stage`. */
interface Queue {
  course: CourseProgress;
  stage: number;
  group: number;
}

/** Gives a campaign's doses in one run: `begin`, then `give` as each day starts, after its row. */
export class Dosing {
  private readonly courses: CourseProgress[];
  /** For second doses, then third, and so on. */
  private readonly laterDoses: Queue[][] = [];
  private readonly daily: Program;
  private readonly vaccinated: Float64Array;
  private readonly pools: Float64Array;
  private tiers: Member[][] = [];
  private supplyLeft = 0;
  private fraction = 0;

  /** `values` are the run's, and `give` sets their time. */
  constructor(
    private readonly system: System,
    private readonly campaign: CampaignSystem,
    private readonly values: Float64Array,
    private readonly crowd: Crowd,
    private readonly division: Division = IN_PROPORTION,
  ) {
    const { groups } = campaign.layout;
    this.courses = campaign.courses.map(
      (course) => new CourseProgress(course, campaign, values, crowd, division, system.study.days),
    );
    for (const course of this.courses) {
      for (const [stage, { doses }] of course.stages.entries()) {
        if (stage === 0 || doses === course.stages[stage - 1].doses) continue;
        const queues = (this.laterDoses[doses - 2] ??= []);
        for (let group = 0; group < groups; group++) queues.push({ course, stage, group });
      }
    }
    const daily = [campaign.dosesPerDay, ...campaign.courses.flatMap(nodesOfCourse)];
    this.daily = new Program(system.graph, daily, DURING_RUN);
    this.vaccinated = new Float64Array(groups);
    this.pools = new Float64Array(groups * this.courses.length);
  }

  begin(): void {
    const { campaign, values } = this;
    for (const course of this.courses) course.begin();
    this.vaccinated.fill(0);
    this.fraction = 0;
    this.supplyLeft =
      campaign.supply === undefined ? Infinity : this.usable(values[campaign.supply]);
    const everyone = Array.from(this.vaccinated, (_, group) => ({ group, share: 1 }));
    this.tiers = [...this.priority(), everyone];
  }

  /** The first whole day from `day` on when `give` has anything to do; Infinity if there is none. */
  nextDay(day: number): number {
    const next = Math.ceil(Math.max(day, this.values[this.campaign.start]));
    if (this.supplyLeft > 0) return next;
    return this.courses.some(({ busyUntil }) => busyUntil >= next) ? next : Infinity;
  }

  /** Doses that find no arm today are not kept for tomorrow, nor taken from the supply. */
  give(day: number): void {
    const { campaign, values } = this;
    if (this.nextDay(day) !== day) return;
    setTime(this.system.graph, values, day);
    this.daily.run(values);
    for (const course of this.courses) course.passDay(day);
    const allowed = values[campaign.dosesPerDay] + this.fraction;
    this.fraction = allowed - this.usable(allowed);
    const offered = Math.min(this.usable(allowed), this.supplyLeft);
    let left = offered;
    for (const queues of this.laterDoses) if (left > 0) left -= this.giveLater(queues, left, day);
    for (const tier of this.tiers) if (left > 0) left -= this.giveFirst(tier, left, day);
    this.supplyLeft -= offered - left;
  }

  private usable(amount: number): number {
    return this.division.whole ? Math.floor(amount + ROUNDING) : amount;
  }

  private priority(): Member[][] {
    const { values } = this;
    const { tiers, ranking } = this.campaign;
    if (!ranking) {
      return tiers.map(({ groups, share }) =>
        groups.map((group) => ({ group, share: values[share] })),
      );
    }
    const ranks = [...new Set(ranking.map(({ rank }) => values[rank]))].sort((a, b) => a - b);
    return ranks.map((wanted) =>
      ranking.flatMap(({ rank, share }, group) =>
        values[rank] === wanted ? [{ group, share: values[share] }] : [],
      ),
    );
  }

  private giveLater(queues: Queue[], doses: number, day: number): number {
    for (let index = 0; index < queues.length; index++)
      this.pools[index] = queues[index].course.arms(queues[index].stage, queues[index].group);
    const given = this.shareOut(doses, queues.length);
    for (let index = 0; given > 0 && index < queues.length; index++) {
      const { course, stage, group } = queues[index];
      course.dose(stage, group, this.pools[index], day);
      this.count(this.campaign.doseCounters[group], this.pools[index]);
    }
    return given;
  }

  private giveFirst(tier: Member[], doses: number, day: number): number {
    const { campaign, vaccinated, pools } = this;
    for (let index = 0; index < tier.length; index++) {
      const { group, share } = tier[index];
      const arms = this.courses[0].arms(0, group);
      const wanted = share * (vaccinated[group] + arms) - vaccinated[group];
      pools[index] = share >= 1 ? arms : this.usable(Math.max(0, wanted));
    }
    const given = this.shareOut(doses, tier.length);
    for (let index = 0; index < tier.length; index++) {
      const { group } = tier[index];
      if (pools[index] === 0) continue;
      this.splitAmongVaccines(group, pools[index], day);
      vaccinated[group] += pools[index];
      this.count(campaign.doseCounters[group], pools[index]);
      this.count(campaign.firstDoseCounters[group], pools[index]);
    }
    return given;
  }

  private splitAmongVaccines(group: number, doses: number, day: number): void {
    let shareLeft = 1;
    let left = doses;
    for (let index = 0; index < this.courses.length && left > 0; index++) {
      const share = this.values[this.campaign.courses[index].share];
      const isRest = index === this.courses.length - 1 || share >= shareLeft;
      const part = isRest ? left : this.division.share(left, share / shareLeft);
      this.courses[index].dose(0, group, part, day);
      shareLeft -= share;
      left -= part;
    }
  }

  /** Replaces the first `count` pools by the doses that each gets, and gives their sum. */
  private shareOut(doses: number, count: number): number {
    const { pools } = this;
    let total = 0;
    for (let index = 0; index < count; index++) total += pools[index];
    if (total <= doses) return total;
    let left = doses;
    for (let index = 0; index < count; index++) {
      const pool = pools[index];
      pools[index] = drawFrom(this.division, left, pool, total);
      total -= pool;
      left -= pools[index];
    }
    return doses;
  }

  private count(counter: number, doses: number): void {
    if (counter >= 0) this.crowd.counted[counter * this.crowd.stride] += doses;
  }
}
