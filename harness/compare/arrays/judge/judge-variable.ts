// The verdict on one variable of numbers: on each value, and then on the whole by `outliers` and `l2`.
import type { Work } from "../../input/byte-reader.ts";
import { decimalOf } from "../../numbers/decimal.ts";
import { UNBOUNDED } from "../../numbers/judge.ts";
import type { Clause } from "../../rules/rulebook.ts";
import type { ValuePair } from "../../types.ts";
import { Criterion } from "./criterion.ts";
import { Fills } from "./fills.ts";
import { Norms, scaleOf } from "./norms.ts";
import { textOf } from "./number-text.ts";
import type { Sample, VariablePair } from "./pair.ts";
import { Scan } from "./scan.ts";

/** A sum of millions of squares is rounded by less than this, so a norm this near its limit counts as above it. */
const NORM_DOUBT = 1e-9;

export interface JudgedVariable {
  pair: VariablePair;
  criterion: Criterion;
  fills: Fills;
  scan: Scan;
  /** They are taken only for a variable that has `l2`, or a value beyond its tolerance. */
  norms?: Norms;
  allowedOutliers: number;
  /** `outliers` covers all the values beyond the tolerance. */
  excusesOutliers: boolean;
  /** The share of `l2` that it uses: above 1 when that fails. */
  normShare: number;
}

export function* judgeVariable(pair: VariablePair, clause: Clause): Work<JudgedVariable> {
  const { type, isImage, shape } = pair.base;
  const fills = new Fills(pair);
  const criterion = new Criterion(clause, type, clause.tolerance.absOfMax ? yield* scaleOf(pair, fills) : 0);
  const valuesInPixel = (isImage && shape[2]) || 1;
  const scan = new Scan(criterion, fills, valuesInPixel);
  let norms = clause.l2 === undefined ? undefined : new Norms(fills);
  let normedFrom = 0;
  for (const slice of pair.slices()) {
    scan.add(slice);
    if (!norms && scan.differing > 0) [norms, normedFrom] = [new Norms(fills), slice.start];
    norms?.add(slice);
    yield;
  }
  // Most variables pass and need no norm, so the start is read again for those that do.
  for (const slice of pair.slices(normedFrom)) {
    norms?.add(slice);
    yield;
  }
  const allowedOutliers = shareOfCount(clause.outliers ?? 0, pair.size / valuesInPixel);
  const excusesOutliers = !scan.firstLost && scan.outliers <= allowedOutliers;
  const error = norms?.relative ?? 0;
  const normShare =
    clause.l2 === undefined || error === 0 ? 0 : Math.min((error / clause.l2) * (1 + NORM_DOUBT), UNBOUNDED);
  return { pair, criterion, fills, scan, norms, allowedOutliers, excusesOutliers, normShare };
}

/** Rounded down, and in decimals: 0.29 of 100 is 29. */
function shareOfCount(share: number, count: number): number {
  const { units, exponent } = decimalOf(share);
  return Number((units * BigInt(count)) / 10n ** BigInt(-exponent));
}

/** A pair in full, for a report or a visitor. One that `outliers` excuses agrees, by the share of them that is used. */
export function valuePairOf(judged: JudgedVariable, sample: Sample, isBeyond?: boolean): ValuePair {
  const { pair, criterion, scan, allowedOutliers, excusesOutliers } = judged;
  const { clause, tolerance } = criterion;
  const finiteOrNull = (value: number | bigint) =>
    Number.isFinite(Number(value)) ? Number(value) + 0 : null;
  const index = pair.indexOf(sample.position);
  const flipped = pair.isFlipped?.(index, Number(sample.tst));
  const result = criterion.judge(sample);
  if (isBeyond ?? !result.agree) {
    const share = result.agree ? UNBOUNDED : result.share;
    result.agree = excusesOutliers;
    result.share = excusesOutliers ? scan.outliers / allowedOutliers : share;
    if (excusesOutliers) delete result.strict;
  }
  return {
    baseLine: 0,
    tstLine: 0,
    field: 1,
    variable: pair.name,
    index,
    path: pair.placeOf(index),
    base: textOf(sample.base, pair.base.type),
    tst: textOf(flipped ? -sample.tst : sample.tst, pair.base.type),
    baseValue: finiteOrNull(sample.base),
    tstValue: finiteOrNull(sample.tst),
    ...result,
    tolerance,
    ...(flipped && { flipped }),
    ...(clause.rule !== undefined && { rule: clause.rule }),
  };
}
