// What saving batches costs beside computing them, and the memory of a large merge.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sweepChunks, type SweepAxis } from "../src/analysis/sweep.js";
import { loadStudy } from "../src/data/load-study.js";
import { BatchStore, resumingExecutor } from "../src/node/results/batch-store.js";
import type { Executor } from "../src/study/batch.js";
import { inThread } from "../src/study/in-thread.js";
import { runStudy } from "../src/study/run-study.js";
import { CLI, peakMegabytes, type Figure } from "./measure.js";

const MOST_PERCENT = 5;
const MOST_MEGABYTES = 300;
const ROUNDS = 3;

/** Adds up the time that is spent waiting for the executor. */
function timed(executor: Executor, clock: { milliseconds: number }): Executor {
  return {
    async *execute(job, signal) {
      let start = performance.now();
      for await (const result of executor.execute(job, signal)) {
        clock.milliseconds += performance.now() - start;
        yield result;
        start = performance.now();
      }
    },
  };
}

/** Both times come from one run: the gap between two runs would be lost in their noise. */
async function savingCost(
  what: string,
  scratch: string,
  work: (executor: Executor) => Promise<unknown>,
): Promise<Figure> {
  let percent = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const folder = mkdtempSync(join(scratch, "batches-"));
    const store = new BatchStore(folder, { log: "local" });
    const [computing, withSaving] = [{ milliseconds: 0 }, { milliseconds: 0 }];
    const saving = resumingExecutor(store, timed(inThread, computing), () => undefined);
    const start = performance.now();
    await work(timed(saving, withSaving));
    const added = withSaving.milliseconds - computing.milliseconds;
    percent = Math.min(percent, (100 * added) / (performance.now() - start - added));
    store.close();
    rmSync(folder, { recursive: true });
  }
  return {
    what: `saving the batches of ${what}`,
    value: `${percent.toFixed(1)}% more time`,
    target: { text: `under ${MOST_PERCENT}%`, met: percent < MOST_PERCENT },
  };
}

function mergeMemory(scratch: string): Figure {
  const out = join(scratch, "merged");
  const sweep = "sweep sir --days 5 --vary beta=0.1:1:4000 --vary gamma=0.1:1:2500".split(" ");
  for (const shard of ["1/4", "2/4", "3/4", "4/4"]) {
    const args = [CLI, ...sweep, "--out", out, "--shard", shard];
    execFileSync(process.execPath, args, { stdio: "pipe" });
  }
  const megabytes = peakMegabytes([CLI, "merge", out, "--format", "csv"]);
  return {
    what: "merging ten million rows to CSV, JSON and charts",
    value: `${Math.round(megabytes)} MB`,
    target: { text: `under ${MOST_MEGABYTES} MB`, met: megabytes < MOST_MEGABYTES },
  };
}

export async function measure(): Promise<Figure[]> {
  const scratch = mkdtempSync(join(tmpdir(), "vaxsim-bench-"));
  const values = Array.from({ length: 201 }, (_, index) => index / 200);
  const axes: SweepAxis[] = ["coverage", "efficacy"].map((name) => ({ name, values }));
  const swept = await loadStudy("seird-v");
  const ensemble = await loadStudy("two-dose", { engine: "stochastic", replicates: 500, seed: 1 });
  const set = { efficacy: { uniform: { low: 0.5, high: 0.9 } } };
  const uncertain = await loadStudy("seird-v", { set, replicates: 2000, seed: 1 });
  const network = await loadStudy("network", { set: { population: 1e5 }, replicates: 20, seed: 1 });
  try {
    return [
      await savingCost("a 201×201 seird-v sweep", scratch, async (executor) => {
        for await (const chunk of sweepChunks(swept, axes, { executor })) void chunk;
      }),
      await savingCost(
        "500 stochastic two-dose replicates, with every series",
        scratch,
        (executor) => runStudy(ensemble, {}, { executor }),
      ),
      // The dearest case: the solver makes rows nearly as fast as the disk takes them.
      await savingCost(
        "2,000 uncertain seird-v replicates, with every series",
        scratch,
        (executor) => runStudy(uncertain, {}, { executor }),
      ),
      await savingCost("20 outbreaks among 100,000 people", scratch, (executor) =>
        runStudy(network, {}, { executor }),
      ),
      mergeMemory(scratch),
    ];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
