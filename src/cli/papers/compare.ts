import type { Check } from "../../analysis/reproduce/check.js";

/** A published number, which agrees if the computed one is within `tolerance` of it. */
export function near(
  table: string,
  name: string,
  { published, computed, tolerance }: { published: number; computed: number; tolerance: number },
): Check {
  return { table, name, published, computed, agrees: Math.abs(computed - published) <= tolerance };
}
