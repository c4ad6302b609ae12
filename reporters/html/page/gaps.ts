// Says what is missing between two rows.
import type { OutputView, Plots, ViewRow } from "../../../harness/analyse/view/types.ts";
import { count } from "./words.ts";

/** What lies before the row at `at`, which follows a gap. Nothing where the `added` rows have filled that gap. */
export function describeGap(
  rows: ViewRow[],
  at: number,
  added: Set<ViewRow>,
  plots?: Plots,
): string | undefined {
  const isAdded = (index: number) => added.has(rows[index] as ViewRow);
  // Values that have a path are a list of differences, and no stretch of a file.
  if (rows[at]?.place !== undefined) return isAdded(at) && !isAdded(at - 1) ? "From the plots" : undefined;

  const first = (rows.slice(0, at).findLast(({ tst }) => tst)?.tst?.number ?? 0) + 1;
  const last = (rows.slice(at).find(({ tst }) => tst)?.tst?.number ?? 0) - 1;
  if (last === first - 1 && (isAdded(at) || isAdded(at - 1))) return undefined;
  if (last < first) return "Lines are left out here";
  return describeLines(first, last, plots);
}

/** What follows the last row. */
export function describeEnd(rows: ViewRow[], { lastLine = 0, plots }: OutputView): string | undefined {
  const shown = Math.max(0, ...rows.map(({ tst }) => tst?.number ?? 0));
  return shown > 0 && shown < lastLine ? describeLines(shown + 1, lastLine, plots) : undefined;
}

function describeLines(first: number, last: number, plots?: Plots): string {
  const fails = plots?.errors.some(({ line, share }) => share > 1 && line >= first && line <= last);
  if (first === last) return `Line ${count(first)} is left out${fails ? ", and it differs" : ""}`;
  return `Lines ${count(first)} to ${count(last)} are left out${fails ? ", with differences among them" : ""}`;
}
