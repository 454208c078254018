import type { Study } from "../../model/study.js";
import { axisLabel, formatInput, formatSignificant } from "../format.js";

/** A varied value as it would be typed: a choice by its name, and a computed one briefly. */
export function variedValue({ parameters }: Study, name: string, value: number): string {
  const choice = parameters.find((parameter) => parameter.name === name)?.choices?.[value];
  const isRound = Number(value.toPrecision(8)) === value;
  return choice ?? (isRound ? formatInput(value) : formatSignificant(value, 5));
}

export function variedAxisLabel({ parameters }: Study, name: string): string {
  const { unit, choices } = parameters.find((parameter) => parameter.name === name) ?? {};
  const key = choices?.map((choice, index) => `${index}: ${choice}`).join(", ");
  return axisLabel({ name, unit: key ?? unit });
}

/** A point among the varied values: "coverage = 0.5, efficacy = 0.9". */
export const describePoint = (study: Study, at: [name: string, value: number][]): string =>
  at.map(([name, value]) => `${name} = ${variedValue(study, name, value)}`).join(", ");
