import type { Study } from "../../model/study.js";
import { countPoints, valuesAt, type SweepAxis, type SweepChunk } from "./grid.js";

export interface Extreme {
  value: number;
  /** Each axis's value at the first point that reaches it, to the solver's accuracy. */
  at: number[];
}

export interface SweptScenario {
  name: string;
  /** A value for each point, the last axis changing fastest. With replicates, their mean. */
  outcomes: Record<string, Float64Array>;
  /** With replicates, their central 95% around each of `outcomes`. */
  bands?: Record<string, { low: Float64Array; high: Float64Array }>;
  /** Over every point that was run. */
  extremes: Record<string, { least: Extreme; most: Extreme }>;
}

export interface SweptGrid {
  axes: SweepAxis[];
  /** How many points were run in each scenario: more than the axes give if they were thinned. */
  points: number;
  /** The outcomes' names, in order. */
  outcomes: string[];
  scenarios: SweptScenario[];
}

/** For each axis, evenly spread indices that make at most `mostPoints` combinations. */
function thin(axes: SweepAxis[], mostPoints: number): number[][] {
  const counts = axes.map(({ values }) => values.length);
  while (counts.reduce((product, count) => product * count, 1) > Math.max(1, mostPoints)) {
    const longest = counts.indexOf(Math.max(...counts));
    counts[longest] = Math.floor(counts[longest] * 0.9);
  }
  return counts.map((count, axis) => {
    const step = (axes[axis].values.length - 1) / Math.max(1, count - 1);
    return Array.from({ length: count }, (_, index) => Math.round(index * step));
  });
}

interface Tally {
  values: Float64Array;
  band?: { low: Float64Array; high: Float64Array };
  least: Leader;
  /** Of the negated values. */
  most: Leader;
}

/** The least value so far. Its point moves only for a gain beyond the solver's own error. */
class Leader {
  value = NaN;
  point = 0;
  private toBeat = NaN;

  constructor(private readonly tolerance: number) {}

  offer(value: number, point: number): void {
    if (value >= this.value || Number.isNaN(value)) return;
    this.value = value;
    if (value >= this.toBeat) return;
    this.point = point;
    this.toBeat = value - this.tolerance * Math.abs(value);
  }
}

/** Gathers a sweep's chunks. Past `mostPoints` it keeps a coarser grid, so memory stays bounded. */
export class SweepCollector {
  private readonly keptAxes: SweepAxis[];
  /** For each axis and index, its place on the kept axis, or -1. */
  private readonly places: Int32Array[];
  /** Indexed [scenario][outcome]. */
  private readonly tallies: Tally[][];

  constructor(
    private readonly study: Study,
    private readonly axes: SweepAxis[],
    mostPoints = Infinity,
  ) {
    const kept = thin(axes, mostPoints);
    this.keptAxes = axes.map(({ name, values }, axis) => ({
      name,
      values: kept[axis].map((index) => values[index]),
    }));
    this.places = axes.map(({ values }, axis) => {
      const places = new Int32Array(values.length).fill(-1);
      kept[axis].forEach((index, place) => (places[index] = place));
      return places;
    });
    const column = (): Float64Array => new Float64Array(countPoints(this.keptAxes));
    const tolerance = study.engine === "ode" ? study.tolerance : 0;
    this.tallies = study.scenarios.map(() =>
      study.outcomes.map(() => ({
        values: column(),
        band: study.replicates > 1 ? { low: column(), high: column() } : undefined,
        least: new Leader(tolerance),
        most: new Leader(tolerance),
      })),
    );
  }

  add({ scenario, firstPoint, points, outcomes, spread }: SweepChunk): void {
    const tallies = this.tallies[scenario];
    for (let point = firstPoint, cell = 0; point < firstPoint + points; point++) {
      const place = this.placeOf(point);
      for (let outcome = 0; outcome < tallies.length; outcome++, cell++) {
        const tally = tallies[outcome];
        const value = outcomes[cell];
        tally.least.offer(value, point);
        tally.most.offer(-value, point);
        if (place < 0) continue;
        tally.values[place] = value;
        if (!tally.band || !spread) continue;
        tally.band.low[place] = spread.low[cell];
        tally.band.high[place] = spread.high[cell];
      }
    }
  }

  result(): SweptGrid {
    const { study, axes } = this;
    const outcomes = study.outcomes.map(({ name }) => name);
    const scenarios = study.scenarios.map(({ name }, scenario): SweptScenario => {
      const named = this.tallies[scenario].map((tally, index) => ({
        ...tally,
        key: outcomes[index],
      }));
      const bands = named.flatMap(({ key, band }) => (band ? [[key, band] as const] : []));
      const extremes = named.map(({ key, least, most }) => {
        const ends = {
          least: { value: least.value, at: valuesAt(axes, least.point) },
          most: { value: -most.value, at: valuesAt(axes, most.point) },
        };
        return [key, ends] as const;
      });
      return {
        name,
        outcomes: Object.fromEntries(named.map(({ key, values }) => [key, values])),
        ...(bands.length > 0 && { bands: Object.fromEntries(bands) }),
        extremes: Object.fromEntries(extremes),
      };
    });
    return { axes: this.keptAxes, points: countPoints(axes), outcomes, scenarios };
  }

  /** A point's number on the kept grid, or -1. */
  private placeOf(point: number): number {
    let place = 0;
    for (let axis = this.places.length - 1, stride = 1, rest = point; axis >= 0; axis--) {
      const places = this.places[axis];
      const own = places[rest % places.length];
      if (own < 0) return -1;
      place += own * stride;
      stride *= this.keptAxes[axis].values.length;
      rest = Math.floor(rest / places.length);
    }
    return place;
  }
}
