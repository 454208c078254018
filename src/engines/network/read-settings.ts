import { InputError, quote } from "../../model/errors.js";
import { count } from "../../model/limits.js";
import { STAY_SHAPES } from "../../model/network/parameters.js";
import type { ParameterValues } from "./parameter-values.js";
import type { OutbreakSettings } from "./settings.js";
import { stayChances } from "./stays.js";

const MOST_SD_TO_MEAN = 10;

/** Checks the parameters against each other, and turns shares into people. */
export function readSettings(values: ParameterValues, population: number): OutbreakSettings {
  const { days, value, daily } = values;
  const initialExposed = value("initial_exposed");
  if (initialExposed > population) {
    throw new InputError(
      `There are ${count(initialExposed)} first cases among ${count(population)} people.`,
      'Lower "initial_exposed".',
      values.placeOf("initial_exposed", "population"),
    );
  }
  const everyone = (doses: number): number => Math.min(doses, population);
  return {
    days,
    beta: daily("beta").map(toChance),
    initialExposed,
    latentDays: readStay(values, "latent"),
    infectiousDays: readStay(values, "infectious"),
    exposedTransmit: value("exposed_transmit") === 1,
    deathChance: value("death_chance"),
    covered: Math.round(value("coverage") * population),
    efficacy: daily("efficacy").map(toChance),
    allOrNothing: value("all_or_nothing") === 1,
    protectionDelay: value("protection_delay"),
    doseLimit: wholeDoses(daily("dose_limit").map(everyone)),
    rolloutDoses: wholeDoses(
      daily("rollout_doses").map(everyone).fill(0, 0, value("rollout_start")),
    ),
    bestConnectedFirst: value("rollout_order") === 1,
    ringDepth: value("ring_depth"),
    // 0.07 × 100 is a little over 7.
    ringTrigger: Math.ceil(value("ring_trigger") * population * (1 - 1e-12)),
    ringDelay: value("ring_delay"),
    tracingSuccess: value("tracing_success"),
  };
}

/** A value may have passed its range check by a rounding error. */
const toChance = (value: number): number => Math.min(1, Math.max(0, value));

/** Carries parts of a dose over, so that 0.5 a day is one every other day. */
function wholeDoses(doses: Float64Array): Float64Array {
  let carried = 1e-6;
  return doses.map((amount) => {
    const whole = Math.floor(carried + amount);
    carried += amount - whole;
    return whole;
  });
}

function readStay(values: ParameterValues, state: "latent" | "infectious"): Float64Array {
  const name = <Part extends string>(part: Part): `${typeof state}_${Part}` => `${state}_${part}`;
  const [shapeIndex, min, max, mean, sd] = (["shape", "min", "max", "mean", "sd"] as const).map(
    (part) => values.value(name(part)),
  );
  const shape = STAY_SHAPES[shapeIndex];
  if (shape === "uniform" && min > max) {
    throw new InputError(
      `${quote(name("min"))} is ${min}, which is above ${quote(name("max"))}, ${max}.`,
      "Change one of them.",
      values.placeOf(name("min"), name("max")),
    );
  }
  if (shape === "geometric" && mean < 1) {
    throw new InputError(
      `A geometric stay lasts at least a day, but ${quote(name("mean"))} is ${mean}.`,
      "Use 1 or more.",
      values.placeOf(name("mean")),
    );
  }
  if ((shape === "gamma" || shape === "log-normal") && sd > MOST_SD_TO_MEAN * mean) {
    throw new InputError(
      `${quote(name("sd"))} is ${sd}, which is over ${MOST_SD_TO_MEAN} times ${quote(name("mean"))}.`,
      "Give both in days.",
      values.placeOf(name("sd"), name("mean")),
    );
  }
  return stayChances({ shape, min, max, mean, sd });
}
