// Hashes are SHA-256 in hexadecimal. A parent is the hash of its children's text, left then right,
// and a node without a sibling moves up as it is. A leaf's text starts with "[", so that no
// parent can pass for a leaf.
import { sha256 } from "../storage/native.js";

const HASH_LENGTH = 64;

export function splitHashes(text: string): string[] {
  return Array.from({ length: Math.ceil(text.length / HASH_LENGTH) }, (_, index) =>
    text.slice(index * HASH_LENGTH, (index + 1) * HASH_LENGTH),
  );
}

function parents(level: string[]): string[] {
  const above: string[] = [];
  for (let i = 0; i < level.length; i += 2) {
    above.push(i + 1 < level.length ? sha256(level[i] + level[i + 1]) : level[i]);
  }
  return above;
}

export function merkleRoot(leaves: string[]): string {
  let level = leaves;
  while (level.length > 1) level = parents(level);
  return `0x${level[0]}`;
}

/** The siblings on the way from a leaf to the root. */
export function merklePath(leaves: string[], index: number): string[] {
  const path: string[] = [];
  for (let level = leaves; level.length > 1; level = parents(level), index >>= 1) {
    if ((index ^ 1) < level.length) path.push(level[index ^ 1]);
  }
  return path;
}

/** The root that a path leads to, if it fits leaf `index` of `size`. */
export function followPath(
  leaf: string,
  index: number,
  size: number,
  path: string[],
): string | undefined {
  if (index >= size) return undefined;
  let [hash, step] = [leaf, 0];
  for (; size > 1; size = Math.ceil(size / 2), index >>= 1) {
    if ((index ^ 1) >= size) continue;
    hash = sha256(index % 2 === 0 ? hash + path[step] : path[step] + hash);
    step++;
  }
  return step === path.length ? `0x${hash}` : undefined;
}
