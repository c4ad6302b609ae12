// The cases that run no engine, and judge the order of convergence of others.

import { judgeConvergence } from "../../judge/between/convergence.ts";
import { obstacleIn } from "../../judge/between/other-case.ts";
import type { JudgeContext, Judgement } from "../../judge/judge.ts";
import { type Case, type ConvergenceCheck, casesReadBy } from "../../project/case.ts";
import { currentFingerprint } from "../../project/fingerprint.ts";
import { skipReason } from "../../run/requirements.ts";
import type { Session } from "../../run/session.ts";
import { type CaseResult, resultOf } from "../../store/results/result.ts";
import { withBasis } from "./basis.ts";

export async function convergenceJudgement(
  testCase: Case,
  check: ConvergenceCheck,
  session: Omit<Session, "runId"> & JudgeContext,
): Promise<Judgement> {
  const results = [await judgeConvergence(testCase, check, session)];
  return withBasis({ results, files: new Map() }, await currentFingerprint(testCase), session);
}

/** It needs no earlier result of its own: the stored outputs of its levels will do, if one run gave them all. */
export async function recheckConvergence(
  testCase: Case,
  check: ConvergenceCheck,
  session: Session,
): Promise<CaseResult[]> {
  const { results: store, workspace } = session;
  const levels = casesReadBy(testCase).flatMap((level) => store.read(level));
  const skip = skipReason(testCase, session);
  if (skip && (testCase.settings.skip || levels.length === 0)) return [resultOf(testCase, "skip", skip)];
  const obstacle = obstacleIn(levels);
  if (obstacle) return [resultOf(testCase, obstacle.verdict, obstacle.message)];
  const { results, files } = await convergenceJudgement(testCase, check, {
    ...session,
    runId: levels[0]?.runId,
  });
  store.save(testCase, results, files, workspace.tempPath());
  return results;
}
