import { engineCrashBehind } from "../exec/fatal-code.ts";
import type { Stream } from "../exec/supervise.ts";
import { tailOf } from "../exec/tail.ts";
import type { Workspace } from "../exec/workspace.ts";
import type { Case } from "../project/case.ts";
import type { Fingerprint } from "../project/fingerprint.ts";
import { declarationOf, isStream, specOf } from "../project/outputs.ts";
import type { Baselines } from "../store/baselines/baselines.ts";
import type { ResultBasis } from "../store/results/result.ts";
import { type CaseResult, resultOf } from "../store/results/result.ts";
import type { ResultStore, StoredRun } from "../store/results/store.ts";
import { ownerOf } from "../store/results/store.ts";
import { VERDICTS } from "../store/results/verdicts.ts";
import { type Content, copyOf, sizeOf } from "../support/content.ts";
import { CaseError, InputError } from "../support/errors.ts";
import { baseOf } from "./baselines.ts";
import { isInCheck, withPartners } from "./between/agreement.ts";
import { failedCheck, skippedByEngine, wrongExit } from "./checks.ts";
import type { Execution } from "./execution.ts";
import { storedRun } from "./execution.ts";
import { applyExpectedFailure } from "./expected-failures.ts";
import { prepare, withFoldersMasked } from "./extract/prepare.ts";
import { hashStep } from "./hash-step.ts";
import { exceededLimit, limitsOf } from "./limits.ts";
import { withoutUnaskedOutputs } from "./optional-outputs.ts";
import { type Candidate, judgeOutputs, verdictOfOutputs } from "./outputs.ts";
import type { RunStep } from "./workers/step.ts";
import { type JudgeLimits, JudgingStopped, withinLimits } from "./workers/within-limits.ts";

export interface Judgement {
  results: CaseResult[];
  /** The files to keep: from their place in the result store to where they lie now. */
  files: Map<string, Content>;
  /** The run that was judged, so that it can be judged again. */
  run?: StoredRun;
}

export interface JudgeContext extends JudgeLimits {
  baselines: Baselines;
  results: ResultStore;
  workspace: Workspace;
  /** The run whose outputs are judged, and whether it judges the case with this id too. */
  runId?: string;
  runsCase: (id: string) => boolean;
  /** Do not filter what a failed run printed, so that an error in a filter cannot turn its `fail` into `error`. */
  ignoresFailedOutput?: boolean;
}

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

  const { hasLog, isLeftToOthers, ...outcome }: Outcome =
    "code" in ending ? await judgeExit(testCase, execution, ending, files, context) : ending;
  const exitCode = "code" in ending ? ending.code : undefined;
  const result = applyExpectedFailure(
    {
      ...resultOf(testCase, outcome.verdict),
      ...outcome,
      durationMs,
      ...execution.usage,
      exitCode,
      cached: execution.cached,
      ...(isInCheck(testCase) && { runId: context.runId }),
    },
    isLeftToOthers ? {} : testCase.settings,
  );
  const isExplained = hasLog || ["new", "xpass", "notrun"].includes(result.verdict);
  if (VERDICTS[result.verdict].fails && !isExplained) {
    const file = (name: Stream) => results.shown(results.pathOf(owner, name));
    [result.tail, result.stdoutTail] = usefulStreams(result)
      .map((stream) => ({ stream, text: tailOf(streams[stream]), file: file(stream) }))
      .filter(({ text }) => text !== "");
  }
  return { results: [result], files, run: storedRun(execution) };
}

export interface Outcome extends Partial<CaseResult> {
  verdict: CaseResult["verdict"];
  /** The message shows a log already. */
  hasLog?: boolean;
  /** Only other cases check its outputs, so it is those that `xfail` speaks of. */
  isLeftToOthers?: boolean;
}

/** The streams whose end may explain a failure, the likelier first. */
function usefulStreams({ verdict, outputs }: CaseResult): Stream[] {
  // Many programs print their errors on stdout. For a `diff`, the report of the difference shows stdout already.
  if (verdict !== "diff") return ["stderr", "stdout"];
  return outputs.some(({ name }) => name === "stderr") ? [] : ["stderr"];
}

async function judgeExit(
  testCase: Case,
  whole: Execution,
  exit: { code: number; note?: string },
  files: Map<string, Content>,
  context: JudgeContext,
): Promise<Outcome> {
  const skipped = skippedByEngine(exit.code, testCase.settings, whole.streams);
  if (skipped) return { verdict: "skip", message: skipped };
  const crash = engineCrashBehind(exit.code, testCase.settings.exitCode);
  if (crash) return { verdict: "crash", ...crash };
  const execution = await withoutUnaskedOutputs(testCase, whole, context.baselines.variant);
  const missing = execution.missing.length > 0 && `the engine did not write ${execution.missing.join(", ")}`;
  let failure = wrongExit(exit, testCase.settings) || missing;
  if (failure && context.ignoresFailedOutput) return { verdict: "fail", message: failure };
  const runStep = withinLimits(testCase, context);
  try {
    failure ||= (await failedCheck(testCase.settings, execution.streams, runStep)) ?? false;
    const candidates = await extractOutputs(testCase, execution, files, context, runStep);
    failure ||= exceededLimit(execution.usage, limitsOf(testCase, context.baselines)) ?? false;
    if (failure) return { verdict: "fail", message: failure };
    const outputs = await judgeOutputs(
      testCase,
      testCase.name,
      candidates,
      context.baselines,
      runStep,
      liveFolder(execution),
    );
    const own = { ...verdictOfOutputs(outputs), outputs };
    return isInCheck(testCase)
      ? await withPartners(own, { testCase, candidates, files, context, runStep })
      : own;
  } catch (error) {
    if (error instanceof JudgingStopped) return { ...error.ending, hasLog: true };
    if (!(error instanceof CaseError)) throw error;
    const message = failure ? `${failure}; ${error.message}` : error.message;
    // An engine that fails as it is known to may well print nothing that the filters look for.
    const isExpected = failure && (testCase.settings.xfail || testCase.settings.mayfail);
    return { verdict: isExpected ? "fail" : "error", message, hasLog: error.hasLog };
  }
}

async function extractOutputs(
  testCase: Case,
  execution: Execution,
  files: Map<string, Content>,
  { results, workspace, baselines }: JudgeContext,
  runStep: RunStep,
): Promise<Candidate[]> {
  const { folders } = execution;
  const tempPath = () => workspace.tempPath();
  const candidates: Candidate[] = [];
  const baseHashes = await rawBaselineHashes(testCase, execution, baselines, runStep);
  for (const { name, content: raw } of execution.raw) {
    const spec = specOf(testCase, name);
    const hash = spec.convert && (await runStep(hashStep, { name, content: raw }));
    const prepared =
      hash && hash === baseHashes.get(name)
        ? { content: copyOf(raw, tempPath()), hash, unconverted: true as const }
        : await prepare(spec, raw, folders, tempPath, { runStep });
    const target = results.tstOf(ownerOf(testCase), name, execution.raw.length);
    files.set(target, prepared.content);
    let whole: Candidate["whole"];
    if (spec.keepsRaw) {
      // What a converter reads must stay as it is, byte for byte.
      whole = hash
        ? { content: copyOf(raw, tempPath()), hash }
        : await withFoldersMasked({ name, raw, folders, target: tempPath() }, runStep);
      files.set(results.pathOf(ownerOf(testCase), "whole", name), whole.content);
    }
    candidates.push({ spec, ...prepared, whole, file: results.shown(target) });
  }
  return candidates;
}

/** The hashes of the baselines that would go through `convert`. */
async function rawBaselineHashes(
  testCase: Case,
  { raw }: Execution,
  baselines: Baselines,
  runStep: RunStep,
): Promise<Map<string, string>> {
  const hashes = new Map<string, string>();
  // A comparison with a partner needs the converted text, whatever the baseline holds.
  if (testCase.partners || !testCase.outputs.some(({ convert }) => convert)) return hashes;
  try {
    for (const [name, part] of await baselines.of(
      testCase,
      testCase.name,
      raw.map((output) => output.name),
    )) {
      if (part.raw === "whole" && declarationOf(testCase, name)?.convert)
        hashes.set(name, (await baseOf(part, runStep)).hash);
    }
  } catch (error) {
    // Comparing meets the same fault, and reports it.
    if (!(error instanceof InputError || error instanceof CaseError)) throw error;
  }
  return hashes;
}

/** The folder in which the engine has just run. That of a cached or stored run is gone, or has moved on. */
function liveFolder({ cached, stored, folders }: Execution): string | undefined {
  return cached || stored ? undefined : folders.workdir;
}

/** What a result that is judged now must record. */
export function basisOf(fingerprint: Fingerprint, { mode, variant }: Baselines): ResultBasis {
  return { ...fingerprint, mode, variant };
}
