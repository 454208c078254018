import type { RandomStream } from "../../random/stream.js";

/**
 * A circle in which everyone knows the next `links` people. Each edge's far end then moves, with
 * the chance `rewiring`, to someone chosen uniformly among those who are not yet contacts.
 */
export function wattsStrogatz(
  population: number,
  { links, rewiring }: { links: number; rewiring: number },
  random: RandomStream,
): Int32Array {
  const pairs = new Int32Array(2 * population * links);
  const degrees = new Int32Array(population).fill(2 * links);
  const farEnd = (person: number, link: number): number => 2 * (person * links + link) + 1;
  const leadsTo = (person: number, other: number): boolean => {
    for (let link = 0; link < links; link++) if (pairs[farEnd(person, link)] === other) return true;
    return false;
  };

  for (let person = 0; person < population; person++) {
    for (let link = 0; link < links; link++) {
      pairs[farEnd(person, link) - 1] = person;
      pairs[farEnd(person, link)] = (person + link + 1) % population;
    }
  }
  for (let link = 0; link < links; link++) {
    for (let person = 0; person < population; person++) {
      if (random.uniform() >= rewiring || degrees[person] === population - 1) continue;
      let other = person;
      while (other === person || leadsTo(person, other) || leadsTo(other, person)) {
        other = random.below(population);
      }
      degrees[pairs[farEnd(person, link)]]--;
      degrees[other]++;
      pairs[farEnd(person, link)] = other;
    }
  }
  return pairs;
}
