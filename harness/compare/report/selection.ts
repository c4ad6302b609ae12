// Which of a comparison's differences a short report must not leave out.
import { UNBOUNDED } from "../numbers/judge.ts";
import type { Comparison, Difference, ValuePair } from "../types.ts";

type Listed = Pick<Comparison, "differences" | "notable" | "worst" | "worstMeasured">;

export const allListed = ({ differences, notable = [] }: Listed): Difference[] => [
  ...differences,
  ...notable,
];

export function listedValues(comparison: Listed): ValuePair[] {
  const values = allListed(comparison).flatMap(({ values }) => values);
  return [...values, comparison.worst, comparison.worstMeasured].filter((value) => value !== undefined);
}

/** It fails, and a wider tolerance could cover it. */
export const isMeasured = ({ agree, share }: Pick<ValuePair, "agree" | "share">): boolean =>
  !agree && share < UNBOUNDED;

/** The worst failing value that a wider tolerance could cover. A result of an earlier release has only its list. */
export function worstMeasuredIn(comparison: Listed): ValuePair | undefined {
  const { worst } = comparison;
  if (worst && isMeasured(worst)) return worst;
  const worstListed = () =>
    listedValues(comparison)
      .filter(isMeasured)
      .sort((a, b) => b.share - a.share)[0];
  return comparison.worstMeasured ?? worstListed();
}

/** More than numbers has changed in it. An array's variable has a note in any case. */
export function changesText({ kind, note, variable, values }: Difference): boolean {
  return kind === "changed" && note !== undefined && (variable === undefined || values.length === 0);
}

export function isSameValue(a: ValuePair, b?: ValuePair): boolean {
  return (["baseLine", "tstLine", "field", "path", "base", "tst"] as const).every(
    (key) => a[key] === b?.[key],
  );
}

const holdsValue = ({ values }: Pick<Difference, "values">, wanted?: ValuePair): boolean =>
  values.some((value) => isSameValue(value, wanted));

function kindsOf(difference: Difference): string[] {
  if (difference.kind !== "changed") return [difference.kind];
  const kinds = difference.values.map(({ strict }) => strict ?? "number");
  return changesText(difference) ? ["text", ...kinds] : kinds;
}

/** The comparison with only so many first differences. Those of the rest that matter become `notable`. */
export function withFirstDifferences(comparison: Comparison, most: number): Comparison {
  const differences = comparison.differences.slice(0, most);
  const seen = new Set(differences.flatMap(kindsOf));
  const worst = [comparison.worst, worstMeasuredIn(comparison)];
  const notable = allListed(comparison)
    .slice(differences.length)
    .filter((difference) => {
      const known = seen.size;
      for (const kind of kindsOf(difference)) seen.add(kind);
      return seen.size > known || worst.some((value) => holdsValue(difference, value));
    });
  return { ...comparison, differences, notable };
}

/** The differences to print. What no tolerance could cover goes first, if it would otherwise be lost among the numbers. */
export function differencesToShow({ differences, notable = [] }: Listed): Difference[] {
  if (differences.length === 0) return [];
  const isNumeric = (difference: Difference) => kindsOf(difference).every((kind) => kind === "number");
  return [...notable.filter((each) => !isNumeric(each)), ...differences, ...notable.filter(isNumeric)];
}
