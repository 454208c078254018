/** Drops the last digits' noise, so that the fourth of 0, 0.1, … is 0.3 and prints as such. */
function tidy(value: number, scale: number): number {
  return Math.abs(value) < scale * 1e-14 ? 0 : Number(value.toPrecision(14));
}

/** `count` values from `from` to `to`, both included, in equal steps or by equal factors. */
export function spaced(from: number, to: number, count: number, { log = false } = {}): number[] {
  const scale = log ? 0 : Math.max(Math.abs(from), Math.abs(to));
  const last = count - 1;
  return Array.from({ length: count }, (_, index) => {
    if (index === 0 || index === last) return index === 0 ? from : to;
    const even = (from * (last - index) + to * index) / last;
    return tidy(log ? from * (to / from) ** (index / last) : even, scale);
  });
}
