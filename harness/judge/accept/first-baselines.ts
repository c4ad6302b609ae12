import type { Proposal } from "./objections.ts";

/**
 * A case in a check between cases passes without a baseline. This offers it as `new` all the same, if one of `names`
 * is its id, or its scenario's id or file.
 */
export function withFirstBaseline(proposal: Proposal, names: string[]): Proposal {
  const { testCase, result } = proposal;
  const hasNone = result.heldAgainst !== undefined || result.outputs.some(({ state }) => state === "new");
  const isNamed = [result.id, result.scenario, result.file].some((name) => names.includes(name));
  if (result.verdict !== "pass" || !hasNone || !isNamed) return proposal;
  const outputs = result.outputs.map(({ name, tst, filtered }) => ({
    name,
    state: "new" as const,
    tst,
    filtered,
  }));
  return {
    testCase,
    result: { ...result, verdict: "new", message: "no baseline yet", heldAgainst: undefined, outputs },
  };
}
