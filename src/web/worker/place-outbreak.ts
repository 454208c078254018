import type { OutbreakTrace } from "../../study/network/trace.js";

const RADIUS = 250;
const MOST_EDGES = 20_000;
/** The golden ratio, whose multiples spread evenly over any interval. */
const SPREAD = 0.618034;

export interface PlacedOutbreak extends OutbreakTrace {
  places: [x: number, y: number][];
}

/** People by their distance from the first cases, each circle in the order of the one within it. */
function circlesOf({ people, edges }: OutbreakTrace): number[][] {
  const contacts = people.map((): number[] => []);
  for (const [from, to] of edges) {
    contacts[from].push(to);
    contacts[to].push(from);
  }
  const left = new Set(people.keys());
  const take = (candidates: number[]): number[] => candidates.filter((one) => left.delete(one));
  const circles: number[][] = [];
  let circle = take([...people.keys()].filter((one) => people[one].exposed === 0));
  while (circle.length > 0) {
    circles.push(circle);
    circle = take(circle.flatMap((one) => contacts[one]));
  }
  return left.size > 0 ? [...circles, [...left]] : circles;
}

/** Lays a network out in circles round its first cases, so that a ring looks like one. */
export function placeOutbreak(trace: OutbreakTrace): PlacedOutbreak | undefined {
  if (trace.edges.length > MOST_EDGES) return undefined;
  const places: PlacedOutbreak["places"] = [];
  const circles = circlesOf(trace);
  // A crowded circle gets a wider belt, and its people stand at different depths in it.
  const belts = circles.map(({ length }) => Math.max(3, Math.sqrt(length)));
  const scale = RADIUS / belts.reduce((a, b) => a + b, 0);
  let inner = 0;
  circles.forEach((circle, index) => {
    circle.forEach((person, at) => {
      const depth = circle.length > 40 ? 0.25 + 0.7 * ((at * SPREAD) % 1) : 0.6;
      const radius = index === 0 && circle.length === 1 ? 0 : inner + depth * belts[index] * scale;
      const angle = (2 * Math.PI * (at + 0.5)) / circle.length;
      places[person] = [Math.round(radius * Math.cos(angle)), Math.round(radius * Math.sin(angle))];
    });
    inner += belts[index] * scale;
  });
  return { ...trace, places };
}
