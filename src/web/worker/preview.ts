// While a slider moves, the open study is compiled once with that parameter as an input, as for a
// sweep. Reading and compiling it anew would take most of each frame.
import type { Study } from "../../model/study.js";
import type { System } from "../../model/system/system.js";
import { own } from "../../report/own.js";
import type { Batch, Executor } from "../../study/batch.js";
import { prepare } from "../../study/prepare.js";
import { basicReproduction } from "../../study/reproduction.js";
import type { RunResult } from "../../study/result.js";
import { runBatch } from "../../study/run-batch.js";
import { runStudy } from "../../study/run-study.js";

/** One parameter set to a number, in the scenario at this index or else under `set`. */
export interface Slide {
  name: string;
  value: number;
  scenario?: number;
}

const reproductions = new WeakMap<System, ReturnType<typeof basicReproduction>>();

/** The scenarios that take the value as it is, unless any takes it only until a schedule starts. */
function scenariosMoved(study: Study, { name, scenario }: Slide): number[] | undefined {
  if (scenario !== undefined) return [scenario];
  const written = study.scenarios.map((each) =>
    own(own(study.source.file.scenarios, each.name) ?? {}, name),
  );
  if (written.some((value) => typeof value === "object")) return undefined;
  return [...written.keys()].filter((index) => written[index] === undefined);
}

/** What `study` gives after `slide`, or nothing where only reading it anew can tell. */
export async function preview(
  study: Study,
  slide: Slide,
  series: string[],
): Promise<RunResult | undefined> {
  const moved = study.random ? undefined : scenariosMoved(study, slide);
  if (!moved) return undefined;
  const numbers = new Map<number, Record<string, number | undefined>>();
  const executor: Executor = {
    async *execute(job) {
      for (let index = 0; index < job.batchCount; index++) {
        const plain = job.batch(index);
        const batch: Batch = moved.includes(plain.scenario)
          ? { ...plain, varied: [slide.name], values: Float64Array.of(slide.value) }
          : plain;
        if (study.infected.length > 0) {
          const { system } = prepare(study, batch);
          const compute = reproductions.get(system) ?? basicReproduction(system);
          reproductions.set(system, compute);
          numbers.set(batch.scenario, { ...compute(batch.values) });
        }
        yield runBatch(study, batch);
      }
    },
  };
  // With none infected, runStudy leaves out R0, which it would take from the unmoved study.
  const result = await runStudy(
    { ...study, infected: [] },
    { series, byGroup: "outcomes" },
    { executor },
  );
  for (const [scenario, found] of numbers) {
    if (!Number.isFinite(found.r0)) continue;
    for (const [key, value] of Object.entries(found)) {
      if (Number.isFinite(value)) Object.assign(result.scenarios[scenario], { [key]: { value } });
    }
  }
  return result;
}
