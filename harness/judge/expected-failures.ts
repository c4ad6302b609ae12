import type { Settings } from "../project/config/settings.ts";
import type { CaseResult } from "../store/results/result.ts";

/** Applies `xfail` and `mayfail` to a result. They never excuse a crash, a timeout or an error. */
export function applyExpectedFailure(
  result: CaseResult,
  { xfail, mayfail }: Pick<Settings, "xfail" | "mayfail">,
): CaseResult {
  const expectation = xfail || mayfail;
  const reason = typeof expectation === "string" ? ` (${expectation})` : "";
  if (expectation && (result.verdict === "diff" || result.verdict === "fail")) {
    return { ...result, verdict: "xfail", message: `known to fail${reason}: ${result.message}` };
  }
  if (xfail && result.verdict === "pass") {
    return { ...result, verdict: "xpass", message: `passed, but is marked xfail${reason}; remove the mark` };
  }
  return result;
}
