import { isAtOrBelow } from "../project/section-filter.ts";
import type { CaseResult } from "../store/results/result.ts";
import { plural } from "../support/text.ts";

/**
 * The results of a case's last attempt, given what failed in those before it. A pass in the place of a failure is
 * `flaky`. A skip there shows nothing, so the case still fails.
 */
export function afterRetries(last: CaseResult[], failures: CaseResult[], retries: number): CaseResult[] {
  const hasOwnResult = ({ id }: CaseResult) => last.some((result) => result.id === id);
  // One attempt may give a result for a whole test, and the next for each of its sections.
  const moved = failures.filter((failure) => !hasOwnResult(failure));
  return last.map((result) => {
    const before =
      failures.find(({ id }) => id === result.id) ??
      moved.find(({ id }) => isAtOrBelow(id, result.id) || isAtOrBelow(result.id, id));
    if (!before) return result;
    const was = `was ${before.verdict}: ${before.message}`;
    if (result.verdict === "pass")
      return {
        ...result,
        verdict: "flaky",
        message: `passed after ${plural(retries, "retry", "retries")}; ${was}`,
      };
    if (result.verdict === "skip" && !passesWithin(before, last))
      return { ...result, verdict: "fail", message: `skipped on a retry; ${was}` };
    return result;
  });
}

const passesWithin = (failure: CaseResult, results: CaseResult[]) =>
  results.some(({ id, verdict }) => verdict === "pass" && isAtOrBelow(id, failure.id));
