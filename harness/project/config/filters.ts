import * as z from "zod";
import { pathSchema, regexSchema } from "../../support/validate.ts";

const ACTIONS = ["keep", "drop", "mask", "hide"] as const;

const lines = z.union([z.int().positive(), regexSchema]);

const stepSchema = z
  .strictObject({
    keep: lines.optional().describe("Keep this many lines, or the lines for as long as they match."),
    skip: lines.optional().describe("Pass over this many lines, or the lines for as long as they match."),
    peek: z.boolean().optional().describe("With keep: 1, let the next step see that line too."),
  })
  .superRefine(({ keep, skip, peek }, context) => {
    const fault = (message: string) => context.addIssue({ code: "custom", message });
    const given = [keep, skip].filter((value) => value !== undefined);
    if (given.length === 0) fault("a step needs keep or skip");
    else if (given.length > 1 && given.some((value) => typeof value === "number")) {
      fault("a step takes keep and skip together only when both are regexes");
    } else if (peek && keep !== 1) fault('"peek" goes with "keep": 1');
  });

export type FilterStep = z.output<typeof stepSchema>;

export const filterSchema = z
  .strictObject({
    keep: regexSchema.optional().describe("Keep the lines that match. Several keep filters add up."),
    drop: regexSchema.optional().describe("Drop the lines that match."),
    to: regexSchema
      .optional()
      .describe("Keep or drop a block, up to and with the next line that matches this."),
    steps: z.array(stepSchema).min(1).optional().describe("What to keep of the lines after a kept one."),
    resume: z
      .enum(["first", "same", "next"])
      .optional()
      .describe(
        "The keep filter from which the line that ends the steps is tried. The default is the first.",
      ),
    mask: regexSchema.optional().describe("Replace each match, or its groups if it has any."),
    as: z.string().optional().describe("What a mask puts in place. The default is <masked>."),
    hide: z.enum(["timings", "dates", "paths"]).optional().describe("A ready-made mask."),
    output: pathSchema.optional().describe("Apply only to the outputs with this name; * is a wildcard."),
  })
  .superRefine((filter, context) => {
    const fault = (message: string) => context.addIssue({ code: "custom", message });
    if (ACTIONS.filter((action) => filter[action] !== undefined).length !== 1) {
      fault(`a filter needs exactly one of ${ACTIONS.join(", ")}`);
    } else if (filter.to !== undefined && (filter.keep ?? filter.drop) === undefined) {
      fault('"to" goes with keep or drop');
    } else if (filter.steps && (filter.keep === undefined || filter.to !== undefined)) {
      fault('"steps" goes with keep, in place of "to"');
    } else if (filter.resume && !filter.steps) {
      fault('"resume" goes with steps');
    } else if (filter.as !== undefined && filter.mask === undefined) {
      fault('"as" goes with mask');
    }
  });

export type Filter = z.output<typeof filterSchema>;
