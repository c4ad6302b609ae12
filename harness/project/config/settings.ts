import * as z from "zod";
import { compareShape } from "../../compare/settings.ts";
import { staysInside } from "../../support/files.ts";
import { pathSchema, regexSchema } from "../../support/validate.ts";
import { convergesSchema } from "./converges.ts";
import { filterSchema } from "./filters.ts";
import { groupSchema, markSchema } from "./marks.ts";
import { valueSchema } from "./values.ts";

/** The placeholders that every case has. A matrix adds its own. */
export const BUILT_IN_PLACEHOLDERS = [
  "input",
  "dir",
  "name",
  "id",
  "project",
  "workdir",
  "output",
  "slots",
  "seed",
];
// Node's timers overflow after 24.8 days.
export const LONGEST_SECONDS = 2_000_000;
const REQUIREMENT_FORMS = "expected platform:NAME, program:NAME, env:NAME or the name of a feature";

const words = z.array(z.string().min(1));
const seconds = z.number().positive().max(LONGEST_SECONDS);
const tag = z.string().regex(/^[^\s,()[\]]+$/, "a tag cannot be empty or hold blanks, commas or brackets");
const outputName = pathSchema.min(1).refine(staysInside, "an output must be inside the case's folder");

export const commandSchema = z
  .array(z.string(), { error: 'expected a list of arguments, such as ["./solver", "{input}"]' })
  .refine(([program]) => Boolean(program), "needs a program");

/** Where a baseline lies and what it holds, for all of a case's outputs or for one. */
const baselineShape = {
  baseline: pathSchema
    .min(1)
    .optional()
    .describe(
      "The baseline's path from the scenario's folder, such as gold/{output}, in place of the .base file. With a *, it must match one file.",
    ),
  rawBaseline: z
    .boolean()
    .optional()
    .describe("The baseline is a whole log, and is filtered like the output."),
};

export const outputSchema = z
  .strictObject({
    name: outputName,
    ...baselineShape,
    ifBaseline: z.boolean().optional().describe("Compare it only in the cases that have a baseline for it."),
    convert: commandSchema
      .optional()
      .describe("A command that prints {file} as text. Both sides go through it."),
    compareWith: commandSchema
      .optional()
      .describe("A command that exits 0 when {base} and {tst} agree. The other outputs lie beside them."),
    diffExitCodes: z
      .array(z.int().positive())
      .min(1)
      .optional()
      .describe(
        "The exit codes by which compareWith says that they differ. Any other but 0 is then an error.",
      ),
    ...compareShape,
  })
  .refine(
    ({ diffExitCodes, compareWith }) => !diffExitCodes || compareWith,
    "diffExitCodes needs compareWith beside it",
  )
  .refine(
    ({ convert, compareWith }) => !(convert && compareWith),
    "an output takes convert or compareWith, not both",
  );

const axisName = z
  .string()
  .regex(/^[A-Za-z_]\w*$/)
  .refine((name) => !BUILT_IN_PLACEHOLDERS.includes(name));
const matrixSchema = z.record(axisName, z.array(z.union([z.string(), z.number()])).min(1), {
  error: ({ code }) =>
    code === "invalid_key"
      ? `a matrix name is a word other than ${BUILT_IN_PLACEHOLDERS.join(", ")}`
      : undefined,
});

/** What a suite, an override, a scenario's header or one of its subtests can set. */
export const layerSchema = z
  .strictObject({
    tags: z.array(tag).describe("Labels to select by. They add up."),
    hidden: z.boolean().describe("Run only when a selection names the case or one of its tags."),
    skip: markSchema.describe("Do not run. Text gives the reason."),
    xfail: markSchema.describe("Expected to fail; passing fails the run. Text gives the reason."),
    mayfail: markSchema.describe("Allowed to fail. Text gives the reason."),
    requires: z
      .array(z.string().regex(/^!?((platform|program|env|feature):)?[^:]+$/, REQUIREMENT_FORMS))
      .describe("Skip unless all hold: platform:linux, program:mpirun, env:NAME, or a feature. ! negates."),
    matrix: matrixSchema.describe("One case for each combination of values; {name} is replaced."),

    args: z.array(z.string()).describe("Arguments after the engine's command."),
    wrapper: z.array(z.string()).describe("A command that runs the engine's, such as mpirun -np {slots}."),
    env: z.record(z.string(), z.string()).describe("Environment variables for the engine. They add up."),
    stdin: z
      .union([z.boolean(), pathSchema])
      .describe("true feeds the input on stdin; text names a file to feed."),
    files: z
      .array(pathSchema.min(1))
      .describe("Files, folders or globs beside the scenario, copied into the case's folder."),
    namedFiles: z
      .boolean()
      .describe("Also copy the files beside the scenario whose names stand in the input."),
    verbatim: z.boolean().describe("Give the engine the input's own line ends and encoding."),
    exitCode: z.union([z.int(), z.literal("nonzero")]).describe("The expected exit code. The default is 0."),
    skipExitCode: z.int().positive().describe("The exit code by which the engine says that it skips a case."),
    timeout: seconds.describe("Seconds that a case may run. The default is 300."),
    idleTimeout: seconds.describe("Seconds that a case may stay silent. The default is no limit."),
    maxOutput: z.number().positive().describe("Megabytes that a case may print. The default is 2048."),
    maxCpu: seconds.describe(
      "Seconds of CPU time that the engine may use, with its children. More is a fail.",
    ),
    maxMemory: z
      .number()
      .positive()
      .describe("Megabytes that the engine may hold at once, with its children. More is a fail."),
    group: groupSchema.describe(
      "Cases of one group run in order in one folder. true groups a scenario's own cases.",
    ),
    dependsOn: words.describe(
      "Ids of the cases that run first and hand on their files; #s0 is one of this scenario.",
    ),
    slots: z.int().positive().describe("How many of the run's jobs the case takes. The default is 1."),
    locks: words.describe("Cases that name the same lock never run at once."),

    workdir: z
      .enum(["clean", "scenario"])
      .describe("Run in a clean folder (the default), or in the scenario's own, one case at a time."),
    before: z.array(commandSchema).describe("Commands that run in the case's folder before the engine."),
    after: z.array(commandSchema).describe("Commands that run there after it, before the outputs are read."),

    mustMatch: z.array(regexSchema).describe("Regexes that stdout or stderr must match."),
    mustNotMatch: z.array(regexSchema).describe("Regexes that neither may match."),
    mustExist: z.array(outputName).describe("Files or globs that the engine must write."),
    outputs: z
      .array(z.union([outputName, outputSchema]))
      .describe(
        "What is compared: stdout (the default), stderr, or files, folders and globs that the engine writes.",
      ),
    filters: z.array(filterSchema).describe("What to keep, drop or mask before comparing. They add up."),
    values: z.array(valueSchema).describe("Compare only these named values. They add up."),
    agreesWith: z
      .union([z.string().min(1), words])
      .describe("The id of a case that must give the same outputs; #ranks=1 is a point of this matrix."),
    converges: z
      .union([convergesSchema, z.array(convergesSchema)])
      .describe("The order at which a value must converge across an axis of the matrix. They add up."),
    ...baselineShape,
    allowEmpty: z.boolean().describe("Let accept store an empty baseline."),
    ...compareShape,
  })
  .partial();

export const SUBTEST_NAME = /^[A-Za-z_][\w-]*$/;

export const settingsShape = {
  ...layerSchema.shape,
  subtests: z
    .record(z.string().regex(SUBTEST_NAME), layerSchema)
    .optional()
    .describe("Subtests by name, each with its own settings."),
};

export type Layer = z.output<typeof layerSchema> & {
  subtests?: Record<string, z.output<typeof layerSchema>>;
};

const DEFAULTS = {
  tags: [],
  args: [],
  env: {},
  files: [],
  exitCode: 0,
  slots: 1,
  timeout: 300,
  maxOutput: 2048,
  outputs: ["stdout"],
  filters: [],
  rules: [],
} satisfies Layer;

/** The settings of one case, with every layer applied. */
export type Settings = Omit<Layer, "subtests"> & Required<Pick<Layer, keyof typeof DEFAULTS>>;

/** Applies layers from the farthest to the nearest. The nearest wins, but some lists and `env` add up. */
export function resolveSettings(layers: Layer[]): Settings {
  let settings: Settings = DEFAULTS;
  for (const { subtests, ...layer } of layers) {
    settings = {
      ...settings,
      ...Object.fromEntries(Object.entries(layer).filter(([, value]) => value !== undefined)),
      tags: [...new Set([...settings.tags, ...(layer.tags ?? [])])],
      rules: [...settings.rules, ...(layer.rules ?? [])],
      filters: [...settings.filters, ...(layer.filters ?? [])],
      env: { ...settings.env, ...layer.env },
      ...(layer.values && { values: [...(settings.values ?? []), ...layer.values] }),
      ...(layer.converges && { converges: [settings.converges ?? [], layer.converges].flat() }),
    };
  }
  return settings;
}

/** The features that `requires` asks to be there, or not to be. */
export function requiredFeatures({ requires = [] }: Pick<Layer, "requires">): string[] {
  return requires.map((text) => text.replace(/^!?(feature:)?/, "")).filter((name) => !name.includes(":"));
}
