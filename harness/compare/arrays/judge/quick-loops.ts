// Nearly all the time of a comparison is spent in these two loops. Each passes over the pairs that hold nothing new, and
// stops at any that is in doubt. Their limits come in typed arrays, so that no number is boxed.

/** Within these, a pair agrees and sets no record. The relative ones are halved. */
export const Agreeing = { Abs: 0, Rel: 1, AllowedAbs: 2, AllowedRel: 3, AllowedSteps: 4, length: 5 } as const;

/** The first pair from `from` on that may differ or set a record. It has no division, as most comparisons pass. */
export function skipAgreeing(
  base: Float64Array,
  tst: Float64Array,
  from: number,
  bounds: Float64Array,
): number {
  const abs = bounds[Agreeing.Abs] as number;
  const rel = bounds[Agreeing.Rel] as number;
  const allowedAbs = bounds[Agreeing.AllowedAbs] as number;
  const allowedRel = bounds[Agreeing.AllowedRel] as number;
  const allowedSteps = bounds[Agreeing.AllowedSteps] as number;
  // This settles the usual pair in fewer steps.
  const usualRel = 2 * Math.min(rel, allowedRel);
  const { length } = base;
  for (let at = from; at < length; at++) {
    const x = base[at] as number;
    const y = tst[at] as number;
    const error = Math.abs(x - y);
    if (error < usualRel * Math.abs(x) && error <= abs) continue;
    // Twice the larger of the two sizes. Should it overflow, the last test stops the loop.
    const twice = Math.abs(x + y) + error;
    const isAllowed =
      error < allowedRel * twice ||
      error < allowedAbs ||
      (error <= allowedSteps * powerOfTwoBelow(x) && error <= allowedSteps * powerOfTwoBelow(y));
    if (!(isAllowed && error < rel * twice && error <= abs && twice < Infinity) && error !== 0) return at;
  }
  return length;
}

/** The largest that is not above the value's size, by Rump's "unit in the first place". NaN for a size near overflow. */
function powerOfTwoBelow(value: number): number {
  const spread = value * (2 ** 52 + 1);
  return Math.abs(spread - (1 - 2 ** -53) * spread);
}

/** Above the first two, a pair fails. Within the others, it sets no record. */
export const Failing = {
  LeastAbs: 0,
  LeastRel: 1,
  Rel: 2,
  ShareAbs: 3,
  ShareRel: 4,
  Rise: 5,
  Fall: 6,
  Growth: 7,
  Shrinkage: 8,
  length: 9,
} as const;

/** The first pair from `from` on that may agree or set a record. */
export function skipFailing(
  base: Float64Array,
  tst: Float64Array,
  from: number,
  bounds: Float64Array,
): number {
  const leastAbs = bounds[Failing.LeastAbs] as number;
  const leastRel = bounds[Failing.LeastRel] as number;
  const mostRel = bounds[Failing.Rel] as number;
  const shareAbs = bounds[Failing.ShareAbs] as number;
  const shareRel = bounds[Failing.ShareRel] as number;
  const rise = bounds[Failing.Rise] as number;
  const fall = bounds[Failing.Fall] as number;
  const growth = bounds[Failing.Growth] as number;
  const shrinkage = bounds[Failing.Shrinkage] as number;
  const { length } = base;
  for (let at = from; at < length; at++) {
    const x = base[at] as number;
    const y = tst[at] as number;
    const change = y - x;
    const error = Math.abs(change);
    const rel = error / Math.max(Math.abs(x), Math.abs(y));
    const ratio = change / x;
    const fails = error > leastAbs && rel > leastRel;
    const isInRange = change <= rise && -change <= fall && ratio <= growth && -ratio <= shrinkage;
    if (!(fails && isInRange && rel <= mostRel && (rel <= shareRel || error <= shareAbs))) return at;
  }
  return length;
}
