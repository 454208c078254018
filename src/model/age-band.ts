/** The ages from `from` up to, but not including, `until`, which is Infinity for `80+`. */
export interface AgeBand {
  from: number;
  until: number;
}

/** Reads `7`, `0-19`, `[0,20)`, `<5` and `80+`. */
export function parseBand(name: string): AgeBand | undefined {
  const text = name
    .toLowerCase()
    .replace(/(?<=\d)\s+(?=\d)/, "-")
    .replace(/\s|years?|yrs?|ages?/g, "");
  const match = (pattern: RegExp): number[] | undefined => pattern.exec(text)?.slice(1).map(Number);
  const closed = match(/^(\d+)(?:-|–|_|to)(\d+)$/) ?? match(/^(?=(\d+))(\d+)$/);
  if (closed) return { from: closed[0], until: closed[1] + 1 };
  const halfOpen = match(/^\[(\d+),(\d+)\)$/) ?? match(/^()(?:<|under)(\d+)$/);
  if (halfOpen) return { from: halfOpen[0], until: halfOpen[1] };
  const open = match(/^(\d+)(?:\+|plus|andover)$/);
  return open && { from: open[0], until: Infinity };
}
