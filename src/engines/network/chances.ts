// Draws and chances are whole numbers below 2^30, which keeps the hot loops free of floating point.
const DRAW_BITS = 30;
const GUIDE_BITS = 10;
const GUIDE_SHIFT = DRAW_BITS - GUIDE_BITS;

export const CERTAIN: number = 2 ** DRAW_BITS;

export const toDraw = (hash: number): number => hash >>> (32 - DRAW_BITS);

/** A draw is below this with the given chance. */
export const toThreshold = (chance: number): number => Math.round(chance * CERTAIN) | 0;

/** Turns a draw into a number of days, by inverting a cumulative distribution. */
export class DayTable {
  /** A draw below `thresholds[k]` gives at most k days. */
  readonly thresholds: Int32Array;
  /** The answer for the lowest draw in each slice, from which the search takes about one step. */
  private readonly guide: Int32Array = new Int32Array(2 ** GUIDE_BITS);

  constructor(capacity: number) {
    this.thresholds = new Int32Array(capacity + 1);
  }

  /** Call once `thresholds` has its first `length` entries. Draws beyond them give `length`. */
  seal(length: number): void {
    const { thresholds, guide } = this;
    thresholds[length] = CERTAIN;
    for (let slice = 0, days = 0; slice < guide.length; slice++) {
      while (thresholds[days] <= slice << GUIDE_SHIFT) days++;
      guide[slice] = days;
    }
  }

  daysFor(draw: number): number {
    let days = this.guide[draw >>> GUIDE_SHIFT];
    while (this.thresholds[days] <= draw) days++;
    return days;
  }
}
