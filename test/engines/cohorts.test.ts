import { expect, test } from "vitest";
import { runOne } from "../support/run-model.js";

const [DAYS, CAMPAIGN_DAYS, PACE, SEED, UPTAKE] = [400, 150, 0.005, 2e-6, 0.8];
const EFFICACY = [0.6, 0.9];
const COHORTS = CAMPAIGN_DAYS + 2;
const [WILLING, REFUSING] = [CAMPAIGN_DAYS, CAMPAIGN_DAYS + 1];

interface Case {
  r0: number;
  delay: number;
  gap: number;
  waning: number;
  allOrNothing: boolean;
}

/**
 * The share ever infected, with the susceptible of each day's first doses kept apart. A cohort has
 * the unprotected, the protected and the immune. E and I come last, after the count of infections.
 */
function byCohort({ r0, delay, gap, waning, allOrNothing }: Case, pace = PACE): number {
  const [infected, E, I] = [3 * COHORTS, 3 * COHORTS + 1, 3 * COHORTS + 2];
  let now = new Float64Array(I + 1);
  now[3 * WILLING] = (1 - 2 * SEED) * UPTAKE;
  now[3 * REFUSING] = (1 - 2 * SEED) * (1 - UPTAKE);
  now[E] = now[I] = SEED;
  const leak = new Float64Array(COHORTS).fill(1);

  const slopes = (y: Float64Array) => {
    const change = new Float64Array(y.length);
    const force = (r0 / 5) * y[I];
    for (let cohort = 0, at = 0; cohort < COHORTS; cohort++, at += 3) {
      change[at] = -force * y[at] + (y[at + 1] + y[at + 2]) / waning;
      change[at + 1] = -(force * leak[cohort] + 1 / waning) * y[at + 1];
      change[at + 2] = -y[at + 2] / waning;
      change[infected] += force * (y[at] + leak[cohort] * y[at + 1]);
    }
    change[E] = change[infected] - y[E] / 3;
    change[I] = y[E] / 3 - y[I] / 5;
    return change;
  };
  const protect = (cohort: number, efficacy: number, before: number) => {
    if (cohort < 0 || cohort >= CAMPAIGN_DAYS) return;
    const [none, some, immune] = now.subarray(3 * cohort);
    const gained = allOrNothing ? none * efficacy + (some * (efficacy - before)) / (1 - before) : 0;
    now.set([0, none + some - gained, immune + gained], 3 * cohort);
    if (!allOrNothing) leak[cohort] = 1 - efficacy;
  };
  const along = (change: Float64Array, step: number) => now.map((y, at) => y + step * change[at]);

  for (let day = 0; day < DAYS; day++) {
    if (day < CAMPAIGN_DAYS) {
      now[3 * day] = (now[3 * WILLING] * pace) / (UPTAKE - pace * day);
      now[3 * WILLING] -= now[3 * day];
    }
    protect(day - delay, EFFICACY[0], 0);
    protect(day - delay - gap, EFFICACY[1], EFFICACY[0]);
    const a = slopes(now);
    const b = slopes(along(a, 0.5));
    const c = slopes(along(b, 0.5));
    const d = slopes(along(c, 1));
    now = now.map((y, at) => y + (a[at] + 2 * b[at] + 2 * c[at] + d[at]) / 6);
  }
  return now[infected];
}

function study({ r0, delay, gap, waning, allOrNothing }: Case, people: number) {
  const doses = PACE * people;
  const steps = { 0: doses, [gap]: 2 * doses, [CAMPAIGN_DAYS]: doses, [CAMPAIGN_DAYS + gap]: 0 };
  const rate = `${r0 / 5 / people} * (1 - protection_infection) * S * I`;
  return {
    compartments: { S: `${people} - E - I`, E: SEED * people, I: SEED * people, R: 0 },
    flows: {
      infection: { from: "S", to: "E", rate },
      onset: { from: "E", to: "I", rate: "E / 3" },
      recovery: { from: "I", to: "R", rate: "I / 5" },
    },
    vaccination: { eligible: ["S", "E", "I", "R"] },
    vaccines: {
      two: {
        doses: [
          { efficacy: EFFICACY[0], days_to_protect: delay },
          { efficacy: EFFICACY[1], days_to_protect: delay, gap_days: gap },
        ],
        all_or_nothing: allOrNothing,
        waning_days: Number.isFinite(waning) ? waning : undefined,
      },
    },
    campaign: { uptake: UPTAKE, doses_per_day: { steps } },
    outcomes: { infected: `total(infection) / ${people}` },
    days: DAYS,
  };
}

const cases = [1.5, 2, 2.5].flatMap((r0): Case[] => [
  { r0, delay: 14, gap: 84, waning: Infinity, allOrNothing: false },
  { r0, delay: 14, gap: 84, waning: 180, allOrNothing: true },
  { r0, delay: 14, gap: 56, waning: 365, allOrNothing: false },
  { r0, delay: 0, gap: 84, waning: 90, allOrNothing: false },
]);

test.each(cases)("two doses match a calculation by cohort: %j", async (one) => {
  const { infected } = (await runOne(study(one, 1e6))).values;
  const [expected, unvaccinated] = [byCohort(one), byCohort(one, 0)];
  expect(Math.abs(infected / expected - 1)).toBeLessThan(0.005);
  expect(Math.abs((infected - expected) / (unvaccinated - expected))).toBeLessThan(0.01);
});

test("whole people wane by cohort too", async () => {
  const one = { r0: 2, delay: 0, gap: 84, waning: 90, allOrNothing: false };
  const overrides = { engine: "stochastic", replicates: 1, seed: 1 } as const;
  const { infected } = (await runOne(study(one, 1e12), overrides)).values;
  expect(Math.abs(infected / byCohort(one) - 1)).toBeLessThan(0.005);
});
