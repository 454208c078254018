// What a reader must know before trusting a fit.
import type { Interval } from "../interval.js";
import { valuesAt, type Axis } from "./axis.js";
import type { BestFit } from "./best.js";
import type { Calibration } from "./calibration.js";
import type { FittedParameter } from "./result.js";
import type { Uncertainty } from "./uncertainty.js";

/** As shares of a range, on the scale that it is searched in. */
const ON_BOUND = 1e-8;
const SAME_PLACE = 0.02;
/** An interval that fills this share of its range says little more than the range did. */
const MOST_OF_RANGE = 0.8;
const LONG_STREAK = 0.6;
const NOTABLE_EXCESS = 2;
/** As a share of what a total gains over the data. */
const NOTABLE_HEAD_START = 0.1;
const FEWEST_REPLICATES = 20;
/** A replicate has died out if it gives less than this share of the mean. */
const DIED_OUT = 0.1;
const NOTABLE_DIE_OUTS = 0.05;

const brief = (value: number): number => Number(value.toPrecision(4));

export function statusOf(
  axis: Axis,
  { value, low, high }: Interval,
  pinned: boolean,
): FittedParameter["status"] {
  const position = axis.positionOf(value);
  const onBound = position < ON_BOUND || position > 1 - ON_BOUND;
  if (!pinned || high - low > MOST_OF_RANGE * (axis.high - axis.low)) return "undetermined";
  return onBound ? "bound" : "ok";
}

function parameterDoubts(
  name: string,
  { value, low, high, range, status }: FittedParameter,
): string[] {
  const isAt = (end: number): boolean =>
    Math.abs(value - end) <= Math.abs(value - (range[0] + range[1] - end));
  if (status === "undetermined") {
    return [
      `The data cannot pin down ${name}: very different values fit about as well. Fix it, or one that it trades off with, or add data that tells them apart.`,
    ];
  }
  if (status === "bound") {
    return [
      `${name} sits on the ${isAt(range[0]) ? "lower" : "upper"} end of its range, ${brief(value)}, so the best value may lie beyond. Widen the range, or fix it there.`,
    ];
  }
  const reached = range.find((end) => end === low || end === high);
  return reached === undefined
    ? []
    : [`The interval of ${name} is cut short by the end of its range, ${reached}.`];
}

function rivalDoubts(
  axes: Axis[],
  parameters: FittedParameter[],
  { rivals }: Uncertainty,
): string[] {
  const rival = rivals.find((position) =>
    axes.some(({ positionOf }, axis) => {
      const { low, high, status } = parameters[axis];
      const [from, to] = [positionOf(low), positionOf(high)];
      const margin = Math.max((to - from) / 2, SAME_PLACE);
      return (
        status !== "undetermined" &&
        (position[axis] < from - margin || position[axis] > to + margin)
      );
    }),
  );
  if (!rival) return [];
  const values = valuesAt(axes, rival).map((value, axis) => `${axes[axis].name} = ${brief(value)}`);
  return [
    `Another fit, well outside the intervals, is about as good: ${values.join(", ")}. Narrow the ranges to the one that makes sense.`,
  ];
}

function scatterDoubts({ compared, problem }: Calibration, { noises }: Uncertainty): string[] {
  return noises.flatMap(({ streak, excess }, part) => {
    const { series } = compared[part];
    const doubts: string[] = [];
    // Beside a mean of replicates, one outbreak runs in streaks even if the model is right.
    if (streak >= LONG_STREAK && !problem.replicates) {
      doubts.push(
        `The residuals of ${series} run in long streaks, so the model misses something in the data. The intervals are widened for the streaks, but still take the model as right.`,
      );
    }
    if (problem.loss === "poisson" && excess > NOTABLE_EXCESS) {
      doubts.push(
        `The data for ${series} has ${Number(excess.toPrecision(2))} times the variance of Poisson counts. The intervals allow for it, but "loss: negative-binomial" would suit it better.`,
      );
    }
    return doubts;
  });
}

/** A total that began before day 0 keeps a head start, which other parameters would bend to explain. */
function headStartDoubts({ compared, problem }: Calibration, { predictions }: BestFit): string[] {
  const { parts, targets } = problem;
  return parts.flatMap(({ from, to, totals }, part) => {
    const { series, observations } = compared[part];
    const gap = Math.abs(targets[from] - predictions[from]);
    const rise = targets[to - 1] - targets[from];
    if (!totals || observations[0].day > 1 || gap <= NOTABLE_HEAD_START * rise) return [];
    return [
      `The data for ${series} starts at ${brief(targets[from])}, and the model at ${brief(predictions[from])}, which biases the fit. Add "cumulative: true" to compare their increases.`,
    ];
  });
}

function chanceDoubts({ predictions }: BestFit, replicates: Float64Array[]): string[] {
  if (replicates.length === 0) return [];
  const doubts: string[] = [];
  if (replicates.length < FEWEST_REPLICATES) {
    doubts.push(
      `With fewer than ${FEWEST_REPLICATES} replicates, both the fit and its intervals are rough.`,
    );
  }
  const total = (values: Float64Array): number => values.reduce((a, b) => a + b);
  const least = DIED_OUT * total(predictions);
  const share = replicates.filter((own) => total(own) < least).length / replicates.length;
  if (share > NOTABLE_DIE_OUTS) {
    doubts.push(
      `At this fit ${Math.round(100 * share)}% of the runs die out. They pull down the mean that is matched to the data, which biases the fit: start from a later day, with more cases.`,
    );
  }
  return doubts;
}

export interface Findings {
  best: BestFit;
  uncertainty: Uncertainty;
  parameters: FittedParameter[];
  /** With replicates, each one's predictions at the best fit. */
  replicates: Float64Array[];
}

export function doubtsAbout(
  calibration: Calibration,
  { best, uncertainty, parameters, replicates }: Findings,
): string[] {
  const { axes } = calibration.problem;
  const isAlone = best.ends.length > 2 && uncertainty.asGood.filter(Boolean).length < 2;
  return [
    ...(best.converged
      ? []
      : [
          "The search was still improving when it stopped. Narrow the ranges, or free fewer parameters.",
        ]),
    ...(isAlone
      ? [
          "Only one starting point led to this fit, so a better one may have been missed. Use more starts.",
        ]
      : []),
    ...axes.flatMap(({ name }, axis) => parameterDoubts(name, parameters[axis])),
    ...rivalDoubts(axes, parameters, uncertainty),
    ...headStartDoubts(calibration, best),
    ...scatterDoubts(calibration, uncertainty),
    ...chanceDoubts(best, replicates),
  ];
}
