import { applyExpectedFailure } from "../../judge/expected-failures.ts";
import type { Case } from "../../project/case.ts";
import { isAtOrBelow, type SectionPath, sectionKey, selects } from "../../project/section-filter.ts";
import type { CaseResult, ResultBasis } from "../../store/results/result.ts";
import type { Marks } from "./api/context.ts";
import type { SectionNode } from "./tracker.ts";

export interface Leaf {
  node: SectionNode;
  result: CaseResult;
  /** It failed for having checked nothing, which no mark excuses. */
  checkedNothing?: boolean;
  /** Where the failure arose: only a mark on or around that section excuses it. The leaf itself when unset. */
  failedIn?: SectionPath;
  engineInputs?: ResultBasis["engineInputs"];
}

/** The nearest marked section at or around `path`, which lies on the way to `leaf`; or else the scenario's body. */
export function markedAround(leaf: SectionNode, path: SectionPath = leaf.path): SectionNode {
  let node = leaf;
  while (node.parent && (node.path.length > path.length || !(node.marks.xfail || node.marks.mayfail)))
    node = node.parent;
  return node;
}

/** Applies the nearest mark to each leaf. As in Catch2, `xfail` is met when any leaf below the mark fails. */
export function applyExpectedFailures(testCase: Case, leaves: Leaf[]): CaseResult[] {
  const marksOf = (node: SectionNode): Marks => (node.parent ? node.marks : testCase.settings);
  return leaves.map(({ node, result, checkedNothing, failedIn }) => {
    const marked = markedAround(node, failedIn);
    const { xfail, mayfail } = marksOf(marked);
    if (!(xfail || mayfail) || checkedNothing) return result;
    const below = leaves.filter((leaf) => isAtOrBelow(sectionKey(leaf.node.path), sectionKey(marked.path)));
    const mayBeMet =
      !selects(testCase.sections, marked.path) || below.some((leaf) => leaf.result.verdict !== "pass");
    return applyExpectedFailure(result, mayBeMet ? { mayfail: xfail || mayfail } : { xfail, mayfail });
  });
}

/** Whether a skip or a known failure below `node` ended its run, so that the rest of `node` was never reached. */
export function wasCutShort(node: SectionNode, leaves: Iterable<Leaf>): boolean {
  return [...leaves].some(
    (leaf) =>
      isAtOrBelow(sectionKey(leaf.node.path), sectionKey(node.path)) &&
      (leaf.result.verdict === "skip" ||
        (leaf.result.verdict === "fail" &&
          markedAround(leaf.node, leaf.failedIn).path.length > node.path.length)),
  );
}
