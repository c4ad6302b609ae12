// A failure that the project has recorded counts as `xfail`, for as long as it stays the same.

import type { Project } from "../../project/config/project.ts";
import { type KnownFailures, knownFailuresPath, readKnownFailures } from "../../store/known-failures.ts";
import { type CaseResult, STOPPED_BY_BAIL } from "../../store/results/result.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import { isFile } from "../../support/files.ts";
import { changeBetween, signatureOf } from "./signature.ts";

export function knownFailuresOf(project: Project, variant?: string): KnownFailures {
  const path = [variant, undefined].map((name) => knownFailuresPath(project, name)).find(isFile);
  return path === undefined ? new Map() : readKnownFailures(path, project);
}

/** The result as it would be if no failure were known. */
export function unexcused({ actual, ...result }: CaseResult): CaseResult {
  return actual ? { ...result, verdict: actual.verdict, message: actual.message } : result;
}

/** The case did not get its turn, so the result says nothing of it. */
export function wasCutShort({ verdict, stoppedBy, message }: CaseResult): boolean {
  return verdict === "skip" || stoppedBy === "interrupt" || message?.startsWith(STOPPED_BY_BAIL) === true;
}

export function withKnownFailure(given: CaseResult, failures: KnownFailures, { root }: Project): CaseResult {
  const result = unexcused(given);
  const known = failures.get(result.id);
  const { verdict, message } = result;
  if (!known || wasCutShort(result)) return result;
  const marked = { ...result, actual: { verdict, message } };
  if (verdict === "pass" || verdict === "flaky") {
    const advice = '"accept --known-failures" takes it off the list';
    return { ...marked, verdict: "xpass", message: `passed, but is a known failure; ${advice}` };
  }
  if (!VERDICTS[verdict].fails) return result;
  const change = changeBetween(known, signatureOf(result, root));
  if (change) return { ...marked, message: `${message}; ${change}` };
  const reason = known.reason === undefined ? "" : ` (${known.reason})`;
  return { ...marked, verdict: "xfail", message: `known ${verdict}${reason}: ${message}` };
}
