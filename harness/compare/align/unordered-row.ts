import { doubleOf, parseNumber, UNBOUNDED } from "../numbers/judge.ts";
import type { Cell, NumberToken } from "../rows/cells.ts";

/** A row, or an item of an array, that looks for a partner. */
export interface UnorderedRow<Row = unknown> {
  row: Row;
  shape: number;
  key: string | undefined;
  /** For each number its value, and then how far from that one that agrees with it can be. */
  spans: number[];
  /** The indexes in `spans` of the numbers whose signs are disregarded. */
  unsigned: number[] | undefined;
  partner: UnorderedRow<Row> | undefined;
}

/** How far a number that agrees can be. Too much is harmless, as each candidate is then judged in full. */
function reachOf({ value, clause, scale }: NumberToken, size: number): number {
  if (clause.period > 0 || clause.statistics) return Number.POSITIVE_INFINITY;
  const { rel = 0, abs = 0, ulp = 0, single, digits = 0, absOfMax = 0 } = clause.tolerance;
  const share = Math.max(rel, (ulp && ulp + 1) * (single ? 2 ** -22 : 2 ** -51));
  const number = digits ? parseNumber(value) : 0;
  const reach = Math.max(
    share < 0.999 ? (size * share) / (1 - share) : Number.POSITIVE_INFINITY,
    abs,
    typeof number === "number" ? 0 : digits * 10 ** number.exponent,
    absOfMax * (scale?.size ?? size),
    (ulp && ulp + 1) * (single ? 2 ** -148 : 2 ** -1073),
  );
  return 1.001 * reach + size * 1e-15 + 1e-300;
}

export function unorderedRow<Row>(
  row: Row,
  cells: Cell[],
  shape: number,
  key: string | undefined,
): UnorderedRow<Row> {
  const spans: number[] = [];
  let unsigned: number[] | undefined;
  for (const { numbers } of cells) {
    for (const token of numbers) {
      const double = doubleOf(token.value);
      const size = Math.abs(double) < UNBOUNDED ? Math.abs(double) : UNBOUNDED;
      if (token.clause.magnitude) {
        unsigned ??= [];
        unsigned.push(spans.length);
      }
      spans.push(double < 0 ? -size : size, reachOf(token, size));
    }
  }
  // A copy has no spare room, which counts with millions of rows.
  return { row, shape, key, spans: spans.slice(), unsigned, partner: undefined };
}

/** Where any row disregards the sign of a number, all rows of its shape are searched by that number's size. */
export function dropSigns(rows: UnorderedRow[]): void {
  const byShape = new Map<number, Set<number>>();
  for (const { shape, unsigned } of rows) {
    for (const at of unsigned ?? []) byShape.set(shape, (byShape.get(shape) ?? new Set<number>()).add(at));
  }
  for (const { shape, spans } of rows) {
    for (const at of byShape.get(shape) ?? []) spans[at] = Math.abs(spans[at] as number);
  }
}

export function link(base: UnorderedRow, tst: UnorderedRow): void {
  base.partner = tst;
  tst.partner = base;
}

/** Orders rows by their numbers, beginning with one column. */
export function byNumbers(first: number): (a: UnorderedRow, b: UnorderedRow) => number {
  return ({ spans: a }, { spans: b }) => {
    let order = (a[first] ?? 0) - (b[first] ?? 0);
    for (let at = 0; order === 0 && at < a.length; at += 2) order = (a[at] ?? 0) - (b[at] ?? 0);
    return order;
  };
}

const COST_OF_A_SIGN = 1e-3;

function distanceBetween({ spans: a }: UnorderedRow, { spans: b }: UnorderedRow): number {
  let sum = 0;
  for (let at = 0; at < a.length; at += 2) {
    const [x = 0, y = 0] = [a[at], b[at]];
    if (x === y) continue;
    // A flipped sign is a likely change, so it counts for little.
    const [sizeX, sizeY] = [Math.abs(x), Math.abs(y)];
    sum += Math.abs(sizeX - sizeY) / Math.max(sizeX, sizeY) + (x < 0 === y < 0 ? 0 : COST_OF_A_SIGN);
  }
  return sum;
}

const MOST_PAIRS_WEIGHED = 40_000;

/** Pairs the rows that have no partner yet, to show them as changed: the nearest first, or in order of value when many. */
export function pairNearest(base: UnorderedRow[], tst: UnorderedRow[]): void {
  const [loneBase = [], loneTst = []] = [base, tst].map((rows) => rows.filter(({ partner }) => !partner));
  if (loneBase.length * loneTst.length > MOST_PAIRS_WEIGHED) {
    loneTst.sort(byNumbers(0));
    for (const [at, row] of loneBase.sort(byNumbers(0)).slice(0, loneTst.length).entries())
      link(row, loneTst[at] as UnorderedRow);
    return;
  }
  const pairs = loneBase.flatMap((a) => loneTst.map((b) => ({ a, b, distance: distanceBetween(a, b) })));
  for (const { a, b } of pairs.sort((x, y) => x.distance - y.distance))
    if (!a.partner && !b.partner) link(a, b);
}
