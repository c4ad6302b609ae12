import * as z from "zod";

export const convergesSchema = z.strictObject({
  value: z.string().min(1).describe("The name of one of the scenario's values."),
  over: z.string().min(1).describe("The axis of the matrix that refines the solution."),
  order: z.number().positive().describe("The order that the scheme should have."),
  within: z.number().positive().optional().describe("How far the order may be off. The default is 0.1."),
  exact: z
    .union([z.number(), z.literal("unknown")], { error: 'expected a number, or "unknown"' })
    .optional()
    .describe('What the value tends to. The default is 0, for an error. "unknown" uses three levels.'),
  axis: z
    .enum(["count", "step"])
    .optional()
    .describe(
      "What the axis holds. By default, whole numbers are counts of cells, and others are step sizes.",
    ),
});

export type Converges = z.output<typeof convergesSchema>;
