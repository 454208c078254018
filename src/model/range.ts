import { InputError, quote, type Place } from "./errors.js";
import type { Parameter, Study } from "./study.js";
import { suggest } from "./suggest.js";

const CAMPAIGN_NUMBERS = ["doses_per_day", "start", "supply", "uptake", "gap_days"];

/** The values of one parameter that an analysis explores. */
export interface Range {
  name: string;
  low: number;
  high: number;
}

export function parameterNamed(
  study: Pick<Study, "parameters">,
  name: string,
  place: Place,
): Parameter {
  const parameter = study.parameters.find((each) => each.name === name);
  if (parameter) return parameter;
  const known = study.parameters.map((each) => each.name);
  throw notAParameter(name, known, place);
}

export function notAParameter(name: string, known: string[], place: Place = {}): InputError {
  const key = name.replace(/^campaign\./, "");
  if (!CAMPAIGN_NUMBERS.includes(key))
    return new InputError(`There is no parameter ${quote(name)}.`, suggest(name, known), place);
  const own = key === "start" ? "start_day" : key;
  const unit = key === "doses_per_day" || key === "supply" ? " It is then a count of doses." : "";
  return new InputError(
    `${quote(key)} is a key of a campaign, not a parameter.`,
    `Add "parameters: { ${own}: … }" to the study, and write "${key}: ${own}" in its campaign.${unit}`,
    place,
  );
}

/** Refuses a range that its parameter cannot take, and gives the parameter. */
export function checkRange(
  study: Pick<Study, "parameters">,
  { name, low, high }: Range,
  place: Place,
): Parameter {
  const parameter = parameterNamed(study, name, place);
  const { min = -Infinity, max = Infinity, whole } = parameter;
  const refuse = (problem: string, fix: string): InputError =>
    new InputError(`The range of ${name}, ${low} to ${high}, ${problem}.`, fix, place);
  if (!Number.isFinite(high - low)) throw refuse("is not finite", "Give two numbers.");
  if (low >= high) throw refuse("is empty", "Give two different ends, the lower first.");
  if (low < min) throw refuse("starts too low", `Start it at ${min} or above.`);
  if (high > max) throw refuse("ends too high", `End it at ${max} or below.`);
  if (whole && !(Number.isInteger(low) && Number.isInteger(high))) {
    throw refuse("has an end that is not whole", `Only whole numbers make sense for ${name}.`);
  }
  return parameter;
}
