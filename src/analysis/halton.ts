import { RandomStream } from "../engines/random/stream.js";

const SMALLEST_DIGIT = 2 ** -32;

function primes(count: number): number[] {
  const found: number[] = [];
  for (let candidate = 2; found.length < count; candidate++) {
    if (found.every((prime) => candidate % prime !== 0)) found.push(candidate);
  }
  return found;
}

function shuffledDigits(base: number, random: RandomStream): number[] {
  const digits = Array.from({ length: base }, (_, digit) => digit);
  for (let last = base - 1; last > 0; last--) {
    const other = random.below(last + 1);
    [digits[last], digits[other]] = [digits[other], digits[last]];
  }
  return digits;
}

/**
 * Points that fill the unit cube more evenly than chance would: the Halton sequence with its digits
 * shuffled, which removes its patterns in high dimensions. Indexed [point][dimension].
 */
export function haltonPoints(count: number, dimensions: number, seed: number): Float64Array {
  const points = new Float64Array(count * dimensions);
  primes(dimensions).forEach((base, dimension) => {
    const random = new RandomStream(seed, dimension, "halton");
    for (let place = 1, worth = 1 / base; worth > SMALLEST_DIGIT; place *= base, worth /= base) {
      const digits = shuffledDigits(base, random);
      for (let point = 0; point < count; point++) {
        points[point * dimensions + dimension] += worth * digits[Math.floor(point / place) % base];
      }
    }
  });
  return points;
}
