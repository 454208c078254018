import { estimate } from "../../study/estimate.js";
import type { SweepChunk } from "./grid.js";

/** Turns runs into points. A point's replicates may come in several batches. */
export class ReplicateSummary {
  /** For each outcome, the replicates so far of the point under way. */
  private readonly samples: Float64Array[];
  private held = 0;

  constructor(
    outcomeCount: number,
    private readonly replicates: number,
  ) {
    this.samples = Array.from({ length: outcomeCount }, () => new Float64Array(replicates));
  }

  /** Takes the next runs, indexed [run][outcome], and gives the points that they complete. */
  add(runs: Float64Array): Pick<SweepChunk, "outcomes" | "spread"> {
    const { samples, replicates } = this;
    const points = Math.floor((this.held + runs.length / samples.length) / replicates);
    const column = (): Float64Array => new Float64Array(points * samples.length);
    const [outcomes, sd, low, high] = [column(), column(), column(), column()];
    for (let read = 0, cell = 0; read < runs.length;) {
      for (const sample of samples) sample[this.held] = runs[read++];
      if (++this.held < replicates) continue;
      this.held = 0;
      for (const sample of samples) {
        const summary = estimate(sample);
        outcomes[cell] = summary.value;
        sd[cell] = summary.sd ?? NaN;
        low[cell] = summary.low ?? NaN;
        high[cell++] = summary.high ?? NaN;
      }
    }
    return { outcomes, spread: { sd, low, high } };
  }
}
