import { type CompareOptions, compare, type Source, summarizeComparison } from "../compare/index.ts";
import { DEFAULT_TOLERANCE } from "../compare/numbers/judge.ts";
import { type CompareSettings, compareShape } from "../compare/settings.ts";
import type { Case, Scenario } from "../project/case.ts";
import type { Settings } from "../project/config/settings.ts";
import { declarationOf } from "../project/outputs.ts";
import type { Baselines } from "../store/baselines/baselines.ts";
import type { Part } from "../store/baselines/read.ts";
import type { OutputResult } from "../store/results/result.ts";
import { type Content, hashOf } from "../support/content.ts";
import { CaseError, causeOf, InputError } from "../support/errors.ts";
import { contentOf } from "./accept/minimal.ts";
import type { ExternalCompare } from "./external-compare.ts";
import { rulesOfValues, valuesFor } from "./extract/values.ts";

/** An output that is ready to compare. */
export interface Candidate {
  name: string;
  /** Where it lies now, and where reports will find it. */
  content: Content;
  file: string;
  options: CompareOptions;
  /** The text to store where the baseline is raw. */
  whole?: Content;
  /** Judges in place of our comparator. */
  external?: ExternalCompare;
}

/** `own` is what a record brought with it. */
export function optionsOf(testCase: Case, output: string, own?: CompareSettings): CompareOptions {
  return compareOptions(output, testCase.settings, own ?? declarationOf(output, testCase));
}

/** The comparator's settings for one output: the case's, with the output's own on top. */
export function compareOptions(name: string, settings: Settings, own: CompareSettings = {}): CompareOptions {
  const keys = Object.keys(compareShape) as (keyof CompareSettings)[];
  const nearest = Object.fromEntries(keys.map((key) => [key, own[key] ?? settings[key]]));
  const values = rulesOfValues(
    valuesFor(name, settings.values),
    own.tolerance ?? settings.tolerance ?? DEFAULT_TOLERANCE,
  );
  return { ...nearest, rules: [...values, ...settings.rules, ...(own.rules ?? [])], outputName: name };
}

/** Holds a case's outputs against its baselines. A baseline that has no output any more is `vanished`. */
export async function compareOutputs(
  scenario: Scenario,
  caseName: string,
  candidates: Candidate[],
  baselines: Baselines,
): Promise<OutputResult[]> {
  try {
    const parts = await baselines.of(scenario, caseName);
    const results: OutputResult[] = [];
    for (const candidate of candidates) {
      results.push(await compareOutput(candidate, parts.get(candidate.name)));
      parts.delete(candidate.name);
    }
    for (const [name, part] of parts) results.push({ name, state: "vanished", base: await baseOf(part) });
    return results;
  } catch (error) {
    // One unreadable baseline or output is no reason to stop the others.
    throw error instanceof InputError ? new CaseError(error.message) : error;
  }
}

async function compareOutput(candidate: Candidate, part?: Part): Promise<OutputResult> {
  const { name, content, file, options, whole, external } = candidate;

  const wholeHash = whole === undefined ? undefined : await hashOf(whole);
  const tst = { file, hash: await hashOf(content), wholeHash };
  if (!part) return { name, state: "new", tst };
  const base = await baseOf(part);
  if (external) {
    const { same, report } = await external(part.content ?? EMPTY, content);
    return { name, state: same ? "same" : "diff", tst, base, report };
  }
  const comparison = await compare(sourceOf(part), { ...content, name: file }, options);
  return { name, state: comparison.same ? "same" : "diff", tst, base, comparison };
}

const EMPTY: Content = { bytes: Buffer.alloc(0) };

export function sourceOf({ content = EMPTY, file, line, filtered }: Part): Source {
  const name = filtered ? `${file} (filtered)` : file;
  return { ...("path" in content ? { path: content.path } : content), name, firstLine: line };
}

export async function baseOf({ content = EMPTY, file, line }: Part): Promise<Required<OutputResult>["base"]> {
  try {
    return { file, line, hash: await hashOf(content) };
  } catch (error) {
    throw new InputError(`cannot read it: ${causeOf(error)}`, { file });
  }
}

/** The verdict that compared outputs give, and why. */
export function verdictOfOutputs(outputs: OutputResult[]): {
  verdict: "pass" | "diff" | "new";
  message?: string;
} {
  const label = (name: string) => (outputs.length > 1 ? `${name}: ` : "");
  const differing = outputs.find(({ state }) => state === "diff" || state === "vanished");
  if (differing) {
    const { name, comparison, report } = differing;
    const summary = comparison ? summarizeComparison(comparison) : report?.[0];
    const message = summary === undefined ? vanishedMessage(name) : label(name) + summary;
    return { verdict: "diff", message };
  }
  const fresh = outputs.find(({ state }) => state === "new");
  return fresh ? { verdict: "new", message: `${label(fresh.name)}no baseline yet` } : { verdict: "pass" };
}

export function vanishedMessage(name: string): string {
  return `${name} has a baseline, and is no longer produced`;
}
