import type { Stream } from "../exec/supervise.ts";
import { tailOf } from "../exec/tail.ts";
import type { Execution } from "../kinds/input/execute.ts";
import type { Case } from "../project/case.ts";
import { declarationOf, isStream, keepsRaw } from "../project/outputs.ts";
import type { RunContext } from "../run/context.ts";
import { type CaseResult, resultOf } from "../store/results/result.ts";
import { ownerOf } from "../store/results/store.ts";
import { VERDICTS } from "../store/results/verdicts.ts";
import { type Content, copyOf, sizeOf } from "../support/content.ts";
import { CaseError } from "../support/errors.ts";
import { failedCheck, wrongExit } from "./checks.ts";
import { applyExpectedFailure } from "./expected-failures.ts";
import { externalCompare } from "./external-compare.ts";
import { extract } from "./extract/extract.ts";
import { FolderMask } from "./extract/folders.ts";
import { prepare } from "./extract/prepare.ts";
import { type Candidate, compareOutputs, optionsOf, verdictOfOutputs } from "./outputs.ts";

export interface Judgement {
  results: CaseResult[];
  /** The files to keep: from their place in the result store to where they lie now. */
  files: Map<string, Content>;
  /** The run that was judged, so that it can be judged again. */
  execution?: Execution;
}

export type JudgeContext = Pick<RunContext, "project" | "baselines" | "results" | "workspace">;

/** Gives a run of the engine its verdict. */
export async function judgeExecution(
  testCase: Case,
  execution: Execution,
  context: JudgeContext,
): Promise<Judgement> {
  const { ending, streams, durationMs } = execution;
  const { results } = context;
  const owner = ownerOf(testCase);
  const files = new Map([[results.pathOf(owner, "stdout"), streams.stdout]]);
  if (sizeOf(streams.stderr) > 0) files.set(results.pathOf(owner, "stderr"), streams.stderr);
  for (const { name, content } of execution.raw) {
    if (!isStream(name)) files.set(results.pathOf(owner, "raw", name), content);
  }

  const { hasLog, ...outcome }: Outcome =
    "code" in ending ? await judgeExit(testCase, execution, ending, files, context) : ending;
  const exitCode = "code" in ending ? ending.code : undefined;
  const result = applyExpectedFailure(
    { ...resultOf(testCase, outcome.verdict), ...outcome, durationMs, exitCode, cached: execution.cached },
    testCase.settings,
  );
  const isExplained = hasLog || ["new", "xpass", "notrun"].includes(result.verdict);
  if (VERDICTS[result.verdict].fails && !isExplained) {
    const stream = usefulStreams(result).find((name) => tailOf(streams[name]) !== "");
    const file = (name: Stream) => results.shown(results.pathOf(owner, name));
    result.tail = stream && { stream, text: tailOf(streams[stream]), file: file(stream) };
  }
  return { results: [result], files, execution };
}

type Outcome = Pick<CaseResult, "verdict" | "message"> & Partial<CaseResult> & { hasLog?: boolean };

/** The streams whose end may explain a failure, the likelier first. */
function usefulStreams({ verdict, outputs }: CaseResult): Stream[] {
  // Many programs print their last words on stdout; after a clean end, the diff shows that better.
  if (verdict !== "diff") return ["stderr", "stdout"];
  return outputs.some(({ name }) => name === "stderr") ? [] : ["stderr"];
}

async function judgeExit(
  testCase: Case,
  execution: Execution,
  exit: { code: number; note?: string },
  files: Map<string, Content>,
  context: JudgeContext,
): Promise<Outcome> {
  const missing = execution.missing.length > 0 && `the engine did not write ${execution.missing.join(", ")}`;
  let failure = wrongExit(exit, testCase.settings) || missing;
  if (failure && testCase.scenario.suite.dialect?.ignoresFailedOutput)
    return { verdict: "fail", message: failure };
  try {
    failure ||= (await failedCheck(testCase.settings, execution.streams)) ?? false;
    const candidates = await extractOutputs(testCase, execution, files, context);
    if (failure) return { verdict: "fail", message: failure };
    const outputs = await compareOutputs(testCase.scenario, testCase.name, candidates, context.baselines);
    return { ...verdictOfOutputs(outputs), outputs };
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    const message = failure ? `${failure}; ${error.message}` : error.message;
    return { verdict: "error", message, hasLog: error.hasLog };
  }
}

async function extractOutputs(
  testCase: Case,
  execution: Execution,
  files: Map<string, Content>,
  { project, results, workspace }: JudgeContext,
): Promise<Candidate[]> {
  const folders = new FolderMask(execution.folders);
  const tempPath = () => workspace.tempPath();
  const candidates: Candidate[] = [];
  for (const { name, content: raw } of execution.raw) {
    const own = declarationOf(name, testCase);
    const content = await prepare(name, raw, { testCase, project, folders, tempPath });
    const target = results.tstOf(ownerOf(testCase), name, execution.raw.length);
    files.set(target, content);
    let whole: Content | undefined;
    if (keepsRaw(own)) {
      // What a converter reads must stay as it is, byte for byte.
      whole = own?.convert
        ? copyOf(raw, tempPath())
        : await extract({ name, raw, filters: [], folders }, tempPath());
      files.set(results.pathOf(ownerOf(testCase), "whole", name), whole);
    }
    const external = externalCompare(name, testCase, project);
    candidates.push({
      name,
      content,
      whole,
      external,
      file: results.shown(target),
      options: optionsOf(testCase, name),
    });
  }
  return candidates;
}
