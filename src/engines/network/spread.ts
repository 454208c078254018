import { hashAt, mix, toUniform } from "../random/hash.js";
import { DayTable, toDraw, toThreshold } from "./chances.js";
import { BLOCK, type DayQueue } from "./day-queue.js";
import type { Graph } from "./graphs/graph.js";
import type { OutbreakSettings } from "./settings.js";

/** An exposure is `person << 1`, plus this bit if it would also get past a leaky vaccine. */
export const BREAKS_THROUGH = 1;

export interface SpreadOptions {
  settings: OutbreakSettings;
  key: number;
  /** Bits of those whom nothing can infect any more. */
  immune: Int32Array;
  /** Whether anyone may come to have leaky protection. */
  leaky: boolean;
  exposures: DayQueue;
}

/**
 * Settles, on a case's first day of transmitting, the day on which it would infect each contact.
 * One hash for the edge is inverted through the chance of having transmitted by each day.
 */
export class Spread {
  /** From the current day: how long until a contact's first exposure. */
  private readonly wait: DayTable;
  private readonly longestSpell: number;
  private day = -1;
  private readonly starts: Int32Array = new Int32Array(BLOCK);
  private readonly ends: Int32Array = new Int32Array(BLOCK);

  constructor(
    private readonly graph: Graph,
    private readonly options: SpreadOptions,
  ) {
    const { latentDays, infectiousDays, days } = options.settings;
    this.longestSpell = Math.min(days, latentDays.length + infectiousDays.length);
    this.wait = new DayTable(this.longestSpell);
  }

  /** `sources` holds pairs: a person, and their days of transmitting, cut at the run's end. */
  from(day: number, sources: Int32Array, first: number, last: number): void {
    if (day !== this.day) this.startDay(day);
    this.fetch(sources, first, last);
    const { contacts } = this.graph;
    const { immune } = this.options;
    const { starts, ends } = this;
    for (let index = first; index < last; index += 2) {
      const key = hashAt(this.options.key, sources[index]);
      const spell = sources[index + 1];
      const threshold = this.wait.thresholds[spell - 1];
      const end = ends[index - first];
      for (let start = starts[index - first]; start < end; start += 32) {
        // Gathered as bits, since a branch for each contact could not be predicted.
        let hits = 0;
        for (let edge = Math.min(end, start + 32) - 1; edge >= start; edge--) {
          const contact = contacts[edge];
          const reached = (toDraw(mix(key ^ contact)) - threshold) >>> 31;
          hits = (hits << 1) | (reached & (~immune[contact >>> 5] >>> contact));
        }
        for (; hits !== 0; hits &= hits - 1) {
          const contact = contacts[start + 31 - Math.clz32(hits & -hits)];
          this.schedule(contact, mix(key ^ contact), spell);
        }
      }
    }
  }

  private startDay(day: number): void {
    const { beta, days } = this.options.settings;
    const length = Math.min(this.longestSpell, days - day);
    for (let waited = 0, escape = 1; waited < length; waited++) {
      escape *= 1 - beta[day + waited];
      this.wait.thresholds[waited] = toThreshold(1 - escape);
    }
    this.wait.seal(length);
    this.day = day;
  }

  /** Reads both ends of each source's contacts ahead of need, so that the cache misses overlap. */
  private fetch(sources: Int32Array, first: number, last: number): void {
    const { offsets, contacts } = this.graph;
    const { starts, ends } = this;
    for (let index = first; index < last; index += 2) {
      starts[index - first] = offsets[sources[index]];
      ends[index - first] = offsets[sources[index] + 1];
    }
    for (let index = 0; index < last - first; index += 2) {
      if (starts[index] === ends[index]) continue;
      starts[index + 1] = contacts[starts[index]] ^ contacts[ends[index] - 1];
    }
  }

  private schedule(contact: number, hash: number, spell: number): void {
    const { exposures, leaky } = this.options;
    const first = this.day + this.wait.daysFor(toDraw(hash));
    const exposure = contact << 1;
    const breakthrough = leaky ? this.breakthrough(first, this.day + spell, hash) : -1;
    exposures.push(first, breakthrough === first ? exposure | BREAKS_THROUGH : exposure);
    if (breakthrough > first) exposures.push(breakthrough, exposure | BREAKS_THROUGH);
  }

  /**
   * The first day before `end` on which this contact would infect someone with leaky protection,
   * or −1, given that its first exposure is on `first`. Protection is never lost, so the exposures
   * between the two cannot matter, and neither day depends on who is vaccinated or when.
   */
  private breakthrough(first: number, end: number, hash: number): number {
    const { beta, efficacy } = this.options.settings;
    const draw = toUniform(hashAt(this.options.key, hash));
    let day = first;
    for (let escape = efficacy[day]; escape > draw; escape *= 1 - beta[day] * (1 - efficacy[day])) {
      if (++day === end) return -1;
    }
    return day;
  }
}
