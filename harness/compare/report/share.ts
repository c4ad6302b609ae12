// A share of the tolerance, as every report writes it. The HTML page uses this too, so it imports nothing.

/** Such as `12%` up to the tolerance, and `340×` beyond it. Digits are added where rounding would reach 1. */
export function shareText(share: number): string {
  if (share === Number.MAX_VALUE) return "∞";
  let digits = share > 1 ? 3 : 2;
  while (share !== 1 && Number(share.toPrecision(digits)) === 1) digits++;
  const rounded = Number((share > 1 ? share : 100 * share).toPrecision(digits));
  const isPlain = rounded === 0 || (rounded >= 1e-3 && rounded < 1e6);
  return `${isPlain ? rounded : rounded.toExponential().replace("+", "")}${share > 1 ? "×" : "%"}`;
}

/** Such as `340× the tolerance`. */
export function describeShare(share: number): string {
  if (share === 0) return "equal";
  if (share === Number.MAX_VALUE) return "beyond any tolerance";
  return `${shareText(share)} ${share > 1 ? "the" : "of the"} tolerance`;
}
