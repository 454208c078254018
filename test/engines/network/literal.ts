import type { Graph } from "../../../src/engines/network/graphs/graph.js";
import type { OutbreakSettings } from "../../../src/engines/network/settings.js";
import type { RandomStream } from "../../../src/engines/random/stream.js";

/** The process exactly as the manual words it: every person, every contact, every day. */
export function literalRun(graph: Graph, s: OutbreakSettings, random: RandomStream) {
  const chance = (p: number) => random.uniform() < p;
  const shuffled = <T>(items: T[]) =>
    items
      .map((item) => ({ item, key: random.uniform() }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
  const stay = (chances: Float64Array) => {
    let left = random.uniform();
    return chances.findIndex((p) => (left -= p) < 0);
  };
  const people = Array.from({ length: graph.population }, (_, id) => ({
    contacts: [...graph.contacts.subarray(graph.offsets[id], graph.offsets[id + 1])],
    ...{ exposed: Infinity, onset: Infinity, end: Infinity, protectedFrom: Infinity },
    ...{ due: Infinity, dosed: false, traced: false, responds: random.uniform() },
    named: undefined as number[] | undefined,
  }));
  type Person = (typeof people)[number];
  const clean = (person: Person) => person.exposed === Infinity;
  const infect = (person: Person, day: number) => {
    person.exposed = day;
    person.onset = day + stay(s.latentDays);
    person.end = person.onset + stay(s.infectiousDays);
  };
  const ringAround = (centres: Person[]) => {
    for (const one of centres) one.named ??= one.contacts.filter(() => chance(s.tracingSuccess));
    const named = new Set(centres.flatMap((one) => one.named!));
    return shuffled([...named].map((id) => people[id]).filter(clean));
  };

  const order = shuffled(people);
  for (const one of order.slice(0, s.covered))
    Object.assign(one, { dosed: true, protectedFrom: 0 });
  for (const one of order.slice(-s.initialExposed)) infect(one, 0);
  const rollout = shuffled(people);
  if (s.bestConnectedFirst) rollout.sort((a, b) => b.contacts.length - a.contacts.length);
  const queue: Person[] = [];
  const totals = { infected: 0, vaccinated: 0, breakthrough: 0, daysInI: 0, centre: 0 };

  for (let day = 0, rings = false; day < s.days; day++) {
    const inE = people.filter((one) => one.exposed <= day && day < one.onset);
    rings ||= s.ringDepth > 0 && inE.length >= s.ringTrigger;
    if (rings) {
      const first = ringAround(inE.filter((one) => !one.traced));
      for (const one of inE) one.traced = true;
      for (const one of [...first, ...(s.ringDepth > 1 ? ringAround(first) : [])]) {
        if (one.dosed || one.due < Infinity) continue;
        one.due = day + s.ringDelay;
        queue.push(one);
      }
    }
    const give = (line: Person[], doses: number) => {
      const served = line.filter((one) => clean(one) && !one.dosed).slice(0, doses);
      for (const one of served) {
        Object.assign(one, { dosed: true, protectedFrom: day + s.protectionDelay });
      }
      return served.length;
    };
    const due = queue.filter((one) => one.due <= day);
    give(rollout, Math.min(s.rolloutDoses[day], s.doseLimit[day] - give(due, s.doseLimit[day])));

    for (const source of people) {
      if (day < (s.exposedTransmit ? source.exposed : source.onset) || day >= source.end) continue;
      for (const one of source.contacts.map((id) => people[id]).filter(clean)) {
        let protection = 0;
        if (one.protectedFrom <= day) {
          protection = s.allOrNothing
            ? +(one.responds < s.efficacy[one.protectedFrom])
            : s.efficacy[day];
        }
        if (chance(s.beta[day] * (1 - protection))) infect(one, day + 1);
      }
    }
    totals.daysInI += people.filter((one) => one.onset <= day && day < one.end).length;
  }
  for (const one of people) {
    totals.vaccinated += +one.dosed;
    if (clean(one)) continue;
    totals.infected++;
    totals.breakthrough += +(one.dosed && one.exposed > 0);
    totals.centre += one.exposed;
  }
  return totals;
}
