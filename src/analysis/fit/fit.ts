import { InputError } from "../../model/errors.js";
import { count } from "../../model/limits.js";
import type { Study } from "../../model/study.js";
import type { RunContext } from "../../study/batch.js";
import { centralInterval } from "../interval.js";
import { valuesAt } from "./axis.js";
import { readCalibration } from "./calibration.js";
import { fittedSeries } from "./curves.js";
import { doubtsAbout, statusOf } from "./doubts.js";
import { Predictor } from "./predictor.js";
import type { FitResult, FittedParameter } from "./result.js";
import { search } from "./search.js";
import { uncertaintyOf } from "./uncertainty.js";

export type { FitResult };

export interface FitOptions {
  /** Starting points, of which the study's own values are the first. 16 when absent; 6 with replicates. */
  starts?: number;
  /** Sets of values in the joint result, which the intervals come from. 400 when absent. */
  draws?: number;
}

const STARTS = { exact: 16, random: 6, least: 1, most: 1000 };
const DRAWS = { usual: 400, least: 40, most: 20_000, inBand: 200 };
/** Runs for each free parameter, as a guess for the progress bar. */
const RUNS_PER = { start: 25, draw: 5 };

function checkCount(
  value: number,
  flag: string,
  { least, most }: { least: number; most: number },
): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const fix = `Give a whole number from ${least} to ${count(most)}.`;
  throw new InputError(`${value} cannot be used.`, fix, { file: flag });
}

/** Calibrates the study's first scenario to its `observed` data, as its `fit` key says. */
export async function fit(
  whole: Study,
  options: FitOptions = {},
  context: RunContext = {},
): Promise<FitResult> {
  const calibration = readCalibration(whole);
  const { study, guess } = calibration;
  const { replicates, seed } = calibration.problem;
  const {
    starts: startCount = replicates ? STARTS.random : STARTS.exact,
    draws: drawCount = DRAWS.usual,
  } = options;
  checkCount(startCount, "--starts", STARTS);
  checkCount(drawCount, "--draws", DRAWS);
  const expected = startCount * RUNS_PER.start + (replicates ? 0 : drawCount * RUNS_PER.draw);
  const predictor = new Predictor(calibration, context, (guess.length + 1) * expected);

  const { problem, best, starts } = await search(calibration, predictor, startCount);
  const { axes } = problem;
  const values = valuesAt(axes, best.position);
  const atBest = await predictor.rowsAt([values]);
  const runs = replicates ? atBest.map((rows) => predictor.predictionsOf(rows)) : [];
  const deviations = runs.map((own) => own.map((value, i) => value - best.predictions[i]));
  const uncertainty = await uncertaintyOf(
    problem,
    best,
    { draws: drawCount, deviations },
    (positions) => predictor.evaluate(axes, positions),
  );
  const draws = uncertainty.draws.map((position) => valuesAt(axes, position));
  const spread = replicates ? atBest : await predictor.rowsAt(draws.slice(0, DRAWS.inBand), true);
  predictor.runner.finish();

  const columns = axes.map((_, axis) => draws.map((draw) => draw[axis]));
  const parameters = axes.map((axis, index): FittedParameter => {
    const interval = centralInterval(values[index], columns[index]);
    const status = statusOf(axis, interval, uncertainty.pinned[index]);
    return { ...interval, range: [axis.low, axis.high], status };
  });
  const byName = <T>(items: T[]): Record<string, T> =>
    Object.fromEntries(axes.map(({ name }, axis) => [name, items[axis]]));
  return {
    format: 1,
    scenario: study.scenarios[0].name,
    loss: best.reportedLoss,
    loss_name: problem.loss,
    parameters: byName(parameters),
    ...(replicates && { replicates }),
    seed,
    warnings: [
      ...calibration.warnings,
      ...doubtsAbout(
        { ...calibration, problem },
        { best, uncertainty, parameters, replicates: runs },
      ),
    ],
    starts: starts.map((start, index) => ({
      from: byName(start),
      reached_best: uncertainty.asGood[index],
    })),
    series: fittedSeries(calibration, best, { atBest, spread }, predictor),
    draws: byName(columns),
  };
}
