// Every combination of some parameters' values, in every scenario.
import { refuseOver } from "../model/limits.js";
import type { Study } from "../model/study.js";
import type { Batch, Job, RunContext } from "../study/batch.js";
import { runsPerBatch, secondsPerRun } from "../study/batch-size.js";
import { inThread } from "../study/in-thread.js";
import type { Estimate } from "../study/result.js";
import { checkAxes } from "./sweep/checks.js";
import { SweepCollector, type SweptGrid } from "./sweep/collector.js";
import {
  countPoints,
  gridValues,
  valuesAt,
  type SweepAxis,
  type SweepChunk,
} from "./sweep/grid.js";
import { ReplicateSummary } from "./sweep/replicates.js";

export type { SweepAxis };

const MOST_HELD_OUTCOMES = 1e7;

export interface SweepOptions {
  vary: SweepAxis[];
}

interface SweptPoint {
  scenario: string;
  at: Record<string, number>;
  outcomes: Record<string, Estimate>;
}

export interface SweepResult {
  format: 1;
  /** Where chance plays a part. */
  seed?: number;
  replicates?: number;
  results: SweptPoint[];
}

/** A scenario's runs are numbered by point and then by replicate, and cut into equal batches. */
function sweepJob(study: Study, axes: SweepAxis[]): Job {
  const runs = countPoints(axes) * study.replicates;
  const size = runsPerBatch(study);
  const perScenario = Math.ceil(runs / size);
  const varied = axes.map(({ name }) => name);
  const batch = (index: number): Batch => {
    const first = (index % perScenario) * size;
    const count = Math.min(size, runs - first);
    const replicates = new Uint32Array(count);
    if (study.replicates > 1) {
      for (let run = 0; run < count; run++) replicates[run] = (first + run) % study.replicates;
    }
    return {
      scenario: Math.floor(index / perScenario),
      varied,
      values: gridValues(axes, first, count, study.replicates),
      replicates,
      series: [],
      byGroup: false,
      tolerateFailure: false,
    };
  };
  const scenarios = study.scenarios.length;
  return {
    study,
    batchCount: perScenario * scenarios,
    batch,
    estimatedSeconds: secondsPerRun(study) * runs * scenarios,
  };
}

async function* runChunks(
  study: Study,
  axes: SweepAxis[],
  { executor = inThread, signal, onProgress }: RunContext,
): AsyncGenerator<SweepChunk> {
  const job = sweepJob(study, axes);
  const [pointCount, width] = [countPoints(axes), study.outcomes.length];
  const summary = study.replicates > 1 ? new ReplicateSummary(width, study.replicates) : undefined;
  let [pointsDone, batchesDone] = [0, 0];
  for await (const { outcomes } of executor.execute(job, signal)) {
    onProgress?.(++batchesDone, job.batchCount);
    const finished = summary?.add(outcomes) ?? { outcomes };
    const points = finished.outcomes.length / width;
    if (points === 0) continue;
    const scenario = Math.floor(pointsDone / pointCount);
    yield { scenario, firstPoint: pointsDone % pointCount, points, ...finished };
    pointsDone += points;
  }
}

/** Checks the axes at once, and then gives the results in order as they come, keeping none. */
export function sweepChunks(
  study: Study,
  axes: SweepAxis[],
  context: RunContext = {},
): AsyncIterable<SweepChunk> {
  checkAxes(study, axes);
  return runChunks(study, axes, context);
}

/** The whole grid as arrays, for charts. */
export async function collectSweep(
  study: Study,
  axes: SweepAxis[],
  context: RunContext = {},
): Promise<SweptGrid> {
  const collector = new SweepCollector(study, axes);
  for await (const chunk of sweepChunks(study, axes, context)) collector.add(chunk);
  return collector.result();
}

function pointOf(study: Study, axes: SweepAxis[], chunk: SweepChunk, row: number): SweptPoint {
  const { scenario, firstPoint, outcomes, spread } = chunk;
  const values = valuesAt(axes, firstPoint + row);
  const estimate = (cell: number): Estimate => ({
    value: outcomes[cell],
    ...(spread && { sd: spread.sd[cell], low: spread.low[cell], high: spread.high[cell] }),
  });
  const first = row * study.outcomes.length;
  return {
    scenario: study.scenarios[scenario].name,
    at: Object.fromEntries(axes.map(({ name }, axis) => [name, values[axis]])),
    outcomes: Object.fromEntries(
      study.outcomes.map(({ name }, index) => [name, estimate(first + index)]),
    ),
  };
}

/** Runs every scenario at every combination of the values, with the last changing fastest. */
export async function sweep(
  study: Study,
  { vary }: SweepOptions,
  context: RunContext = {},
): Promise<SweepResult> {
  const chunks = sweepChunks(study, vary, context);
  const held = countPoints(vary) * study.scenarios.length * study.outcomes.length;
  const fix = "Take fewer values at a time, or use the command, which keeps none in memory.";
  refuseOver(MOST_HELD_OUTCOMES, held, "outcomes in this sweep", fix);
  const results: SweptPoint[] = [];
  for await (const chunk of chunks) {
    for (let row = 0; row < chunk.points; row++) results.push(pointOf(study, vary, chunk, row));
  }
  const { random, seed, replicates } = study;
  return { format: 1, ...(random && { seed, replicates }), results };
}
