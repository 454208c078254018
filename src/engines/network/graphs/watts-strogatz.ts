import type { RandomStream } from "../../random/stream.js";
import { isAmong, type PairList } from "./graph.js";

/**
 * A circle in which everyone knows the next few people. Each edge's far end then moves, with the
 * chance `rewiring`, to someone chosen uniformly among those who are not yet contacts.
 */
export function wattsStrogatz(
  { counts, others }: PairList,
  rewiring: number,
  random: RandomStream,
): void {
  const population = counts.length;
  const links = others.length / population;
  const degrees = new Int32Array(population).fill(2 * links);
  const leadsTo = (person: number, other: number): boolean =>
    isAmong(others, person * links, (person + 1) * links, other);

  counts.fill(links);
  for (let person = 0, edge = 0; person < population; person++) {
    for (let link = 1; link <= links; link++) others[edge++] = (person + link) % population;
  }
  for (let link = 0; link < links; link++) {
    for (let person = 0; person < population; person++) {
      if (random.uniform() >= rewiring || degrees[person] === population - 1) continue;
      let other = person;
      while (other === person || leadsTo(person, other) || leadsTo(other, person)) {
        other = random.below(population);
      }
      degrees[others[person * links + link]]--;
      degrees[other]++;
      others[person * links + link] = other;
    }
  }
}
