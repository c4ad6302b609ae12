import type { CompareJob } from "../compare/formats/format.ts";
import { DEFAULT_TOLERANCE } from "../compare/numbers/judge.ts";
import type { Rule } from "../compare/settings.ts";
import { COMPARE_KEYS, type CompareSettings } from "../compare/settings.ts";
import { isXmlOrYamlName, mayName } from "../compare/trees/names.ts";
import type { CompareOptions } from "../compare/types.ts";
import type { Content } from "../support/content.ts";
import { globMatcher } from "../support/glob-matcher.ts";
import { sharedLength } from "../support/text.ts";
import { escapeRegex, wildcard } from "../support/wildcard.ts";
import type { Case, PathPattern, RunSettings } from "./case.ts";
import type { Filter } from "./config/filters.ts";
import type { NamedValue } from "./config/values.ts";

/** Marks the place of `{output}` in a baseline's path. No real path holds it. */
export const OUTPUT_NAME = "\0";

/** How an output gets from what the engine wrote to a verdict. */
export interface OutputHandling {
  convert?: string[];
  filters: Filter[];
  values: NamedValue[];
  compare: CompareSettings;
  compareWith?: string[];
  diffExitCodes?: number[];
  /** The baseline holds the output as the engine gave it, so both sides are converted and filtered. */
  keepsRaw?: boolean;
}

/** An entry of a case's `outputs`: a stream, a file, or a folder or glob that stands for many. */
export interface DeclaredOutput extends PathPattern, OutputHandling {
  /** The whole path of a baseline at a place of the user's choosing. When unset, it is in the scenario's file. */
  baseline?: string;
  /** Why a `*` in that path stands for no one file. The case can then be neither judged nor accepted. */
  baselineFault?: { message: string; isAbsent: boolean };
  /** It is compared only if it has a baseline. */
  ifBaseline?: boolean;
  /** The name with its placeholders, which is the same in cases whose files are named apart. */
  template: string;
}

/** All that judging needs to know of one output. It does not refer to the case. */
export interface OutputSpec {
  name: string;
  convert?: OutputCommand;
  filters: Filter[];
  values: NamedValue[];
  options: CompareOptions & Pick<CompareJob["settings"], "lacksLines">;
  /** The case's, in seconds. It also limits how long a regex may take. */
  timeout: number;
  /** The settings call what the engine wrote text, whatever bytes it holds. */
  isText?: boolean;
  /** Judges in place of our comparator. */
  compareWith?: OutputCommand;
  /** The exit codes by which that command says "differs". When unset, all but 0 do. */
  diffExitCodes?: number[];
  /** What that command finds beside the two files. */
  caseFiles?: CaseFiles;
  keepsRaw?: boolean;
}

/** The baselines and the outputs of one case, by name. */
export interface CaseFiles {
  base: Map<string, Content>;
  tst: Map<string, Content>;
  /** The folder in which the engine ran, while it is there. */
  workdir?: string;
  /** A folder that has copies of them all already. */
  copies?: string;
}

export interface OutputCommand {
  command: string[];
  params: Record<string, string>;
  settings: Pick<RunSettings, "env" | "timeout" | "maxOutput">;
}

export const isStream = (name: string): name is "stdout" | "stderr" => name === "stdout" || name === "stderr";

/** The entry that an output falls under: its own, or else that of the index that brings it. */
export function declarationOf(testCase: Case, name: string): DeclaredOutput | undefined {
  return listedEntry(testCase, name) ?? bringingEntry(testCase, name);
}

export const isListed = (testCase: Case, name: string): boolean => listedEntry(testCase, name) !== undefined;

/** Whether an output of this name can only be one that an index names. */
export const isBrought = (testCase: Case, name: string): boolean =>
  bringingEntry(testCase, name) !== undefined && !isListed(testCase, name);

/** The entry of the output's own name, or else the last folder or glob that covers it. */
function listedEntry({ outputs }: Case, name: string): DeclaredOutput | undefined {
  const covers = (output: DeclaredOutput) =>
    output.name === "." || name.startsWith(`${output.name}/`) || globMatcher(output.glob)(name);
  return (
    outputs.findLast((output) => output.name === name) ??
    (isStream(name) ? undefined : outputs.findLast(covers))
  );
}

/** Of the indexes that can name such a file, the one whose name starts most like it. A run checks that guess. */
function bringingEntry({ outputs }: Case, name: string): DeclaredOutput | undefined {
  const indexes = outputs.filter((output) => mayName(output.name, name) && followsNames(output, output.name));
  const likeness = (index: DeclaredOutput) => sharedLength(index.name, name);
  return indexes.toSorted((a, b) => likeness(b) - likeness(a))[0];
}

/** An index stands alone if it is not read as XML, or a command or `values` says what counts of it. */
export function followsNames(
  { compare: { format = "xml" }, convert, compareWith, values }: OutputHandling,
  index: string,
): boolean {
  return format === "xml" && !convert && !compareWith && forOutput(index, values).length === 0;
}

/** What holds for the output of this name. `own` are the settings that a record brought with it. */
export function specOf(testCase: Case, name: string, own?: CompareSettings): OutputSpec {
  const handling: OutputHandling = declarationOf(testCase, name) ?? testCase.outputDefaults;

  const commandOf = (command?: string[]) =>
    command && { command, params: { ...testCase.placeholders, output: name }, settings: testCase.settings };

  const values = forOutput(name, withoutOverridden(handling.values));
  // A file that an index brings is read in its own format.
  const inherited =
    handling.compare.format && isBrought(testCase, name)
      ? { ...handling.compare, format: undefined }
      : handling.compare;
  const compare = own ? withNearer(inherited, own) : inherited;
  const rules = [...values.map((value) => ruleOfValue(value, compare.tolerance)), ...(compare.rules ?? [])];
  const filters = forOutput(name, handling.filters);
  // What `values` makes is plain text, whatever file it came from. So are lines that are picked out of a tree.
  const isTree = !compare.format && isXmlOrYamlName(name);
  const picksLines = isTree && filters.some(({ keep }) => keep !== undefined);
  const lacksLines = isTree && filters.some(({ drop }) => drop !== undefined);
  return {
    name,
    convert: commandOf(handling.convert),
    filters,
    values,
    options: {
      ...compare,
      ...((values.length > 0 || picksLines) && { format: "text" }),
      ...(lacksLines && { lacksLines }),
      ...(filters.length > 0 && { isFiltered: true }),
      rules,
      outputName: name,
    },
    timeout: testCase.settings.timeout,
    isText: compare.format === "text",
    compareWith: commandOf(handling.compareWith),
    diffExitCodes: handling.diffExitCodes,
    keepsRaw: handling.keepsRaw,
  };
}

/** The filters or values that apply to this output: those that name it, and those that name no output. */
export function forOutput<Item extends { output?: string }>(name: string, items: Item[]): Item[] {
  return items.filter(({ output }) => output === undefined || wildcard(output).test(name));
}

/** The nearer setting wins, but rules add up. */
export function withNearer(outer: CompareSettings, nearer: CompareSettings): CompareSettings {
  if (COMPARE_KEYS.every((key) => nearer[key] === undefined)) return outer;
  const merged = Object.fromEntries(COMPARE_KEYS.map((key) => [key, nearer[key] ?? outer[key]]));
  return { ...merged, rules: [...(outer.rules ?? []), ...(nearer.rules ?? [])] };
}

/** Of two values with one name, the nearer wins. */
function withoutOverridden(values: NamedValue[]): NamedValue[] {
  return [...new Map(values.map((value) => [JSON.stringify([value.name, value.output]), value])).values()];
}

/** Each value gets a rule, so that it has its tolerance, and so that one which is never found gets a warning. */
function ruleOfValue({ name, tolerance }: NamedValue, inherited = DEFAULT_TOLERANCE): Rule {
  return { lines: `^${escapeRegex(name)} = `, ...(tolerance ?? inherited) };
}
