import type { RandomStream } from "../../random/stream.js";

/**
 * Each newcomer joins `links` different people, chosen in proportion to their contacts so far.
 * The first 2·links + 1 people all know each other, so the mean degree is exactly 2·links.
 */
export function barabasiAlbert(
  population: number,
  links: number,
  random: RandomStream,
): Int32Array {
  const pairs = new Int32Array(2 * population * links);
  const founders = 2 * links + 1;
  let length = 0;
  for (let person = 1; person < founders; person++) {
    for (let other = 0; other < person; other++) {
      pairs[length++] = person;
      pairs[length++] = other;
    }
  }
  for (let person = founders; person < population; person++) {
    const earlierEnds = length;
    while (length < earlierEnds + 2 * links) {
      // People appear in `pairs` once for each contact, so a uniform pick is a weighted one.
      const other = pairs[random.below(earlierEnds)];
      let known = earlierEnds + 1;
      while (known < length && pairs[known] !== other) known += 2;
      if (known < length) continue;
      pairs[length++] = person;
      pairs[length++] = other;
    }
  }
  return pairs;
}
