/** A set of whole numbers at one bit each: a million people fit in the processor's cache. */
export class BitSet {
  readonly words: Int32Array;

  constructor(size: number) {
    this.words = new Int32Array(Math.ceil(size / 32));
  }

  has(item: number): boolean {
    return (this.words[item >>> 5] & (1 << item)) !== 0;
  }

  /** Whether the item is new. */
  add(item: number): boolean {
    const before = this.words[item >>> 5];
    this.words[item >>> 5] = before | (1 << item);
    return (before & (1 << item)) === 0;
  }

  clear(): void {
    this.words.fill(0);
  }
}
