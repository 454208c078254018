import { expect, test } from "vitest";
import { traceOutbreak } from "../../../src/study/network/trace.js";
import { networkStudy, runOne } from "./support.js";

const RINGS = { population: 300, initial_exposed: 3, ring_depth: 2, efficacy: 0.5, coverage: 0.1 };

test("a trace adds up to the run's own series", async () => {
  const { people, edges, ringsFrom } = traceOutbreak(await networkStudy(RINGS), 0)!;
  const { series } = await runOne(RINGS);
  const by = (event: "infectious" | "removed" | "vaccinated", day: number) =>
    people.filter((one) => one[event]! <= day).length;
  expect(series.I.map((_, day) => by("infectious", day) - by("removed", day))).toEqual(series.I);
  expect(series.I.map((_, day) => by("vaccinated", day))).toEqual(series.vaccinated);
  expect([edges.length, ringsFrom]).toEqual([1500, 0]);
});

test("each case has a source who could infect them, and the first ring surrounds the first cases", async () => {
  const { people, edges } = traceOutbreak(await networkStudy(RINGS), 0)!;
  const contacts = (id: number) =>
    edges.filter((edge) => edge.includes(id)).map(([a, b]) => (a === id ? b : a));
  expect(people.filter(({ exposed }) => exposed! > 0).length).toBeGreaterThan(20);
  for (const [id, { exposed, infectedBy, booked, ring }] of people.entries()) {
    if (booked === 1)
      expect(contacts(id).some((one) => people[one].exposed === 0)).toBe(ring === 1);
    if (!exposed) continue;
    expect(contacts(id)).toContain(infectedBy);
    expect(people[infectedBy!].exposed).toBeLessThan(exposed);
    expect(people[infectedBy!].removed ?? Infinity).toBeGreaterThanOrEqual(exposed);
  }
});

test("a large study is shrunk, with its doses", async () => {
  const study = await networkStudy({ beta: 0, rollout_doses: 10_000 }, { days: 10 });
  const { people } = traceOutbreak(study, 0)!;
  expect([people.length, people.filter(({ vaccinated }) => vaccinated).length]).toEqual([300, 30]);
});
