// Where each column takes only a few values, as with spins or the points of a grid, no one column narrows a row's
// candidates. All of them together do.
import type { Work } from "../input/byte-reader.ts";
import type { UnorderedRow } from "./unordered-row.ts";

export type Cluster = [base: UnorderedRow[], tst: UnorderedRow[]];

/** Cuts wherever the numbers of a column leave a gap that no tolerance reaches across. */
function cutAtGaps(cluster: Cluster, column: number, parts: Cluster[]): void {
  const numberOf = (row?: UnorderedRow): number => row?.spans[column] ?? Number.POSITIVE_INFINITY;
  const byValue = (a: UnorderedRow, b: UnorderedRow): number =>
    (a.spans[column] ?? 0) - (b.spans[column] ?? 0);
  const [base, tst] = [cluster[0].toSorted(byValue), cluster[1].toSorted(byValue)];
  let part: Cluster | undefined;
  let reached = Number.NEGATIVE_INFINITY;
  for (let i = 0, j = 0; i < base.length || j < tst.length; ) {
    const side = numberOf(base[i]) <= numberOf(tst[j]) ? 0 : 1;
    const row = (side === 0 ? base[i++] : tst[j++]) as UnorderedRow;
    if (!part || numberOf(row) > reached) {
      part = [[], []];
      parts.push(part);
    }
    part[side].push(row);
    reached = Math.max(reached, numberOf(row) + (row.spans[column + 1] as number));
  }
}

/** Parts rows of one shape so that any two that agree stay together. Rows that can have no partner are left out. */
export function* clustersOf(whole: Cluster): Work<Cluster[]> {
  const pairs: Cluster[] = [];
  let larger = [whole];
  for (let column = 0; column < (whole[0][0]?.spans.length ?? 0) && larger.length > 0; column += 2) {
    const parts: Cluster[] = [];
    for (const cluster of larger) cutAtGaps(cluster, column, parts);
    larger = [];
    for (const part of parts) {
      const pairings = part[0].length * part[1].length;
      if (pairings > 0) (pairings === 1 ? pairs : larger).push(part);
    }
    yield;
  }
  return pairs.concat(larger);
}
