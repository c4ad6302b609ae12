import { applyExpectedFailure } from "../../judge/expected-failures.ts";
import type { Case } from "../../project/case.ts";
import { isAtOrBelow, sectionKey, selects } from "../../project/section-filter.ts";
import type { CaseResult } from "../../store/results/result.ts";
import type { Marks } from "./api/context.ts";
import type { SectionNode } from "./tracker.ts";

export interface Leaf {
  node: SectionNode;
  result: CaseResult;
  /** It failed for having checked nothing, which no mark excuses. */
  checkedNothing?: boolean;
}

/** Applies the nearest mark to each leaf. As in Catch2, `xfail` is met when any leaf below the mark fails. */
export function applyExpectedFailures(testCase: Case, leaves: Leaf[]): CaseResult[] {
  const marksOf = (node: SectionNode): Marks => (node.parent ? node.marks : testCase.settings);
  return leaves.map(({ node, result, checkedNothing }) => {
    let marked = node;
    while (marked.parent && !marked.marks.xfail && !marked.marks.mayfail) marked = marked.parent;
    const { xfail, mayfail } = marksOf(marked);
    if (!(xfail || mayfail) || checkedNothing) return result;
    const below = leaves.filter((leaf) => isAtOrBelow(sectionKey(leaf.node.path), sectionKey(marked.path)));
    const mayBeMet =
      !selects(testCase.sections, marked.path) || below.some((leaf) => leaf.result.verdict !== "pass");
    return applyExpectedFailure(result, mayBeMet ? { mayfail: xfail || mayfail } : { xfail, mayfail });
  });
}
