/** Of a stage's people, the shares whose wait ends today. */
export interface Leavers {
  ofAll: number;
  ofProtected: number;
  ofWaned: number;
}

/** A share that rounding, or a division of nothing by nothing, cannot push out of range. */
const shareOf = (part: number, whole: number): number =>
  part >= whole ? 1 : Math.max(0, part / whole);

/**
 * Who of one group entered a timed stage, and when. Those who leave have waited longest, so more of
 * them have lost their protection than of those who stay.
 */
export class StageLedger {
  private readonly entered: Float64Array;
  private readonly enteredProtected: Float64Array;
  private held = 0;
  private heldProtected = 0;
  private lastEntry = -1;

  constructor(days: number) {
    this.entered = new Float64Array(days + 1);
    this.enteredProtected = new Float64Array(days + 1);
  }

  begin(): void {
    this.entered.fill(0);
    this.enteredProtected.fill(0);
    this.held = this.heldProtected = 0;
  }

  admit(day: number, people: number, protectedPeople: number): void {
    this.entered[day] += people;
    this.enteredProtected[day] += protectedPeople;
    this.held += people;
    this.heldProtected += protectedPeople;
    this.lastEntry = day;
  }

  wane(dailySurvival: number): void {
    this.heldProtected *= dailySurvival;
  }

  /** Strikes out those who entered on `day`, of whose protection `survival` is left. */
  release(day: number, survival: number): Leavers | undefined {
    const people = this.entered[day];
    if (people === 0) return undefined;
    if (day === this.lastEntry) {
      this.held = this.heldProtected = 0;
      return { ofAll: 1, ofProtected: 1, ofWaned: 1 };
    }
    const { held, heldProtected } = this;
    const stillProtected = this.enteredProtected[day] * survival;
    this.held = Math.max(0, held - people);
    this.heldProtected = Math.max(0, heldProtected - stillProtected);
    return {
      ofAll: shareOf(people, held),
      ofProtected: shareOf(stillProtected, heldProtected),
      ofWaned: shareOf(people - stillProtected, held - heldProtected),
    };
  }
}
