// Shows a variable to a visitor in bulk. Its values are sorted into groups that are alike in size and in verdict, and
// the pairs with the largest errors stand for each group.
import type { Work } from "../../input/byte-reader.ts";
import { variableSeries } from "../../series/by-variable.ts";
import type { SeriesValue, SeriesVisitor } from "../../series/series.ts";
import { type JudgedVariable, valuePairOf } from "./judge-variable.ts";
import { LargestErrors } from "./leaders.ts";
import type { Slice } from "./pair.ts";

/** What the values of a group have in common, beside their size. The last three have no size. */
const Kind = { Equal: 0, WithinRel: 1, Agreeing: 2, Beyond: 3, Fill: 4, Nonfinite: 5, Lost: 6, Found: 7 };
const KINDS = 8;

class Group extends LargestErrors {
  count = 0;
}

export function* visitVariable(judged: JudgedVariable, visit: SeriesVisitor): Work {
  const { pair, criterion, normShare } = judged;
  const { tolerance, scale } = criterion;
  const leeway = leewayOf(judged);
  const groups = new Groups(judged, [
    tolerance.abs ?? 0,
    ...(visit.splitsAt?.({ tolerance, scale, leeway }) ?? []),
  ]);
  for (const slice of pair.slices()) {
    groups.add(slice);
    yield;
  }
  const series = variableSeries(pair.name);
  const values = groups.all.flatMap((group, id) =>
    (group?.samples ?? []).map((sample, at): SeriesValue => {
      const value = valuePairOf(judged, sample, id % KINDS === Kind.Beyond || undefined);
      // Every unequal value has its part in the norm.
      if (value.absError > 0 && normShare > value.share)
        Object.assign(value, { share: normShare, agree: value.agree && normShare <= 1 });
      return { ...value, series, scale, leeway, count: (at === 0 && group?.count) || 0 };
    }),
  );
  const kind = values.every(({ agree }) => agree) ? "same" : "changed";
  values.sort((a, b) => (a.index ?? 0) - (b.index ?? 0));
  visit(values, { kind, path: pair.name, variable: pair.name });
}

function leewayOf({ criterion, allowedOutliers, norms }: JudgedVariable): number | undefined {
  if (allowedOutliers === 0 && !criterion.takesAll) return undefined;
  const { l2 } = criterion.clause;
  return Math.min(l2 === undefined || !norms ? Infinity : l2 * norms.ofBase, Number.MAX_VALUE);
}

let decades: number[] | undefined;

class Groups {
  /** By band and kind. */
  readonly all: (Group | undefined)[] = [];
  /** Band `i` holds the sizes from `edges[i]` to below `edges[i + 1]`. */
  private readonly edges: Float64Array;
  private band = 0;

  constructor(
    private readonly judged: JudgedVariable,
    splits: number[],
  ) {
    decades ??= Array.from({ length: 632 }, (_, at) => Number(`1e${at - 323}`));
    this.edges = Float64Array.from([
      0,
      Number.MIN_VALUE,
      ...decades,
      ...splits.filter(Number.isFinite),
      Infinity,
    ]);
    this.edges.sort();
  }

  add(slice: Slice): void {
    const { criterion, fills } = this.judged;
    const [base, tst] = slice.doubles();
    for (let at = 0; at < base.length; at++) {
      const x = base[at] as number;
      const y = tst[at] as number;
      const size = Math.max(Math.abs(x), Math.abs(y));
      if (!(size < Infinity)) {
        const kind = Object.is(x, y) ? Kind.Nonfinite : Number.isFinite(x) ? Kind.Lost : Kind.Found;
        this.join(kind, 0, 0, 0, slice, at);
        continue;
      }
      const error = slice.isWide ? slice.wideErrorAt(at) : Math.abs(x - y);
      const first = KINDS * this.bandOf(size);
      if (error === 0) {
        const differs = criterion.clause.exact && !Object.is(x, y);
        this.join(
          first + (differs ? Kind.Beyond : fills.has(x) ? Kind.Fill : Kind.Equal),
          0,
          0,
          0,
          slice,
          at,
        );
        continue;
      }
      const share = criterion.shareOf(x, y, error, slice, at);
      const rel = error / size;
      const kind = share > 1 ? Kind.Beyond : rel <= criterion.rel ? Kind.WithinRel : Kind.Agreeing;
      this.join(first + kind, error, rel, share, slice, at);
    }
  }

  private join(id: number, error: number, rel: number, share: number, slice: Slice, at: number): void {
    const group = this.all[id] ?? this.open(id);
    group.count++;
    group.offer(error, rel, share, slice, at);
  }

  private open(id: number): Group {
    // An array with gaps would be slow to look up.
    while (this.all.length <= id) this.all.push(undefined);
    return (this.all[id] = new Group());
  }

  /** Neighbours are mostly of one size, so the last band is tried first. */
  private bandOf(size: number): number {
    const { edges } = this;
    if (size >= (edges[this.band] as number) && size < (edges[this.band + 1] as number)) return this.band;
    let low = 0;
    let high = edges.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((edges[middle] as number) <= size) low = middle;
      else high = middle;
    }
    return (this.band = low);
  }
}
