import * as z from "zod";

const count = z.int().min(1);

export const slurmSchema = z.strictObject({
  shards: count.max(1000).default(8).describe("Into how many array tasks the cases are dealt, at most."),
  atOnce: count.optional().describe("How many of them may run at the same time."),
  cpus: count.default(1).describe("The processors of each task, and so how many cases it runs at once."),
  partition: z.string().min(1).optional(),
  account: z.string().min(1).optional(),
  time: z
    .union([z.string().min(1), count])
    .optional()
    .describe('The limit of each task, such as "1:30:00".'),
  options: z.array(z.string().min(1)).default([]).describe('More arguments for sbatch, such as "--mem=4G".'),
  pollSeconds: z.number().positive().max(3600).default(10).describe("The time between two calls of squeue."),
  lagSeconds: z
    .number()
    .min(0)
    .default(60)
    .describe("How long a file that a node wrote may take to show here."),
});

export type SlurmSettings = z.output<typeof slurmSchema>;
