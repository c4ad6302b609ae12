import { randomUUID } from "node:crypto";
import { checkIsOutput, nothingComparedFault, summarizeComparison } from "../compare/index.ts";
import type { Case } from "../project/case.ts";
import { type CaseFiles, declarationOf, type OutputSpec } from "../project/outputs.ts";
import type { Baselines } from "../store/baselines/baselines.ts";
import { goldFileOf } from "../store/baselines/gold.ts";
import type { Part } from "../store/baselines/read.ts";
import { worstOutputsFirst } from "../store/results/distance.ts";
import type { Filtered, OutputResult } from "../store/results/result.ts";
import type { Content } from "../support/content.ts";
import { isBlank } from "../support/content.ts";
import { CaseError, InputError } from "../support/errors.ts";
import { remove } from "../support/files.ts";
import { lastingPath } from "../support/temp-folder.ts";
import { baseOf, comparableParts, sourceOf } from "./baselines.ts";
import { contentsOf, withCopies } from "./compare-command.ts";
import { compareInSteps, compareOutput } from "./compare-output.ts";
import { staleMaskIn } from "./extract/old-masks.ts";
import { isWholeLog, WHOLE_LOG } from "./whole-log.ts";
import type { RunStep } from "./workers/step.ts";

/** An output that is ready to compare. */
export interface Candidate {
  spec: OutputSpec;
  content: Content;
  hash: string;
  /** Where reports will find it. */
  file: string;
  /** The text to store where the baseline is raw. */
  whole?: { content: Content; hash: string };
  filtered?: Filtered;
  /** It has its raw baseline's very bytes, and `content` is those. */
  unconverted?: true;
}

/**
 * Compares the outputs of a case, or of its section `name`, with their baselines. A baseline that has no output any
 * more is `vanished`.
 */
export async function judgeOutputs(
  testCase: Case,
  name: string,
  candidates: Candidate[],
  baselines: Pick<Baselines, "of">,
  runStep: RunStep,
  workdir?: string,
): Promise<OutputResult[]> {
  // The texts of large raw baselines, which a long run must not pile up.
  const texts: string[] = [];
  const pathForText = () => {
    const path = lastingPath(randomUUID());
    texts.push(path);
    return path;
  };
  try {
    const stored = await baselines.of(
      testCase,
      name,
      candidates.map(({ spec }) => spec.name),
    );
    await checkUnseenBaselines(stored, candidates);
    const unconverted = new Set(candidates.flatMap((each) => (each.unconverted ? each.spec.name : [])));
    const others = new Map([...stored].filter(([output]) => !unconverted.has(output)));
    const parts = new Map([...stored, ...(await comparableParts(others, testCase, runStep, pathForText))]);
    const results: OutputResult[] = [];
    const judgeAll = async (caseFiles?: CaseFiles) => {
      for (const candidate of candidates) {
        const { spec, content } = candidate;
        const part = parts.get(spec.name);
        const result = await judgeOutput(candidate, part, runStep, caseFiles);
        if (part && result.state === "diff" && (await isWholeLog(testCase, spec, part, content, runStep)))
          result.wholeLog = true;
        if (!part) result.goldFile = missingGoldFile(testCase, spec.name);
        results.push(result);
        parts.delete(spec.name);
      }
    };
    if (candidates.some(({ spec }) => (spec.compareWith && stored.has(spec.name)) || spec.diffExitCodes)) {
      const tst = new Map(candidates.map((each) => [each.spec.name, (each.whole ?? each).content]));
      await withCopies({ base: contentsOf(stored), tst, workdir }, judgeAll);
    } else await judgeAll();
    for (const [output, part] of parts)
      results.push({ name: output, state: "vanished", base: await baseOf(part, runStep) });
    await refuseNothingCompared(candidates, results);
    return results;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // One unreadable baseline or output is no reason to stop the others.
    const hasLog = error.cause instanceof CaseError && error.cause.hasLog;
    throw new CaseError(error.message, { hasLog });
  } finally {
    for (const path of texts) remove(path);
  }
}

/** Where a first baseline would go. A path with a `*` that matches nothing is no such place. */
function missingGoldFile(testCase: Case, output: string): string | undefined {
  const fault = declarationOf(testCase, output)?.baselineFault;
  if (fault) throw new CaseError(fault.message);
  return goldFileOf(testCase, output)?.file;
}

/** Rules may ignore a whole output, such as a log, as long as another has something to compare. */
async function refuseNothingCompared(candidates: Candidate[], results: OutputResult[]): Promise<void> {
  if (!results.some(({ comparison }) => comparison?.nothingCompared)) return;
  if (results.some(({ state }) => state !== "same")) return;
  const faults: string[] = [];
  for (const [at, { spec, content }] of candidates.entries()) {
    const comparison = results[at]?.comparison;
    if (comparison?.nothingCompared)
      faults.push(nothingComparedFault(spec.name, comparison, spec.options.rules));
    else if (!(await isBlank(content))) return;
  }
  throw new InputError(faults.join("; "));
}

/** Our comparator refuses a damaged baseline. This does so for those that it never sees as they are stored. */
async function checkUnseenBaselines(stored: Map<string, Part>, candidates: Candidate[]): Promise<void> {
  const byName = new Map(candidates.map((candidate) => [candidate.spec.name, candidate]));
  for (const [output, part] of stored) {
    const candidate = byName.get(output);
    if (candidate && !part.raw && !candidate.spec.compareWith) continue;
    await checkIsOutput(sourceOf(part), (candidate?.whole ?? candidate)?.content);
  }
}

async function judgeOutput(
  { spec, content, hash, file, whole, filtered, unconverted }: Candidate,
  part: Part | undefined,
  runStep: RunStep,
  caseFiles?: CaseFiles,
): Promise<OutputResult> {
  const { name } = spec;
  const tst = { file, hash, wholeHash: whole?.hash };
  if (!part) {
    // Comparing it with itself shows whether the command can read it, before it becomes a first baseline.
    const twice = caseFiles && { ...caseFiles, base: caseFiles.tst, copies: undefined };
    if (spec.diffExitCodes) await compareOutput({ ...spec, caseFiles: twice }, content, content);
    return { name, state: "new", tst, filtered };
  }
  const base = await baseOf(part, runStep);
  if (unconverted) {
    if (base.hash !== hash) throw new InputError("it changed while it was in use", { file: part.file });
    return { name, state: "same", tst, base, unconverted };
  }
  const counting = { ...spec, caseFiles, options: { ...spec.options, countEqual: true } };
  const { same, ...details } = await compareInSteps(
    counting,
    sourceOf(part),
    { ...content, name: file },
    runStep,
  );
  const staleMask = details.comparison && staleMaskIn(details.comparison, spec);
  return { name, state: same ? "same" : "diff", tst, base, ...details, filtered, staleMask };
}

/** The verdict that compared outputs give, and why. */
export function verdictOfOutputs(outputs: OutputResult[]): {
  verdict: "pass" | "diff" | "new";
  message?: string;
} {
  const label = (name: string) => (outputs.length > 1 ? `${name}: ` : "");
  const differing = worstOutputsFirst(outputs).find(({ state }) => state === "diff" || state === "vanished");
  const fresh = outputs.find(({ state }) => state === "new");
  if (differing) {
    const { name, comparison, report, wholeLog } = differing;
    const summary = comparison ? summarizeComparison(comparison) : report?.[0];
    const change = summary === undefined ? vanishedMessage(name) : label(name) + summary;
    const message = fresh ? `${fresh.name} has no baseline yet; ${change}` : change;
    return { verdict: "diff", message: wholeLog ? `${message}; the baseline ${WHOLE_LOG}` : message };
  }
  if (!fresh) return { verdict: "pass" };
  const where = fresh.goldFile === undefined ? "" : ` at ${fresh.goldFile}`;
  return { verdict: "new", message: `${label(fresh.name)}no baseline yet${where}` };
}

export function vanishedMessage(name: string): string {
  return `${name} has a baseline, and is no longer produced`;
}
