import * as z from "zod";
import { formula } from "./formula.js";
import { dailyValues, seriesFile } from "./series.js";

const series = z
  .string()
  .describe("The compartment, `let` value or flow that the data is compared with.");

const period = z
  .int()
  .min(1)
  .optional()
  .describe("Each row counts this many days, up to and with its date: 7 for weekly counts.");

const observedFile = seriesFile
  .omit({ outside: true, gaps: true, negative: true })
  .extend({ series, period });

/** Observations written out. Loading a study turns each `observedFile` into these. */
const observedValues = dailyValues.omit({ outside: true }).extend({
  series,
  period,
  cumulative: seriesFile.shape.cumulative,
});

const LOSS_NAMES = ["squares", "poisson", "negative-binomial"] as const;

/** The top-level keys that describe a fit. */
export const fitKeys = {
  observed: z
    .array(z.union([observedFile, observedValues]))
    .optional()
    .describe("The data that `fit` calibrates to."),
  fit: z
    .strictObject({
      free: z
        .record(z.string(), z.tuple([formula, formula]))
        .describe("The parameters to estimate, each with its range: [low, high]."),
      loss: z.enum(LOSS_NAMES).optional().describe("What to make smallest; squares when absent."),
    })
    .optional(),
};

export type ObservedValues = z.infer<typeof observedValues>;
export type LossName = (typeof LOSS_NAMES)[number];
