import * as z from "zod";
import { toleranceSchema } from "../../compare/settings.ts";
import { pathSchema, regexSchema } from "../../support/validate.ts";

export const valueSchema = z
  .strictObject({
    name: z.string().regex(/^[^\s=]+$/, "a value's name has no blanks and no ="),
    match: regexSchema.describe("Finds the value in a line: its groups, or the whole match if it has none."),
    pick: z
      .union([z.enum(["first", "last", "all"]), z.int().positive()])
      .optional()
      .describe(
        "Which matches count, or with after which headings: a number is the first so many. The default is all.",
      ),
    after: regexSchema.optional().describe("Look only in the lines after a heading that matches this."),
    lines: z
      .int()
      .positive()
      .optional()
      .describe("How many lines after the heading. The default is up to the blank line that ends them."),
    output: pathSchema.optional().describe("Look only in the outputs with this name; * is a wildcard."),
    tolerance: toleranceSchema.optional(),
  })
  .refine(({ after, lines }) => lines === undefined || after !== undefined, '"lines" goes with after');

export type NamedValue = z.output<typeof valueSchema>;
