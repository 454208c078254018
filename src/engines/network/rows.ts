import type { DailyCounts } from "./outbreak.js";
import type { OutbreakSettings } from "./settings.js";
import { escapeChance } from "./stays.js";

/** Each of the engine's compartments and flows, for days 0 to `days`. */
export type DailyRows = Record<string, Float64Array>;

/** Adds the counts up into compartments. What happens before day 0 is in no flow. */
export function toRows(counts: DailyCounts, population: number): DailyRows {
  const { infection, breakthrough, onset, recovery, death, vaccination } = counts;
  const running = (change: (day: number) => number, total = 0): Float64Array =>
    infection.map((_, day) => (total += change(day)));
  const flows = Object.entries(counts).map(([name, rows]) => [name, rows.slice().fill(0, 0, 1)]);
  return {
    S: running((day) => breakthrough[day] - infection[day] - vaccination[day], population),
    V: running((day) => vaccination[day] - breakthrough[day]),
    E: running((day) => infection[day] - onset[day]),
    I: running((day) => onset[day] - recovery[day] - death[day]),
    R: running((day) => recovery[day]),
    D: running((day) => death[day]),
    vaccinated: running((day) => vaccination[day]),
    ...(Object.fromEntries(flows) as DailyRows),
  };
}

/** For each day's `beta`, were it to hold: the chance that a case infects a given contact. */
export function transmissibility(settings: OutbreakSettings): Float64Array {
  const { beta, exposedTransmit, latentDays, infectiousDays } = settings;
  return beta.map(
    (chance) =>
      1 -
      escapeChance(infectiousDays, chance) *
        (exposedTransmit ? escapeChance(latentDays, chance) : 1),
  );
}
