// Reads and checks the keys `observed` and `fit` of a study.
import { InputError, quote } from "../../model/errors.js";
import { refuseOver } from "../../model/limits.js";
import { checkRange } from "../../model/range.js";
import { placeOf } from "../../model/source.js";
import type { Study } from "../../model/study.js";
import { DURING_RUN } from "../../model/system/graph.js";
import { lowerScenario } from "../../model/system/lower.js";
import type { System } from "../../model/system/system.js";
import { unreadParameters, unreadWarning } from "../../model/unread.js";
import { ValueReader } from "../../model/value-reader.js";
import { firstScenarioOf, seedOf, withVaried } from "../runner.js";
import { axisOf, type Axis } from "./axis.js";
import type { Position } from "./descend.js";
import type { Compared } from "./observations.js";
import type { Part, Problem } from "./problem.js";
import { readObserved } from "./read-observed.js";

const MOST_FREE = 50;
const MOST_SERIES = 100;
const MOST_OBSERVATIONS = 50_000;
/** Slopes are differences of runs, which need more digits than one run does. */
const SOLVER_TOLERANCE = 1e-6;

export interface Calibration {
  /** Cut down to what the fit runs: the first scenario, no outcomes, and no day after the data. */
  study: Study;
  problem: Problem;
  compared: Compared[];
  /** The study's own values of the free parameters. */
  guess: Position;
  warnings: string[];
}

function readAxes(study: Study, free: Record<string, [string | number, string | number]>): Axis[] {
  const reader = new ValueReader(study.source, study.days, undefined);
  const entries = Object.entries(free);
  const listPlace = reader.place(["fit", "free"]);
  if (entries.length === 0) {
    throw new InputError(
      "No parameter is free.",
      'Name some, as in "free: { beta: [0.1, 3] }".',
      listPlace,
    );
  }
  refuseOver(MOST_FREE, entries.length, "free parameters", "Fix some of them.", listPlace);
  return entries.map(([name, ends]) => {
    const path = ["fit", "free", name];
    const place = reader.place(path);
    const [low, high] = ends.map((end) => reader.number(end, path));
    const parameter = checkRange(study, { name, low, high }, place);
    if (parameter.choices) {
      throw new InputError(
        `${name} is a choice, not an amount.`,
        "Fit once with each choice, and compare the losses.",
        place,
      );
    }
    const { kind } = study.scenarios[0].values[study.parameters.indexOf(parameter)];
    if (kind === "expression" || kind === "uncertain")
      return axisOf({ name, low, high, whole: parameter.whole ?? false });
    const [several, example] =
      kind === "by-group"
        ? ["a value for each group", "[young, old]"]
        : ["a schedule", "{ steps: { 0: before, 30: after } }"];
    throw new InputError(
      `${name} has ${several} in scenario ${quote(study.scenarios[0].name)}, which one fitted number would replace.`,
      `Give each of its values a parameter, as in "${name}: ${example}", and make those free. Or set ${name} to a number.`,
      place,
    );
  });
}

/** The middle of the range stands in for a value that is not one number. */
function guessOf({ graph, parameters }: System, axes: Axis[]): Position {
  return axes.map(({ name, positionOf }) => {
    const value = graph.constantValue(parameters.get(name)?.[0] ?? graph.time);
    return value === undefined ? 0.5 : positionOf(value);
  });
}

/** A free parameter is one number, whatever its formula made of it. */
function freeWarnings({ graph, parameters, study }: System, free: string[]): string[] {
  const unread = unreadParameters(study);
  return free.flatMap((name) => {
    const nodes = parameters.get(name) ?? [];
    if (unread.includes(name)) return [unreadWarning(name)];
    const changes = new Set(nodes).size > 1 || nodes.some((node) => graph.varies(node, DURING_RUN));
    if (!changes) return [];
    return [
      `${name} changes with time or group, and the fit replaces it with one number. To keep its shape, free the parameters that it is made from.`,
    ];
  });
}

function partsOf(compared: Compared[]): Part[] {
  let to = 0;
  return compared.map(({ observations, kind, by }) => ({
    from: to,
    to: (to += observations.length),
    totals: kind === "total" && by === "sum",
  }));
}

export function readCalibration(whole: Study): Calibration {
  const { source } = whole;
  const { fit, observed = [] } = source.file;
  if (observed.length === 0) {
    const fix =
      'Add it to a study file, as in "observed: [{ series: I, file: cases.csv, column: ill }]".';
    throw new InputError("This study has no data to fit.", fix, placeOf(source, []));
  }
  if (!fit) {
    const fix = 'Add them, as in "fit: { free: { beta: [0.1, 3] } }".';
    throw new InputError(
      "This study does not say which parameters to fit.",
      fix,
      placeOf(source, []),
    );
  }
  const place = placeOf(source, ["observed"]);
  refuseOver(MOST_SERIES, observed.length, "observed series", "Fit fewer.", place);
  const { loss = "squares" } = fit;
  const free = Object.keys(fit.free);
  const study = withVaried(firstScenarioOf(whole), free);
  const axes = readAxes(study, fit.free);
  const read = observed.map((_, index) => readObserved(study, index, { free, loss }));
  const compared = read.map((each) => each.compared);
  const observations = compared.flatMap((each) => each.observations);
  refuseOver(
    MOST_OBSERVATIONS,
    observations.length,
    "observations",
    "Fit fewer series or days.",
    place,
  );
  if (observations.length <= axes.length) {
    throw new InputError(
      `A fit needs more observations than free parameters, and has ${observations.length} for ${axes.length}.`,
      "Add data, or fix some parameters.",
      place,
    );
  }
  const system = lowerScenario(study, study.scenarios[0]);
  const days = observations.reduce((last, { day }) => Math.max(last, day), 1);
  return {
    study: { ...study, days, outcomes: [], tolerance: Math.min(study.tolerance, SOLVER_TOLERANCE) },
    problem: {
      axes,
      targets: Float64Array.from(observations, ({ value }) => value),
      parts: partsOf(compared),
      loss,
      replicates: study.random ? study.replicates : undefined,
      seed: seedOf(study),
    },
    compared,
    guess: guessOf(system, axes),
    warnings: [...freeWarnings(system, free), ...read.flatMap(({ warnings }) => warnings)],
  };
}

/** Throws what `fit` would throw before its first run, and gives its warnings about the data. */
export function checkFit(study: Study): string[] {
  const { fit, observed } = study.source.file;
  return fit || observed ? readCalibration(study).warnings : [];
}
