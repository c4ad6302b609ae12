// To agree with another build says nothing of the baseline, so such a result must not close an earlier failure.

import type { CaseResult } from "./result.ts";
import { VERDICTS } from "./verdicts.ts";

const isAgainstOtherBuild = ({ basis }: CaseResult) => basis?.mode === "against";

/** Whether `--rerun-failed` takes the case of this stored result. */
export function needsRerun(result: CaseResult): boolean {
  return VERDICTS[result.verdict].fails || failedPlainRun(result);
}

/** The results to store in the place of `old`, with the failures that they leave open. */
export function withOpenFailures(results: CaseResult[], old: CaseResult[]): CaseResult[] {
  const failed = old.filter(failedPlainRun);
  // A scenario that broke before its sections has one result for them all.
  const hadFailed = (result: CaseResult) => failed.some(({ id }) => `${result.id}/`.startsWith(`${id}/`));
  return results.map((result) =>
    isAgainstOtherBuild(result) && hadFailed(result) ? { ...result, failedPlainRun: true } : result,
  );
}

function failedPlainRun(result: CaseResult): boolean {
  return isAgainstOtherBuild(result) ? result.failedPlainRun === true : VERDICTS[result.verdict].fails;
}
