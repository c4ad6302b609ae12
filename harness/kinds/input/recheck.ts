import { existsSync } from "node:fs";
import { obstacleIn } from "../../judge/between/other-case.ts";
import type { Execution, RawOutput } from "../../judge/execution.ts";
import type { JudgeContext, Judgement } from "../../judge/judge.ts";
import { judgeExecution } from "../../judge/judge.ts";
import { type Case, casesReadBy } from "../../project/case.ts";
import { currentFingerprint } from "../../project/fingerprint.ts";
import { bringsFiles, outputsNamedBy } from "../../project/named-outputs.ts";
import { isStream } from "../../project/outputs.ts";
import { skipReason } from "../../run/requirements.ts";
import type { Session } from "../../run/session.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { resultOf } from "../../store/results/result.ts";
import type { ResultStore, StoredRun } from "../../store/results/store.ts";
import { ownerOf } from "../../store/results/store.ts";
import type { Content } from "../../support/content.ts";
import { copyOf } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { withBasis } from "./basis.ts";

/** Judges the raw outputs that the last run stored. */
export async function recheckOutputs(testCase: Case, session: Session & JudgeContext): Promise<CaseResult[]> {
  const { results: store, workspace } = session;
  const [last] = store.read(testCase);
  const run = store.runOf(testCase);
  const skip = skipReason(testCase, session);
  if (skip && (testCase.settings.skip || !run)) return [resultOf(testCase, "skip", skip)];
  const obstacle = obstacleIn(casesReadBy(testCase).flatMap((partner) => store.read(partner)));
  if (obstacle) return [resultOf(testCase, obstacle.verdict, obstacle.message)];
  if (!last?.basis || !run) throw new CaseError("it has no stored output; run it");
  const fingerprint = await currentFingerprint(testCase);
  if (fingerprint.inputs !== last.basis.inputs)
    throw new CaseError("what the engine is given has changed; run it again");

  const judgement = withBasis(
    await judgeExecution(testCase, restore(testCase, run, session), { ...session, runId: last.runId }),
    fingerprint,
    { ...session, options: { ...session.options, seed: last.seed } },
  );
  // The last verdict stands, as it does for the cases that the interrupt kept from starting.
  if (session.interrupt.aborted && judgement.results.some(({ verdict }) => verdict === "notrun"))
    return judgement.results;
  for (const result of judgement.results) result.earlier = last.earlier;
  keepFolder(testCase, last, judgement, store);
  store.save(testCase, judgement.results, judgement.files, workspace.tempPath(), judgement.run);
  return judgement.results;
}

/** The run as it was stored. It uses copies of the files, which another run may replace at any time. */
function restore(testCase: Case, run: StoredRun, { results: store, workspace }: Session): Execution {
  const take = (ending: string, output?: string): Content => {
    const path = store.pathOf(ownerOf(testCase), ending, output);
    if (ending === "stderr" && !existsSync(path)) return { bytes: Buffer.alloc(0) };
    return copyOf({ path }, workspace.tempPath());
  };
  const streams = { stdout: take("stdout"), stderr: take("stderr") };
  const wanted = "code" in run.ending ? testCase.outputs.map(({ name }) => name).filter(isStream) : [];
  const names = new Set([...run.raw.filter((name) => !isStream(name) || wanted.includes(name)), ...wanted]);
  const raw = [...names].map((name) => ({
    name,
    content: isStream(name) ? streams[name] : take("raw", name),
  }));
  if (run.missing.length === 0) checkHasNamed(testCase, raw, run.folders.workdir);
  return { ...run, streams, raw, stored: true };
}

/** A run under other settings, or of release 0.1.0, may have kept an index without the files that it names. */
function checkHasNamed(testCase: Case, raw: RawOutput[], workdir?: string): void {
  const kept = new Set(raw.map(({ name }) => name));
  for (const { name, content } of raw) {
    if (!bringsFiles(testCase, name) || !("path" in content)) continue;
    const lacking = outputsNamedBy(name, content.path, workdir).find((named) => !kept.has(named));
    if (lacking)
      throw new CaseError(`its last run did not keep ${lacking}, which ${name} names; run it again`);
  }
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
