import * as z from "zod";

export const formula = z
  .union([z.number(), z.string()])
  .describe("A number, or an expression such as `5%` or `r0 / infectious_days`.");
