import type { RandomStream } from "../../random/stream.js";
import { isAmong, type PairList } from "./graph.js";

/**
 * Each newcomer joins the same number of people, chosen in proportion to their contacts so far.
 * The first 2·links + 1 people all know each other, so the mean degree is exactly 2·links.
 */
export function barabasiAlbert({ counts, others }: PairList, random: RandomStream): void {
  const links = others.length / counts.length;
  const founders = 2 * links + 1;
  counts.fill(links);
  let length = 0;
  for (let person = 0; person < founders; person++) {
    for (let link = 1; link <= links; link++) others[length++] = (person + link) % founders;
  }
  while (length < others.length) {
    const earlier = length;
    while (length < earlier + links) {
      // People stand at the end of a pair once for each contact, so a uniform pick is a weighted one.
      const end = random.below(2 * earlier);
      const other = end < earlier ? others[end] : Math.floor((end - earlier) / links);
      if (!isAmong(others, earlier, length, other)) others[length++] = other;
    }
  }
}
