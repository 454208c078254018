import * as z from "zod";

/** The keys that settle what a table leaves open. They stand beside every `file`. */
export const tableKeys = {
  sheet: z
    .union([z.string(), z.number()])
    .optional()
    .describe("The name of the sheet, in a workbook with several."),
  encoding: z.string().optional().describe("Such as windows-1252, where it is not Unicode."),
  decimal: z.enum(["point", "comma"]).optional().describe("Settles what 1,234 and 1.234 mean."),
  date_order: z
    .enum(["day-first", "month-first", "year-first"])
    .optional()
    .describe("Settles what 01/02/2021 means."),
};

export type TableKeys = z.infer<z.ZodObject<typeof tableKeys>>;
