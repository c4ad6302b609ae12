import * as z from "zod";
import { toleranceSchema } from "../../compare/settings.ts";
import { pathSchema, regexSchema } from "../../support/validate.ts";

export const valueSchema = z.strictObject({
  name: z.string().regex(/^[^\s=]+$/, "a value's name has no blanks and no ="),
  match: regexSchema.describe("Finds the value in a line: its groups, or the whole match if it has none."),
  pick: z.enum(["first", "last", "all"]).optional().describe("Which matches count. The default is all."),
  output: pathSchema.optional().describe("Look only in the outputs with this name; * is a wildcard."),
  tolerance: toleranceSchema.optional(),
});

export type NamedValue = z.output<typeof valueSchema>;
