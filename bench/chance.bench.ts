import { loadStudy } from "../src/data/load-study.js";
import { runStudy } from "../src/study/run-study.js";
import { bestSeconds, type Figure } from "./measure.js";

/** For one replicate of `sir` on this thread, with 1% infectious on day 0 and outcomes only. */
async function milliseconds(
  engine: "stochastic" | "exact",
  population: number,
  replicates: number,
): Promise<number> {
  const set = { population, initial_infectious: population / 100 };
  const study = await loadStudy("sir", { engine, set, replicates, seed: 1 });
  return (1000 * (await bestSeconds(3, () => runStudy(study, { series: [] })))) / replicates;
}

export async function measure(): Promise<Figure[]> {
  const town = await milliseconds("stochastic", 1e5, 1000);
  const world = await milliseconds("stochastic", 1e10, 1000);
  const exact = await milliseconds("exact", 1e5, 20);
  return [
    { what: "stochastic sir, 100,000 people", value: `${town.toFixed(2)} ms a run` },
    {
      what: "stochastic sir, 10 billion people",
      value: `${(world / town).toFixed(2)}× that`,
      target: { text: "at most 1.5×", met: world / town <= 1.5 },
    },
    { what: "exact sir, 100,000 people", value: `${exact.toFixed(1)} ms a run` },
  ];
}
