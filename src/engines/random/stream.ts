import { hashKeys, type Key, toFineUniform, TWO_TO_32 } from "./hash.js";

const rotate = (bits: number, by: number): number => (bits << by) | (bits >>> (32 - by));

/**
 * A sequence of draws, by Blackman and Vigna's xoshiro128**. Streams with different keys are
 * independent: `new RandomStream(seed, replicate, "purpose")`.
 */
export class RandomStream {
  // A typed array, since engines box 32-bit fields on some platforms.
  private readonly state: Int32Array = new Int32Array(4);

  constructor(...keys: Key[]) {
    for (let lane = 0; lane < 4; lane++) this.state[lane] = hashKeys(keys, lane);
  }

  /** 32 signed bits. */
  bits(): number {
    const state = this.state;
    const first = state[0];
    const second = state[1];
    const third = state[2] ^ first;
    const fourth = state[3] ^ second;
    state[0] = first ^ fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 9);
    state[3] = rotate(fourth, 11);
    return Math.imul(rotate(Math.imul(second, 5), 7), 9);
  }

  /** Strictly between 0 and 1, so its logarithm is finite. */
  uniform(): number {
    return toFineUniform(this.bits(), this.bits());
  }

  /** A whole number from 0 to `count` − 1, each exactly as likely. `count` is at most 2^32. */
  below(count: number): number {
    const width = Math.floor(TWO_TO_32 / count);
    for (;;) {
      const value = Math.floor((this.bits() >>> 0) / width);
      if (value < count) return value;
    }
  }

  /** With mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** With mean 0 and standard deviation 1. */
  normal(): number {
    return Math.sqrt(2 * this.exponential()) * Math.cos(2 * Math.PI * this.uniform());
  }
}
