import * as z from "zod";
import { staysInside } from "../../support/files.ts";
import { pathSchema } from "../../support/validate.ts";
import { commandSchema, settingsShape } from "./settings.ts";
import { slurmSchema } from "./slurm.ts";

const globs = z.union([pathSchema.min(1), z.array(pathSchema.min(1)).min(1)]);

/** What the cache must know of an engine, beyond its program. */
const cacheShape = {
  files: z
    .array(pathSchema.min(1))
    .optional()
    .describe(
      "Globs for all else that the engine is made of, such as libraries. Only with it is a run cached.",
    ),
  variables: z
    .array(z.string())
    .optional()
    .describe("The inherited environment variables that affect its results."),
};

const engineSchema = z.union(
  [
    z.literal("study"),
    z.strictObject({
      command: commandSchema.describe("The program and its arguments. No shell reads them."),
      ...cacheShape,
    }),
    z.strictObject({
      module: pathSchema.min(1).describe("A JavaScript or TypeScript file that exports an engine."),
      ...cacheShape,
    }),
  ],
  { error: 'expected {"command": [...]}, {"module": "..."} or "study"' },
);

export const listedCaseSchema = z.strictObject({
  input: pathSchema.min(1).describe("The scenario file, by its path from the config."),
  id: pathSchema
    .regex(/^(?!.*(^|\/)\.{0,2}(\/|$))[^#\\]+$/s, "an id is a path such as flow/pipe, without # or ..")
    .optional()
    .describe("The scenario's id, in place of the one that its path gives."),
  name: z
    .string()
    .min(1)
    .optional()
    .describe("What follows # in the id. Cases that share an input need one."),
  ...settingsShape,
});

export type ListedCase = z.output<typeof listedCaseSchema>;

/** Finds a suite's cases, for instance in a project's own spec files. It is given absolute paths. */
export type CaseFinder = (folders: {
  project: string;
  root: string;
}) => z.input<typeof listedCaseSchema>[] | Promise<z.input<typeof listedCaseSchema>[]>;

export const caseFinderSchema = z.custom<CaseFinder>((value) => typeof value === "function", { abort: true });

/** Each is the name of a kind of scenario. */
const preset = z.enum(["dakota", "dakota-parallel"]).optional();
const kind = z.enum(["input", "catch2", "doctest", "gtest", "ctest", ...preset.unwrap().options]).optional();

const overrideSchema = z.strictObject({
  match: globs.describe("Globs for the scenarios to change, by id or by path from the config."),
  ...settingsShape,
});

export const suiteSchema = z.strictObject({
  name: z.string().min(1),
  kind: kind.describe("What its scenarios are: input files (the default), or the tests of another harness."),
  preset: preset.describe("Another name for kind, for Dakota's tests."),
  engine: engineSchema.optional().describe("The program under test. The default is the study engine."),
  include: globs
    .optional()
    .describe("Globs for the scenario files. The default is every .in file below root."),
  namePattern: pathSchema
    .regex(
      /^(?!\/)[^{}*]*\{name\}[^{}*]*$/,
      "expected a file's name with {name} in it once, such as in.{name}",
    )
    .optional()
    .describe("How inputs are named, such as in.{name}. One that fits but for a last .gz is unpacked."),
  exclude: globs.optional().describe("Globs for files that are not scenarios."),
  root: pathSchema.optional().describe("The folder that ids start from. The default is scenarios."),
  baselines: pathSchema.optional().describe("The folder of the .base files. The default is baselines."),
  prefix: pathSchema
    .refine((prefix) => staysInside(`${prefix}x`), "must not lead out of a folder")
    .default("")
    .describe('Text before each id, such as "debug/".'),
  comment: z
    .union([z.string().regex(/^\S{1,1000}$/, "expected a mark such as # or //"), z.literal(false)])
    .default("#")
    .describe("The input language's comment mark, or false to read no settings from inputs."),
  cases: z
    .union([z.array(listedCaseSchema), z.strictObject({ command: commandSchema }), caseFinderSchema], {
      error: 'expected a list of cases, or {"command": [...]}',
    })
    .optional()
    .describe(
      "Cases that are listed here, or that a command prints as JSON. A .ts or .js config can give a function.",
    ),
  setup: z
    .array(commandSchema)
    .default([])
    .describe("Commands that run in the project's folder before the suite."),
  teardown: z
    .array(commandSchema)
    .default([])
    .describe("Commands that run there after it, whatever happened."),
  overrides: z.array(overrideSchema).default([]).describe("Settings for some scenarios. Later ones win."),
  ...settingsShape,
});

const description = z.string().optional().describe("What basecheck tool says of it.");

const toolSchema = z.union(
  [
    z.strictObject({ command: commandSchema.describe("The program and its first arguments."), description }),
    z.strictObject({
      module: pathSchema.min(1).describe("A file whose default export takes the arguments."),
      description,
    }),
  ],
  { error: 'expected {"command": [...]} or {"module": "..."}' },
);

export type ToolConfig = z.output<typeof toolSchema>;

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  features: z.array(z.string()).default([]).describe("What this build has, for scenarios that require it."),
  cacheMegabytes: z.number().positive().default(1024).describe("The most that run --cache keeps on disk."),
  tools: z
    .record(z.string().regex(/^\w[\w.:-]*$/), toolSchema)
    .default({})
    .describe("Helper commands, run as basecheck tool NAME."),
  slurm: slurmSchema.prefault({}).describe("How run --executor slurm submits its job."),
  preset: preset.describe("The preset of every suite that names none. Without suites, it makes one."),
  suites: z
    .array(suiteSchema)
    .min(1, "needs at least one suite")
    .superRefine((suites, context) => {
      for (const [index, { name }] of suites.entries()) {
        if (suites.findIndex((other) => other.name === name) === index) continue;
        context.addIssue({
          code: "custom",
          path: [index, "name"],
          message: `two suites are named "${name}"`,
        });
      }
    })
    .optional(),
});

export type Config = z.input<typeof configSchema>;
export type SuiteConfig = z.output<typeof suiteSchema>;

/** Gives a `.ts` or `.js` config its type. */
export function defineConfig(config: Config): Config {
  return config;
}
