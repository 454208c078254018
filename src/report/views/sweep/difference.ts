import type { Study } from "../../../model/study.js";

/** `a` less `b`, or 0 where the solver cannot tell them apart. */
export function difference({ engine, tolerance }: Study, a: number, b: number): number {
  const error = engine === "ode" ? tolerance * Math.abs(a) : 0;
  return Math.abs(a - b) <= error ? 0 : a - b;
}
