import * as z from "zod";
import { regexSchema, validate } from "../support/validate.ts";
import { parseDtype } from "./arrays/readers/dumps/dtype.ts";
import { parseCondition } from "./rules/conditions.ts";
import { parseJsonPath } from "./rules/json-path.ts";

export const ARRAY_FORMAT_NAMES = [
  "npy",
  "npz",
  "raw",
  "fortran",
  "exodus",
  "netcdf",
  "hdf5",
  "vtk",
  "png",
] as const;
export type ArrayFormatName = (typeof ARRAY_FORMAT_NAMES)[number];

/** Their files have no header, so they need a `dtype`, and may begin with any bytes. */
export const isDumpFormat = (format?: Format): boolean => format === "raw" || format === "fortran";

export const FORMATS = [
  "text",
  "csv",
  "tsv",
  "json",
  "jsonl",
  "xml",
  "yaml",
  ...ARRAY_FORMAT_NAMES,
  "binary",
] as const;
export type Format = (typeof FORMATS)[number];

const NUMBER_DIALECTS = ["plain", "fortran", "gcode", "svg"] as const;
export type NumberDialect = (typeof NUMBER_DIALECTS)[number];

const amount = z.number().min(0, "must not be negative");
const position = z.int().min(1, "counts from 1");
const oneOrMore = <Item extends z.ZodType>(item: Item) => z.union([item, z.array(item).min(1)]);

const toleranceShape = {
  rel: amount.optional().describe("Largest error as a share of the larger value."),
  abs: amount.optional().describe("Largest absolute error."),
  ulp: z.int().min(0, "must not be negative").optional().describe("Largest distance, counted in doubles."),
  digits: amount.optional().describe("Largest error in units of the last printed place."),
  absOfMax: amount.optional().describe("Largest error as a share of the column's largest value."),
  acrossColumns: z.boolean().optional().describe("Let absOfMax take the largest value of the whole table."),
  single: z.boolean().optional().describe("Count ulp in single precision."),
  floor: amount.optional().describe("Let abs apply only where a value is smaller than this."),
  integers: z.boolean().optional().describe("Give the tolerance to pairs of integers too."),
  magnitude: z.boolean().optional().describe("Disregard signs."),
  allLimits: z.boolean().optional().describe("Numbers must meet every limit, and not just one."),
  period: z
    .number()
    .positive("must be above 0")
    .optional()
    .describe("Numbers that are whole periods apart are equal, as angles are."),
};

export type Tolerance = z.output<z.ZodObject<typeof toleranceShape>>;
export const TOLERANCE_KEYS = Object.keys(toleranceShape) as (keyof Tolerance)[];

/** Also asked of a tolerance that has inherited its limits, which no schema sees whole. */
export function periodFault({ period, magnitude, abs }: Tolerance): string | undefined {
  if (period && magnitude) return 'a tolerance takes "period" or "magnitude", not both';
  if (period && abs && 2 * abs >= period)
    return '"abs" is half the "period" or more, so any two numbers would agree';
  return undefined;
}

function toleranceFault(tolerance: Tolerance): string | undefined {
  const { single, ulp, floor, abs, acrossColumns, absOfMax } = tolerance;
  if (single && ulp === undefined) return '"single" needs "ulp" beside it';
  if (acrossColumns && absOfMax === undefined) return '"acrossColumns" needs "absOfMax" beside it';
  if (floor !== undefined && abs === undefined) return '"floor" needs "abs" beside it';
  return periodFault(tolerance);
}

const pathSchema = z
  .string()
  .refine((path) => parseJsonPath(path) !== undefined, "is not a JSON path such as $.runs[*].energy");

const conditionSchema = z
  .string()
  .refine(
    (text) => parseCondition(text) !== undefined,
    'is not a condition such as "Step > 3000" or "$2 = solid"',
  );

const ruleShape = {
  output: z.string().min(1).optional().describe("Only in outputs or files whose name matches this glob."),
  lines: regexSchema.optional().describe("Only on lines that match this regex."),
  from: regexSchema.optional().describe("Only in blocks that begin at a line that matches this regex."),
  to: regexSchema.optional().describe("The last line of such a block; the end of the file when unset."),
  where: oneOrMore(conditionSchema)
    .optional()
    .describe("Only in rows where a column meets this condition, such as Step > 3000."),
  column: oneOrMore(z.union([position, z.string().min(1)]))
    .optional()
    .describe("Only in these columns, by position from 1 or by header name."),
  path: oneOrMore(pathSchema).optional().describe("Only at or below these paths in JSON, XML or YAML."),
  variable: oneOrMore(z.string().min(1))
    .optional()
    .describe("Only in the variables of an array file whose names match these globs."),
  ...toleranceShape,
  outliers: amount
    .lt(1, "is a share, so 1% is 0.01")
    .optional()
    .describe("The share of a variable's values, or of an image's pixels, that may miss the tolerance."),
  l2: amount.optional().describe("Largest L2 norm of a variable's error, as a share of its baseline's."),
  mean: amount
    .optional()
    .describe("Compare each column's mean in place of its rows. It may move by so many standard deviations."),
  spread: z
    .number()
    .min(1, "is a factor, so it is at least 1")
    .optional()
    .describe("With mean: the factor by which a column's standard deviation may grow or shrink."),
  exact: z.boolean().optional().describe("Numbers must be written alike."),
  ignore: z.boolean().optional().describe("Do not compare this at all."),
  unordered: z
    .boolean()
    .optional()
    .describe("These lines or rows, or the items of this array, may come in any order."),
  key: z.boolean().optional().describe("Pair rows by this column or path, in any order."),
  widths: oneOrMore(position).optional().describe("Cut these lines into columns of fixed widths."),
  numbersOnly: z.boolean().optional().describe("Compare the numbers, and not the words around them."),
  ignoreLineBreaks: z.boolean().optional().describe("These lines may be broken at other places."),
  oneSign: z
    .enum(["row", "column", "table"])
    .optional()
    .describe("Each row, column or table is a vector, which may change its sign as a whole."),
};

export type Rule = z.output<z.ZodObject<typeof ruleShape>>;

export function hasTolerance(rule: Rule): boolean {
  return [...TOLERANCE_KEYS, "outliers" as const, "l2" as const, "mean" as const].some(
    (key) => rule[key] !== undefined,
  );
}

/** The words of a rule that mean something only where there are lines, columns or paths. */
export const TEXT_SCOPES = ["lines", "from", "to", "where", "column", "path"] as const;

function variableFault(rule: Rule): string | undefined {
  const first = (keys: readonly (keyof Rule)[]) => keys.find((key) => rule[key] !== undefined);
  if (rule.variable === undefined) {
    const key = first(["outliers", "l2"]);
    return key && `"${key}" needs "variable" beside it, such as "**" for all`;
  }
  const key = first([
    ...TEXT_SCOPES,
    "unordered",
    "key",
    "widths",
    "digits",
    "acrossColumns",
    "mean",
    "numbersOnly",
    "ignoreLineBreaks",
  ]);
  return key && `"${key}" is for text, so it cannot stand beside "variable"`;
}

/** Pairs of words that one rule cannot hold. */
const CONFLICTS: [keyof Rule, (keyof Rule)[]][] = [
  ["where", ["widths"]],
  ["mean", ["oneSign", "ignoreLineBreaks", "ulp", "digits", "absOfMax", "magnitude", "period"]],
  ["numbersOnly", ["ignore", "column"]],
  ["ignoreLineBreaks", ["ignore", "column", "path", "unordered", "key"]],
  ["oneSign", ["ignore", "exact", "magnitude", "unordered", "key"]],
];

function conflictIn(rule: Rule): string | undefined {
  const has = (key: keyof Rule) => rule[key] !== undefined && rule[key] !== false;
  if (has("mean") !== has("spread")) return '"mean" and "spread" go together';
  for (const [key, others] of CONFLICTS) {
    const other = has(key) && others.find(has);
    if (other) return `a rule takes "${key}" or "${other}", not both`;
  }
  return undefined;
}

function ruleFault(rule: Rule): string | undefined {
  const verdicts = [hasTolerance(rule), rule.exact, rule.ignore].filter(Boolean).length;
  const narrowed = rule.column !== undefined || rule.path !== undefined;
  if (verdicts > 1) return 'a rule takes only one of a tolerance, "exact" and "ignore"';
  const arranges =
    rule.unordered || rule.key || rule.widths || rule.numbersOnly || rule.ignoreLineBreaks || rule.oneSign;
  if (verdicts === 0 && !arranges && rule.spread === undefined) {
    return 'the rule does nothing; give it a tolerance, "exact", "ignore", "unordered", "key", "widths", "numbersOnly", "ignoreLineBreaks" or "oneSign"';
  }
  if (rule.to !== undefined && rule.from === undefined) return '"to" needs "from" beside it';
  if (rule.column !== undefined && rule.path !== undefined)
    return 'a rule takes "column" or "path", not both';
  if (rule.key && !narrowed) return '"key" needs "column" or "path" beside it';
  if (rule.key && rule.ignore) return "a key cannot be ignored";
  if (rule.unordered && rule.column !== undefined && !rule.key)
    return '"unordered" is for whole lines or an array, not a column';
  return conflictIn(rule) ?? variableFault(rule) ?? toleranceFault(rule);
}

function dtypeFault(text: string): string | undefined {
  const dtype = parseDtype(text);
  return typeof dtype === "string" ? dtype : undefined;
}

function refuse<Value>(faultOf: (value: Value) => string | undefined) {
  return (value: Value, context: z.RefinementCtx): void => {
    const message = faultOf(value);
    if (message) context.addIssue({ code: "custom", message });
  };
}

export const toleranceSchema = z.strictObject(toleranceShape).superRefine(refuse(toleranceFault));
export const ruleSchema = z.strictObject(ruleShape).superRefine(refuse(ruleFault));

/** The comparator's settings, to be spread into a larger schema. */
export const compareShape = {
  tolerance: toleranceSchema.optional().describe("When two numbers agree; rel 1e-9 when unset."),
  rules: z.array(ruleSchema).optional().describe("Exceptions to the tolerance. The last that applies wins."),
  whitespace: z.enum(["ignore", "exact"]).optional().describe("Whether blanks and line ends matter."),
  format: z.enum(FORMATS).optional().describe("How outputs are read; by their names when unset."),
  dtype: z
    .string()
    .superRefine(refuse(dtypeFault))
    .optional()
    .describe("What a raw dump or Fortran records hold, such as f8 or nx:i4,T:*f8."),
  matchMesh: z.boolean().optional().describe("Pair the points and cells of two meshes by their coordinates."),
  separator: z
    .string()
    .regex(/^[\t -!#-*,/:-@[-^`{-~]$/, "must be a tab, a space or one punctuation mark")
    .optional()
    .describe("What parts the cells of a table; found from the file when unset."),
  decimal: z.enum(["point", "comma"]).optional().describe("The decimal mark; found from a table when unset."),
  headerLine: z
    .int()
    .min(0, "must not be negative")
    .optional()
    .describe("The line of a table's header, or 0 for none; found from the file when unset."),
  numbers: z
    .enum(NUMBER_DIALECTS)
    .optional()
    .describe("How numbers are glued together: fortran (ENDF too), gcode or svg; plain when unset."),
};

export type CompareSettings = z.output<z.ZodObject<typeof compareShape>>;

export const COMPARE_KEYS = Object.keys(compareShape) as (keyof CompareSettings)[];

const settingsSchema = z.object(compareShape);

/** Settings from code have met no schema yet, and a misspelt scope would make a rule apply everywhere. */
export function checkSettings(settings: CompareSettings): void {
  validate(settingsSchema, settings, () => undefined);
}
