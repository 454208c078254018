import type { RandomStream } from "../../random/stream.js";
import { isAmong, type PairList } from "./graph.js";

/** Draws made ahead of their use, so that the cache misses overlap. */
const GROUP = 1024;

/**
 * Every set of this many pairs is equally likely. People stand in a circle, and each possible pair
 * belongs to the one from whom the other is less than half a turn ahead. So it is enough to draw
 * how many pairs belong to each person, and then which.
 */
export function erdosRenyi({ counts, others }: PairList, random: RandomStream): void {
  drawCounts(counts, others.length, random);
  const population = counts.length;
  for (let person = 0, length = 0; person < population; person++) {
    const first = length;
    const choices = reachOf(person, population);
    while (length < first + counts[person]) {
      const other = (person + 1 + random.below(choices)) % population;
      if (!isAmong(others, first, length, other)) others[length++] = other;
    }
  }
}

/** How many possible pairs belong to a person. Of two who stand opposite, the first has theirs. */
const reachOf = (person: number, population: number): number =>
  (population - (2 * person < population ? 0 : 1)) >> 1;

/** Draws possible pairs without replacement, and keeps only whose they are. */
function drawCounts(counts: Int32Array, pairs: number, random: RandomStream): void {
  const population = counts.length;
  const [people, spare] = [new Int32Array(GROUP), new Int32Array(GROUP)];
  while (pairs > 0) {
    const length = Math.min(GROUP, pairs);
    for (let index = 0; index < length; index++) {
      people[index] = random.below(population);
      spare[index] = reachOf(people[index], population) - random.below(population >> 1);
    }
    for (let index = 0; index < length; index++) {
      if (counts[people[index]] >= spare[index]) continue;
      counts[people[index]]++;
      pairs--;
    }
  }
}
