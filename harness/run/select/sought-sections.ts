import type { Case } from "../../project/case.ts";
import { isAtOrBelow, selects, withSections } from "../../project/section-filter.ts";
import type { CaseResult } from "../../store/results/result.ts";

/** A section that the selection named, in the user's words, and whether a run met it. */
export interface SoughtSection {
  what: string;
  met: boolean;
}

export function soughtSections(judged: Map<Case, CaseResult[]>): SoughtSection[] {
  const filtered = [...judged].filter(([testCase]) => testCase.sections);
  const byId = filtered.flatMap(([testCase, results]) =>
    (testCase.sections?.names ?? []).map((name) => {
      const id = withSections(testCase.id, [name]);
      // A failure on the way to a section says more than that it was not found.
      const met = results.some((result) => isAtOrBelow(result.id, id) || isAtOrBelow(id, result.id));
      return { what: `"${id}"`, met };
    }),
  );
  const patterns = filtered[0]?.[0].sections?.patterns;
  if (!patterns) return byId;
  const met = filtered.some(([testCase, results]) =>
    results.some(({ sections }) => selects(testCase.sections, sections)),
  );
  return [{ what: patterns.map((pattern) => `-c ${JSON.stringify(pattern)}`).join(" "), met }, ...byId];
}

/** A message for each section that no run met. Several shards may have sought the same. */
export function unmatchedAmong(sought: SoughtSection[]): string[] {
  const unmet = new Set(sought.map(({ what }) => what));
  for (const { what, met } of sought) if (met) unmet.delete(what);
  return [...unmet].map((what) => `no section matches ${what}`);
}
