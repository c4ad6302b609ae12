import type { Case } from "../../project/case.ts";
import { isAtOrBelow, selects, withSections } from "../../project/section-filter.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";

/** A message for each section that the selection named, and that no run met. */
export function unmatchedSections(judged: Map<Case, CaseResult[]>): string[] {
  const filtered = [...judged].filter(([testCase]) => testCase.sections);
  const ids = filtered.flatMap(([testCase, results]) => {
    // A failure on the way to a section says more than that it was not found.
    if (
      results.some(
        ({ verdict, sections }) => VERDICTS[verdict].fails && !selects(testCase.sections, sections),
      )
    )
      return [];
    return (testCase.sections?.names ?? [])
      .map((name) => withSections(testCase.id, [name]))
      .filter((id) => !results.some((result) => isAtOrBelow(result.id, id) || isAtOrBelow(id, result.id)));
  });
  const patterns = filtered[0]?.[0].sections?.patterns;
  const met = filtered.some(([testCase, results]) =>
    results.some(({ sections }) => selects(testCase.sections, sections)),
  );
  const flags =
    patterns && !met ? [patterns.map((pattern) => `-c ${JSON.stringify(pattern)}`).join(" ")] : [];
  return [...flags, ...ids.map((id) => `"${id}"`)].map((what) => `no section matches ${what}`);
}
