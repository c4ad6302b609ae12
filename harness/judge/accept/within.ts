import { roundedNumber } from "../../compare/report/figures.ts";
import type { CaseResult, OutputResult } from "../../store/results/result.ts";

const STRICT = {
  integers: "an integer changed",
  nonfinite: "a value is not finite",
  exact: 'a value changed under an "exact" rule',
};

/** Why `--within rel` does not cover a result, if it does not. Only the values that failed count. */
export function whyNotWithin(rel: number, { outputs }: CaseResult): string | undefined {
  for (const output of outputs) {
    const reason = output.state === "same" ? undefined : reasonIn(output, rel);
    if (reason) return outputs.length > 1 ? `${output.name}: ${reason}` : reason;
  }
  return undefined;
}

function reasonIn({ state, comparison }: OutputResult, rel: number): string | undefined {
  if (state === "new") return "it has no baseline yet";
  if (state === "vanished") return "it is no longer produced";
  if (!comparison) return "its own command compared it, which gives no size";
  if (!comparison.onlyNumbers) return "more than numbers changed";
  const { wouldPass, worst, variables } = comparison;
  const norm = variables?.find(({ l2 }) => l2?.agree === false);
  if (norm) return `the L2 error of ${norm.name} is above its limit`;
  if (!wouldPass)
    return worst?.strict
      ? `${STRICT[worst.strict]}: ${worst.base} became ${worst.tst}`
      : "no tolerance covers its change";
  return wouldPass.raisedRel <= rel ? undefined : `it needs --within ${roundedNumber(wouldPass.raisedRel)}`;
}
