import * as z from "zod";
import { formula } from "./formula.js";
import { dailyValues, seriesFile } from "./series.js";

const points = z.record(z.string(), formula);

export const singleValue = z.union([
  formula,
  z.strictObject({ steps: points.describe("Each value holds from its day or date on.") }),
  z.strictObject({ linear: points.describe("Straight lines join the values; the ends hold.") }),
  seriesFile,
  dailyValues,
]);

/** A value that may change over time and from group to group. */
export const certainValue = z.union([
  ...singleValue.options,
  z.array(singleValue).describe("One value for each group."),
]);

export const distribution = z.union([
  z.strictObject({ uniform: z.strictObject({ low: formula, high: formula }) }),
  z.strictObject({ normal: z.strictObject({ mean: formula, sd: formula }) }),
  z.strictObject({
    log_normal: z.strictObject({
      median: formula,
      sigma: formula.describe("The deviation of its logarithm."),
    }),
  }),
  z.strictObject({ beta: z.strictObject({ alpha: formula, beta: formula }) }),
  z.strictObject({ triangular: z.strictObject({ low: formula, mode: formula, high: formula }) }),
  z.strictObject({
    draws: z
      .array(z.number())
      .min(1)
      .describe("A joint sample: each replicate takes the same position of every such list."),
  }),
]);

export const parameterValue = z.union([...certainValue.options, ...distribution.options]);

export type DistributionFile = z.infer<typeof distribution>;
export type ParameterValue = z.infer<typeof parameterValue>;
