// Numbers on a circle, such as angles, and coordinates in a periodic box.
import { isFillValue } from "../rules/fill-values.ts";
import { absolute, atMost, type Decimal, distance, times, toDouble } from "./decimal.ts";

/** A value that has blown up is printed with few digits, and so is a whole number of periods by chance. */
const MOST_TURNS = 1000;

const whole = (count: number): Decimal => ({ units: BigInt(count), exponent: 0 });

/** Whether two numbers may be nearer the other way round. It says true when in doubt. */
export const mayWrap = (error: number, period: number): boolean => period > 0 && error > 0.49 * period;

/** Whether a number can lie on the circle. The -999 of "no data" does not. */
export function isOnCircle(value: number, period: number): boolean {
  return Math.abs(value) < MOST_TURNS * period && !isFillValue(Math.abs(value));
}

/** The distance from `a` to `b` less whole periods. Undefined when that is no shorter. */
export function aroundCircle(a: Decimal, b: Decimal, period: Decimal): Decimal | undefined {
  const length = toDouble(period);
  if (![a, b].every((value) => isOnCircle(toDouble(value), length))) return undefined;
  const [low, high] = [a, b].sort((x, y) => toDouble(x) - toDouble(y)) as [Decimal, Decimal];
  const turns = Math.round((toDouble(high) - toDouble(low)) / length);
  if (turns === 0) return undefined;
  // The period is taken from the larger of the two first, so that a tiny one is not lost beside it.
  const [large, small] = atMost(absolute(low), absolute(high)) ? [high, low] : [negated(low), negated(high)];
  const path = times(whole(turns), period);
  const rest = distance(large, path);
  return distance(atMost(path, large) ? rest : negated(rest), small);
}

const negated = ({ units, exponent }: Decimal): Decimal => ({ units: -units, exponent });
