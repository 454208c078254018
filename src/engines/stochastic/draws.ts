import { GOLDEN_RATIO, hashAt, hashKeys, mix, toFineUniform } from "../random/hash.js";

/**
 * Uniform draws that belong to a replicate, a moment and a purpose. However many draws one purpose
 * takes, the others keep theirs, so two scenarios stay alike even after they have begun to differ.
 */
export class Draws {
  /** Two words for the replicate, two for the moment, and the place within the purpose. */
  private readonly keys = new Int32Array(5);

  forReplicate(seed: number, replicate: number): void {
    for (const lane of [0, 1]) this.keys[lane] = hashKeys([seed, replicate, "people"], lane);
  }

  at(day: number, step: number): void {
    const { keys } = this;
    keys[2] = hashAt(hashAt(keys[0], day), step);
    keys[3] = hashAt(hashAt(keys[1], day), step);
  }

  /** `purpose` is a hash. */
  for(purpose: number): this {
    this.keys[4] = this.keys[2] ^ purpose;
    return this;
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const { keys } = this;
    keys[4] += GOLDEN_RATIO;
    const high = mix((mix(keys[4]) + keys[3]) | 0);
    return toFineUniform(high, mix(high ^ keys[2]));
  }
}
