import type { Tolerance } from "../settings.ts";

/** In doubles, the largest error that meets all the limits but `ulp`. `unit` is that of the last printed place. */
export function tightestLimit(
  { rel, abs, floor = Infinity, digits, absOfMax, ulp }: Tolerance,
  smaller: number,
  larger: number,
  unit: number,
  scale: number,
): number {
  let limit = Infinity;
  if (rel !== undefined) limit = rel * larger;
  if (abs !== undefined && smaller < floor) limit = Math.min(limit, abs);
  if (digits !== undefined) limit = Math.min(limit, digits * unit);
  if (absOfMax !== undefined) limit = Math.min(limit, absOfMax * scale);
  // Above its floor, a pair may have no limit at all, and must then be equal.
  return limit === Infinity && ulp === undefined ? 0 : limit;
}
