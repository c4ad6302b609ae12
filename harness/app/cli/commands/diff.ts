import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { buffer } from "node:stream/consumers";
import * as z from "zod";
import { type ComparePair, compareFoldersBy } from "../../../compare/folders.ts";
import {
  boundlessLimits,
  FORMAT_SETTINGS,
  formatTakes,
  TEXT_TOLERANCE_KEYS,
} from "../../../compare/idle-settings.ts";
import {
  type CompareOptions,
  type CompareSettings,
  type Comparison,
  compare,
  compareSeries,
  compareShape,
  describeComparison,
  describeRule,
  FORMATS,
  isArrayFormat,
  isExclusion,
  nothingComparedFault,
  type Rule,
  type Source,
  scannersOn,
  TOLERANCE_KEYS,
} from "../../../compare/index.ts";
import { resolveTolerance } from "../../../compare/numbers/judge.ts";
import type { Tolerance } from "../../../compare/settings.ts";
import { describeWarnings } from "../../../project/warnings/warning.ts";
import { InputError } from "../../../support/errors.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { isFolder } from "../../../support/files.ts";
import { readJsonFile } from "../../../support/json-file.ts";
import { plural, printable } from "../../../support/text.ts";
import { Cores } from "../../../support/threads/cores.ts";
import { validate } from "../../../support/validate.ts";
import { defineCommand, numberOption, textOption } from "../command.ts";
import { printWarnings } from "../print-warnings.ts";

const JSON_VERSION = 1;
const flag = (describe: string) => ({ describe, type: "boolean" }) as const;

export default defineCommand({
  options: (yargs) =>
    yargs
      .positional("base", {
        describe: "The baseline: a file or a folder",
        type: "string",
        demandOption: true,
      })
      .positional("tst", { describe: "The result: a file or a folder", type: "string", demandOption: true })
      // Without this, yargs takes a lone "-" for an option.
      .nargs({ base: 1, tst: 1 })
      .options({
        rel: numberOption(
          "rel",
          "Largest error as a share of the larger value (1e-9 when no limit is given)",
        ),
        abs: numberOption("abs", "Largest absolute error"),
        ulp: numberOption("ulp", "Largest distance, counted in doubles", { whole: true }),
        digits: numberOption("digits", "Largest error in units of the last printed place"),
        "abs-of-max": numberOption("abs-of-max", "Largest error as a share of the column's largest value"),
        "across-columns": flag("Let --abs-of-max take the largest value of the whole table"),
        single: flag("Count --ulp in single precision"),
        floor: numberOption("floor", "Let --abs apply only where a value is smaller than this"),
        integers: flag("Give the tolerance to pairs of integers too"),
        magnitude: flag("Disregard signs"),
        "all-limits": flag("Let two numbers agree only when they meet every limit"),
        period: numberOption("period", "Numbers that are whole periods apart are equal (360)"),
        variable: textOption("Compare only these variables of an array file (T,fields/**)"),
        "ignore-variable": textOption("Do not compare these variables or attributes (runtime/**,@date)"),
        outliers: numberOption("outliers", "The share of a variable's values that may miss the tolerance"),
        l2: numberOption("l2", "Largest L2 norm of a variable's error, as a share of its baseline's"),
        "match-mesh": flag("Pair the points and cells of two meshes by their coordinates"),
        rules: textOption("A JSON file with a list of rules, or with any of the comparator's settings"),
        convert: textOption("A command that prints {file} as text; both sides go through it"),
        format: textOption(`${FORMATS.join(", ")} (by the files' names when not given)`),
        dtype: textOption("What a raw dump or Fortran records hold (f8, or nx:i4,T:*f8)"),
        whitespace: textOption("exact, to make blanks and line ends matter"),
        unordered: flag("Let lines or rows come in any order"),
        "numbers-only": flag("Compare the numbers, and not the words around them"),
        "ignore-line-breaks": flag("Let lines be broken at other places"),
        "one-sign": textOption("row, column or table: let each change its sign as a whole"),
        key: textOption("Pair rows by these columns (a,b) or by this JSON path ($.id)"),
        separator: textOption("What parts a table's cells"),
        decimal: textOption("point or comma"),
        numbers: textOption("fortran (ENDF too), gcode or svg, where numbers are glued together"),
        "header-line": numberOption("header-line", "The line of a table's header, or 0 for none", {
          whole: true,
        }),
        "max-differences": numberOption("max-differences", "How many to list (20)", { whole: true }),
        jobs: {
          ...numberOption("jobs", "How many cores large files may use; all when unset", {
            min: 1,
            whole: true,
          }),
          alias: "j",
        },
        json: flag("Print the comparison as JSON"),
      })
      .group(
        ["rel", "abs", "ulp", "digits", "abs-of-max"],
        "Limits (two numbers agree when they meet any one):",
      )
      .example("$0 diff heat.base heat.tst --rel 1e-6 --abs 1e-12", "")
      .example("$0 diff old.csv new.csv --key id", "")
      .example("$0 diff expected/ actual/ --rules rules.json", ""),

  async run(argv) {
    const spareCores = Cores.of(Math.min(argv.jobs ?? Number.POSITIVE_INFINITY, availableParallelism()) - 1);
    const options = {
      ...settingsOf(argv),
      maxDifferences: argv.maxDifferences,
      startScanners: scannersOn(spareCores),
    };
    const convert =
      argv.convert === undefined
        ? undefined
        : (await import("../diff-converted.ts")).converting(argv.convert);
    const diff = isFolder(argv.base) && isFolder(argv.tst) ? diffFolders : diffFiles;
    const { exitCode, usedRules, comparisons, report, lines } = await diff(
      argv.base,
      argv.tst,
      options,
      convert,
    );
    console.log(argv.json ? JSON.stringify({ version: JSON_VERSION, ...report }, null, 2) : lines.join("\n"));
    for (const [index, rule] of (options.rules ?? []).entries()) {
      if (!usedRules.includes(index) && rule !== IGNORE_ALL)
        console.error(printable(`warning: this rule matched nothing: ${describeRule(rule)}`));
    }
    printWarnings([
      ...boundlessLimits(options),
      ...unusedByFormats(
        options,
        comparisons.filter(({ format }) => !convert || format !== "binary"),
      ),
    ]);
    return exitCode;
  },
});

function unusedByFormats(settings: CompareSettings, comparisons: Comparison[]): string[] {
  const formats = comparisons.map(({ format }) => format);
  const names = [...new Set(formats)].join(" and ");
  const unused = FORMAT_SETTINGS.filter(
    (key) => settings[key] !== undefined && !comparisons.some((each) => formatTakes(each, key)),
  );
  const forText = TEXT_TOLERANCE_KEYS.filter((key) => settings.tolerance?.[key] !== undefined);
  return (names ? [...unused, ...(formats.every(isArrayFormat) ? forText : [])] : []).map((key) =>
    key === "matchMesh" && comparisons.every(({ lacksMesh }) => lacksMesh)
      ? '"matchMesh" has no effect, as the files have no Exodus or VTK mesh'
      : `"${key}" has no effect, as the files are read as ${names}; see --format`,
  );
}

const settingsSchema = z.strictObject(compareShape);

function readSettings(file: string): CompareSettings {
  const { value, placeOf, warnings = [] } = readJsonFile(file);
  printWarnings(describeWarnings(warnings));
  if (Array.isArray(value)) return { rules: validate(compareShape.rules, value, placeOf) };
  return validate(settingsSchema, value, placeOf);
}

/** The flags, over the file of `--rules`. As everywhere, a nearer tolerance replaces the whole inherited one. */
function settingsOf(
  argv: Record<string, unknown> & Partial<Record<"rules" | "key" | "variable" | "ignoreVariable", string>>,
): CompareSettings {
  const given = (keys: string[]): Record<string, unknown> =>
    Object.fromEntries(keys.flatMap((key) => (argv[key] === undefined ? [] : [[key, argv[key]]])));
  const rules: Rule[] = argv.unordered ? [{ unordered: true }] : [];
  if (argv.key?.startsWith("$")) rules.push({ path: argv.key.split(","), key: true });
  else if (argv.key !== undefined) {
    rules.push({
      column: argv.key.split(",").map((column) => (/^\d+$/.test(column) ? Number(column) : column)),
      key: true,
    });
  }
  for (const key of ["numbersOnly", "ignoreLineBreaks", "oneSign"]) if (argv[key]) rules.push(given([key]));
  const tolerance = given(TOLERANCE_KEYS);
  const flags = {
    ...given(["format", "dtype", "whitespace", "separator", "decimal", "numbers", "headerLine", "matchMesh"]),
    ...(Object.keys(tolerance).length > 0 && { tolerance }),
    ...(argv.separator === "\\t" && { separator: "\t" }),
    rules,
  };
  const inherited = argv.rules === undefined ? {} : readSettings(argv.rules);
  const settings = { ...inherited, ...validate(settingsSchema, flags, () => undefined) };
  const ignored = globsIn(argv.ignoreVariable).map((variable) => ({ variable, ignore: true }));
  const chosen = variableRules(globsIn(argv.variable), given(["outliers", "l2"]), settings.tolerance);
  return { ...settings, rules: [...chosen, ...(inherited.rules ?? []), ...rules, ...ignored] };
}

const IGNORE_ALL: Rule = { variable: "**", ignore: true };

/** Each glob as a rule's `variable`, with those that start with `!`. A comma between braces belongs to its glob. */
function globsIn(list?: string): (string | string[])[] {
  const globs = list?.split(/,(?![^{]*\})/) ?? [];
  const [exclusions, wanted] = [globs.filter(isExclusion), globs.filter((glob) => !isExclusion(glob))];
  if (exclusions.length === 0) return wanted;
  return wanted.length === 0 ? [exclusions] : wanted.map((glob) => [glob, ...exclusions]);
}

/** `--variable`, `--outliers` and `--l2` as rules. Each glob has its own, so that one which is misspelt gets a warning. */
function variableRules(globs: (string | string[])[], whole: Rule, tolerance?: Tolerance): Rule[] {
  const isWhole = Object.keys(whole).length > 0;
  const {
    digits: _,
    acrossColumns: __,
    ...limits
  } = isWhole ? (tolerance ?? {}) : resolveTolerance(tolerance);
  // With only `digits`, nothing would be left, and the values must be equal.
  const effect = isWhole || Object.keys(limits).length > 0 ? { ...limits, ...whole } : { rel: 0 };
  if (globs.length === 0) return isWhole ? [{ variable: "**", ...effect }] : [];
  return [IGNORE_ALL, ...globs.map((variable) => ({ variable, ...effect }))];
}

interface Outcome {
  exitCode: number;
  usedRules: number[];
  /** Those of the files that were compared. */
  comparisons: Comparison[];
  report: object;
  lines: string[];
}

/** As with the system's `diff`, `-` is standard input, and a folder given with a file means the file of that name in it. */
async function sourceOf(path: string, other: string): Promise<Source> {
  if (path === "-") return { bytes: await buffer(process.stdin), name: "stdin" };
  if (!isFolder(path)) return { path };
  if (!existsSync(other)) throw new InputError("there is no such file or folder", { file: other });
  return { path: join(path, basename(other)) };
}

async function diffFiles(
  base: string,
  tst: string,
  options: CompareOptions,
  comparePair: ComparePair = compare,
): Promise<Outcome> {
  if (base === "-" && tst === "-") throw new InputError("only one side can be standard input");
  const comparison = await comparePair(await sourceOf(base, tst), await sourceOf(tst, base), options);
  if (comparison.nothingCompared)
    throw new InputError(nothingComparedFault(comparison.tstName, comparison, options.rules));
  const exitCode = comparison.same ? EXIT.ok : EXIT.failed;
  return {
    exitCode,
    usedRules: comparison.usedRules,
    comparisons: [comparison, ...(comparison.files ?? []).flatMap((file) => file.comparison ?? [])],
    report: comparison,
    lines: describeComparison(comparison),
  };
}

async function diffFolders(
  base: string,
  tst: string,
  options: CompareOptions,
  comparePair: ComparePair = compareSeries,
): Promise<Outcome> {
  const files = [];
  const lines: string[] = [];
  const counts = { same: 0, changed: 0, added: 0, removed: 0, ignored: 0, error: 0 };
  for await (const file of compareFoldersBy(comparePair, base, tst, options)) {
    files.push(file);
    counts[file.status === "same" && file.comparison.nothingCompared ? "ignored" : file.status]++;
    if (file.status === "changed") lines.push([...describeComparison(file.comparison), ""].join("\n"));
    else if (file.status === "error") console.error(printable(file.message));
    else if ("path" in file) lines.push(printable(`${file.path}: file ${file.status}`));
  }
  if (files.length === 0) throw new InputError(`there are no files in ${base} or in ${tst}`);
  const tallies = Object.entries(counts).filter(([, count]) => count > 0);
  const summary = tallies.map(([status, count]) => `${count} ${status === "error" ? "not judged" : status}`);
  lines.push(`${plural(files.length, "file")}: ${summary.join(", ")}`);
  const same = counts.same + counts.ignored === files.length;
  const usedRules = files.flatMap((file) => {
    if ("comparison" in file) return file.comparison.usedRules;
    return "rule" in file ? file.rule : [];
  });
  const comparisons = files.flatMap((file) => ("comparison" in file ? file.comparison : []));
  const outcome = { usedRules, comparisons, report: { same, files }, lines };
  if (counts.error > 0) return { ...outcome, exitCode: EXIT.unusable };
  return { ...outcome, exitCode: same ? EXIT.ok : EXIT.failed };
}
