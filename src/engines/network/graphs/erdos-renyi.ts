import type { RandomStream } from "../../random/stream.js";
import { BitSet } from "../bit-set.js";

/**
 * Exactly `edges` pairs, every such set equally likely. Each pair is taken with a chance that
 * yields slightly too many, and the surplus is dropped at random: no search for repeats is needed.
 */
export function erdosRenyi(population: number, edges: number, random: RandomStream): Int32Array {
  if (edges === 0) return new Int32Array(0);
  const margin = Math.ceil(4 * Math.sqrt(edges)) + 4;
  const chance = Math.min(1, (edges + margin) / ((population * (population - 1)) / 2));
  const pairs = new Int32Array(2 * (edges + 2 * margin));
  for (;;) {
    const taken = takePairs(population, chance, pairs, random);
    if (taken < edges) continue;
    dropSurplus(pairs, taken, edges, random);
    return pairs.subarray(0, 2 * edges);
  }
}

/** Jumps from one taken pair to the next (Batagelj and Brandes). Gives −1 if `pairs` overflows. */
function takePairs(
  population: number,
  chance: number,
  pairs: Int32Array,
  random: RandomStream,
): number {
  const scale = -1 / Math.log1p(-chance);
  let length = 0;
  let column = -1;
  for (let row = 1; ;) {
    column += 1 + Math.floor(random.exponential() * scale);
    while (column >= row && row < population) column -= row++;
    if (row >= population) return length / 2;
    if (length === pairs.length) return -1;
    pairs[length++] = row;
    pairs[length++] = column;
  }
}

function dropSurplus(pairs: Int32Array, taken: number, wanted: number, random: RandomStream): void {
  const dropped = new BitSet(taken);
  for (let left = taken; left > wanted;) if (dropped.add(random.below(taken))) left--;
  let length = 0;
  for (let edge = 0; edge < taken; edge++) {
    if (dropped.has(edge)) continue;
    pairs[length++] = pairs[2 * edge];
    pairs[length++] = pairs[2 * edge + 1];
  }
}
