// One run of 16 groups beside SciPy, and the time to optimise nine groups.
import { execFileSync } from "node:child_process";
import { optimize } from "../src/analysis/optimize.js";
import { loadStudy } from "../src/data/load-study.js";
import type { StudyFile } from "../src/model/schema/study-file.js";
import type { Batch } from "../src/study/batch.js";
import { runBatch } from "../src/study/run-batch.js";
import { pathInProject, type Figure } from "./measure.js";

const CASE = { r0: 1.5, efficacy: 0.9, daily_share: 0.002, uptake: 0.7, days: 365 } as const;

interface MadeUpGroups {
  names: string[];
  sizes: number[];
  ages: number[];
  contacts: number[][];
}

/** The least processor time of several tries, which other load hardly changes. */
async function processorSeconds(repeats: number, work: () => unknown): Promise<number> {
  let best = Infinity;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    best = Math.min(best, (user + system) / 1e6);
  }
  return best;
}

/** About 60 million people, who mix most with those of their own age and less when old. */
function madeUpGroups(count: number, years: number): MadeUpGroups {
  const ages = Array.from({ length: count }, (_, group) => (group + 0.5) * years);
  const sizes = ages.map((age) => Math.round(9e5 * years * (1 - (age / 100) ** 2)));
  const activity = (age: number): number => 0.3 + Math.exp(-(((age - 25) / 30) ** 2));
  const contacts = ages.map((age) =>
    ages.map((other, group) => {
      const closeness = 1 + 5 * Math.exp(-Math.abs(age - other) / 6);
      return (activity(age) * activity(other) * closeness * sizes[group]) / 1e7;
    }),
  );
  const names = ages.map((age) => `${age - years / 2}-${age + years / 2 - 1}`);
  return { names, sizes, ages, contacts };
}

const studyOf = (groups: MadeUpGroups): StudyFile => ({
  model: "rollout",
  groups,
  days: CASE.days,
  set: { r0: CASE.r0, efficacy: CASE.efficacy },
  campaign: {
    doses_per_day: `${CASE.daily_share * 100}%`,
    uptake: CASE.uptake,
    priority: "oldest-first",
  },
});

const ONE_RUN: Batch = {
  scenario: 0,
  varied: [],
  values: new Float64Array(),
  replicates: new Uint32Array(1),
  series: [],
  byGroup: false,
  tolerateFailure: false,
};

async function besideScipy(): Promise<Figure[]> {
  const groups = madeUpGroups(16, 5);
  const study = await loadStudy(studyOf(groups));
  const first = await processorSeconds(1, () => runBatch(study, ONE_RUN));
  const ours = await processorSeconds(200, () => runBatch(study, ONE_RUN));
  const [deaths] = runBatch(study, ONE_RUN).outcomes;
  const scipy = JSON.parse(
    execFileSync("/usr/bin/python3", [pathInProject("bench/peers/rollout.py")], {
      input: JSON.stringify({ ...CASE, ...groups }),
      env: { ...process.env, OPENBLAS_NUM_THREADS: "1" },
      encoding: "utf8",
    }),
  ) as { deaths: number; seconds: number };
  const difference = Math.abs(deaths / scipy.deaths - 1);
  const ratio = scipy.seconds / ours;
  const ms = (seconds: number): string => `${(seconds * 1000).toFixed(1)} ms`;
  return [
    { what: "16 groups, 288 compartments, one run", value: ms(ours) },
    { what: "the first run, which compiles the model", value: ms(first) },
    { what: "SciPy odeint", value: ms(scipy.seconds) },
    {
      what: "difference from SciPy in deaths",
      value: difference.toExponential(1),
      target: { text: "at most 1e-5", met: difference <= 1e-5 },
    },
    {
      what: "speed beside SciPy",
      value: `${ratio.toFixed(1)}×`,
      target: { text: "at least 10×", met: ratio >= 10 },
    },
  ];
}

async function optimisation(): Promise<Figure> {
  const study = await loadStudy(studyOf(madeUpGroups(9, 10)));
  let plans = 0;
  const seconds = await processorSeconds(
    2,
    async () => ({ plans } = (await optimize(study)).search),
  );
  return {
    what: `optimising 9 groups on one thread (${plans} plans)`,
    value: `${seconds.toFixed(1)} s`,
    target: { text: "under 10 s", met: seconds < 10 },
  };
}

export const measure = async (): Promise<Figure[]> => [
  ...(await besideScipy()),
  await optimisation(),
];
