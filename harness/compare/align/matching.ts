// Agreement within a tolerance is not transitive, so sorting both sides is not enough: the right verdict needs a
// maximum matching. Sorting narrows each row's candidates, a greedy pass pairs most, and augmenting paths the rest.
import { bisect } from "../../support/bisect.ts";
import type { Work } from "../input/byte-reader.ts";
import { type Cluster, clustersOf } from "./clusters.ts";
import { byNumbers, link, type UnorderedRow } from "./unordered-row.ts";

const FIRST_BUDGET = 1e8;
const BUDGET_PER_ROW = 2000;
const COST_OF_JUDGING = 50;
const COST_PER_PAUSE = 1e6;
const SAMPLE_ROWS = 512;
const DISTINCT_ENOUGH = 0.9;
const CLUSTERS_PER_PAUSE = 2048;

/** Gives the test of whether a row of the result agrees with this one of the baseline. */
export type AgreeWith = (base: UnorderedRow) => (tst: UnorderedRow) => boolean;

/** Indexes from which some can be struck, so that a search steps over them at almost no cost. */
class Remaining {
  private readonly links: Int32Array;

  constructor(count: number) {
    this.links = new Int32Array(count + 1).map((_, index) => index);
  }

  strike(index: number): void {
    this.links[index] = index + 1;
  }

  /** The first that remains from `index` on; the count when none does. */
  from(index: number): number {
    const { links } = this;
    let at = index;
    while (links[at] !== at) {
      // Shortens the chain as it goes, so that the next search is quicker.
      const next = links[links[at] as number] as number;
      links[at] = next;
      at = next;
    }
    return at;
  }
}

/** The index in `spans` of the number that tells most rows apart, and the share of the rows that it does. */
function mostDistinctColumn(rows: UnorderedRow[]): { column: number; share: number } {
  const stride = Math.ceil(rows.length / SAMPLE_ROWS);
  const sample = rows.filter((_, at) => at % stride === 0);
  let best = 0;
  let mostSteps = 0;
  for (let at = 0; at < (sample[0]?.spans.length ?? 0) && mostSteps < sample.length; at += 2) {
    const spans = sample.map(({ spans }) => spans.slice(at, at + 2)).sort(([a = 0], [b = 0]) => a - b);
    const steps = spans.filter(
      ([value = 0, reach = 0], row) => value - reach > (spans[row - 1]?.[0] ?? -Infinity),
    );
    if (steps.length > mostSteps) {
      best = at;
      mostSteps = steps.length;
    }
  }
  return { column: best, share: mostSteps / sample.length };
}

function withinReach({ spans: a }: UnorderedRow, { spans: b }: UnorderedRow): boolean {
  for (let at = 0; at < a.length; at += 2) {
    if (Math.abs((a[at] as number) - (b[at] as number)) > (a[at + 1] as number)) return false;
  }
  return true;
}

class Matching {
  spent = 0;
  private readonly column: number;
  readonly tst: UnorderedRow[];
  readonly base: UnorderedRow[];

  constructor(
    base: UnorderedRow[],
    tst: UnorderedRow[],
    private readonly agreeWith: AgreeWith,
  ) {
    this.column = mostDistinctColumn(base).column;
    this.base = base.toSorted(byNumbers(this.column));
    this.tst = tst.toSorted(byNumbers(this.column));
  }

  /** The remaining rows that agree with one, each struck as it is given. */
  *partnersFor(baseRow: UnorderedRow, remaining: Remaining): Generator<UnorderedRow, undefined> {
    const { tst, column } = this;
    const [value = 0, reach = 0] = baseRow.spans.slice(column, column + 2);
    const valueAt = (index: number): number => tst[index]?.spans[column] ?? 0;
    const low = bisect(tst.length, (at) => valueAt(at) < value - reach);
    const agrees = this.agreeWith(baseRow);
    for (
      let at = remaining.from(low);
      at < tst.length && valueAt(at) <= value + reach;
      at = remaining.from(at + 1)
    ) {
      const tstRow = tst[at] as UnorderedRow;
      this.spent++;
      if (!withinReach(baseRow, tstRow)) continue;
      this.spent += COST_OF_JUDGING;
      if (!agrees(tstRow)) continue;
      remaining.strike(at);
      yield tstRow;
    }
  }

  /** Frees a partner for `start`, by giving rows that are already paired other partners that also agree. */
  augment(start: UnorderedRow, unseen: Remaining, budget: number): boolean {
    const reachedFrom = new Map<UnorderedRow, UnorderedRow>();
    const queue = [start];
    for (const baseRow of queue) {
      if (this.spent > budget) break;
      for (const tstRow of this.partnersFor(baseRow, unseen)) {
        reachedFrom.set(tstRow, baseRow);
        if (tstRow.partner) {
          queue.push(tstRow.partner);
          continue;
        }
        for (let free: UnorderedRow | undefined = tstRow; free; ) {
          const previous = reachedFrom.get(free) as UnorderedRow;
          const formerPartner: UnorderedRow | undefined = previous.partner;
          link(previous, free);
          free = formerPartner;
        }
        return true;
      }
    }
    return false;
  }
}

/** Gives as many rows as possible a partner that agrees. All have one shape. False when it ran out of budget. */
export function* matchWithinTolerance(
  base: UnorderedRow[],
  tst: UnorderedRow[],
  agreeWith: AgreeWith,
): Work<boolean> {
  const budget = { left: FIRST_BUDGET + BUDGET_PER_ROW * base.length };
  const whole: Cluster = [base, tst];
  const isCrowded = base.length > SAMPLE_ROWS && mostDistinctColumn(base).share < DISTINCT_ENOUGH;
  const clusters = isCrowded ? yield* clustersOf(whole) : [whole];
  for (const [at, cluster] of clusters.entries()) {
    if (!(yield* matchCluster(cluster, budget, agreeWith))) return false;
    if ((at + 1) % CLUSTERS_PER_PAUSE === 0) yield;
  }
  return true;
}

function* matchCluster([base, tst]: Cluster, budget: { left: number }, agreeWith: AgreeWith): Work<boolean> {
  if (base.length === 1 && tst.length === 1) {
    const [a, b] = [base[0] as UnorderedRow, tst[0] as UnorderedRow];
    if (agreeWith(a)(b)) link(a, b);
    return true;
  }
  const matching = new Matching(base, tst, agreeWith);
  const free = new Remaining(tst.length);
  let pairsMissing = Math.min(base.length, tst.length);
  let paused = 0;
  // The rows that a failed search visited need no second visit until the matching changes.
  let unseen = new Remaining(tst.length);

  for (const greedy of [true, false]) {
    for (const baseRow of matching.base) {
      if (pairsMissing === 0) break;
      if (baseRow.partner) continue;
      if (greedy) {
        const tstRow = matching.partnersFor(baseRow, free).next().value;
        if (tstRow) link(baseRow, tstRow);
      } else if (matching.augment(baseRow, unseen, budget.left)) {
        unseen = new Remaining(tst.length);
        matching.spent += tst.length;
      }
      if (baseRow.partner) pairsMissing--;
      if (matching.spent > budget.left && pairsMissing > 0) return false;
      if (matching.spent - paused < COST_PER_PAUSE) continue;
      paused = matching.spent;
      yield;
    }
  }
  budget.left -= matching.spent;
  return true;
}
