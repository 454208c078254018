import * as z from "zod";

/** Groups written out. Loading a study brings every other form to this one. */
export const listedGroups = z.strictObject({
  names: z.array(z.union([z.string(), z.number()])),
  sizes: z.array(z.number()),
  contacts: z
    .array(z.array(z.number()))
    .describe("Row i: daily contacts of one person of group i."),
  balance: z.boolean().optional().describe("False keeps contacts that are not reciprocal."),
});

export const groups = listedGroups;
