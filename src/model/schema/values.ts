import * as z from "zod";
import { formula } from "./formula.js";
import { dailyValues, seriesFile } from "./series.js";

const points = z.record(z.string(), formula);

const singleValue = z.union([
  formula,
  z.strictObject({ steps: points.describe("Each value holds from its day or date on.") }),
  z.strictObject({ linear: points.describe("Straight lines join the values; the ends hold.") }),
  seriesFile,
  dailyValues,
]);

export const parameterValue = z.union([
  ...singleValue.options,
  z.array(singleValue).describe("One value for each group."),
]);

export type ParameterValue = z.infer<typeof parameterValue>;
