/** The least and greatest finite values; 0 and 1 when there are none. */
export function extent(lists: Iterable<Iterable<number>>): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (const list of lists) {
    for (const value of list) {
      if (!Number.isFinite(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : [0, 1];
}

/** Round numbers, about `count` steps apart, whose ends enclose `low` and `high`. */
export function roundTicks(low: number, high: number, count: number): number[] {
  const rough = (high - low || Math.abs(high) || 1) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 2.5, 5].find((factor) => factor * power >= rough * 0.999) ?? 10);
  const first = Math.floor(low / step + 1e-9);
  const steps = Math.max(1, Math.ceil(high / step - 1e-9) - first);
  if (!(steps <= 2 * count + 2)) return [low, high];
  return Array.from({ length: steps + 1 }, (_, i) => Number(((first + i) * step).toPrecision(14)));
}

/** The index of the position that is closest to `at`. */
export function closest(positions: number[], at: number): number {
  let best = 0;
  for (let i = 1; i < positions.length; i++) {
    if (Math.abs(positions[i] - at) < Math.abs(positions[best] - at)) best = i;
  }
  return best;
}
