import { existsSync, writeFileSync } from "node:fs";
import { type Judgement, judgeExecution } from "../judge/judge.ts";
import type { Execution } from "../kinds/input/execute.ts";
import type { Case } from "../project/case.ts";
import { declaredFiles } from "../project/declared-files.ts";
import { hashesOf } from "../project/fingerprint.ts";
import { readInputFile } from "../project/input-file.ts";
import { declaredOutputs, isStream } from "../project/outputs.ts";
import { type CaseResult, resultOf } from "../store/results/result.ts";
import { ownerOf, ResultStore, type StoredRun } from "../store/results/store.ts";
import type { Content } from "../support/content.ts";
import { copyOf } from "../support/content.ts";
import { CaseError, InputError } from "../support/errors.ts";
import { linkOrCopy } from "../support/files.ts";
import type { SessionOptions } from "./context.ts";
import type { Reporter, RunSummary } from "./events.ts";
import { skipReason } from "./requirements.ts";
import { faultOf, withBasis } from "./run-case.ts";
import type { Selected } from "./select/open.ts";
import { inSession, type Session } from "./session.ts";

/** Judges the stored outputs again under today's filters, tolerances and baselines. No engine runs. */
export async function recheck(
  selected: Selected,
  options: SessionOptions,
  report: Reporter,
  flags: string[],
): Promise<RunSummary> {
  const { cases, project } = selected;
  const store = options.results ?? new ResultStore(project);
  if (!cases.some((testCase) => store.read(testCase).length > 0)) {
    throw new InputError('the selected cases have no results; "basecheck run" makes them');
  }
  return inSession({ selected, cases, options, report, flags }, async (session) => {
    const judged = new Map<Case, CaseResult[]>();
    for (const testCase of cases) {
      const results = await recheckCase(testCase, session).catch((error: unknown) => [
        resultOf(testCase, "notrun", faultOf(error)),
      ]);
      judged.set(testCase, results);
      for (const result of results) session.emit({ type: "caseEnd", result });
    }
    return { judged, faults: [], warnings: [] };
  });
}

async function recheckCase(testCase: Case, session: Session): Promise<CaseResult[]> {
  const { results: store, workspace, project, interrupt } = session;
  if (interrupt.aborted) throw new CaseError("the run was interrupted");
  if (testCase.scenario.isCode)
    return (await import("../kinds/code/recheck.ts")).recheckCode(testCase, session);
  const before = store.read(testCase);
  const [last] = before;
  const run = store.runOf(testCase);
  const skip = skipReason(testCase, session);
  if (skip && (testCase.settings.skip || !run)) return [resultOf(testCase, "skip", skip)];
  if (!last?.basis || !run) throw new CaseError("it has no stored output; run it");
  const hashes = await hashesOf(
    testCase,
    readInputFile(testCase.scenario).bytes,
    declaredFiles(testCase, project),
  );
  if (hashes.inputs !== last.basis.inputs)
    throw new CaseError("what the engine is given has changed; run it again");

  const judgement = withBasis(
    await judgeExecution(testCase, restore(testCase, run, session), session),
    hashes,
    session,
  );
  keepFolder(testCase, last, judgement, store);
  store.save(testCase, judgement.results, judgement.files, workspace.tempPath(), judgement.execution);
  return judgement.results;
}

/** Works on second names of the stored files, which another run may replace at any time. */
function restore(testCase: Case, run: StoredRun, { results: store, workspace }: Session): Execution {
  const take = (ending: string, output?: string): Content => {
    const path = store.pathOf(ownerOf(testCase), ending, output);
    if (ending === "stderr" && !existsSync(path)) return { bytes: Buffer.alloc(0) };
    return copyOf({ path }, workspace.tempPath());
  };
  const streams = { stdout: take("stdout"), stderr: take("stderr") };
  const wanted =
    "code" in run.ending
      ? declaredOutputs(testCase)
          .map(({ name }) => name)
          .filter(isStream)
      : [];
  const names = new Set([...run.raw.filter((name) => !isStream(name) || wanted.includes(name)), ...wanted]);
  const raw = [...names].map((name) => ({
    name,
    content: isStream(name) ? streams[name] : take("raw", name),
  }));
  return { ...run, streams, raw };
}

function keepFolder(
  testCase: Case,
  { folder }: CaseResult,
  { results, files }: Judgement,
  store: ResultStore,
): void {
  const path = store.pathOf(ownerOf(testCase), "work");
  if (!folder || !existsSync(path) || results.every(({ verdict }) => verdict === "pass")) return;
  files.set(path, { path });
  for (const result of results) result.folder = folder;
}
