// The changes that an audit makes to a baseline's value, each judged as the comparator would judge it.
import type { Allowance, SeriesValue, Tolerance } from "../../compare/index.ts";
import { type Decimal, decimalOf, times } from "../../compare/numbers/decimal.ts";
import { isInteger, judgeNumbers, parseNumber } from "../../compare/numbers/judge.ts";

export const PERTURBATIONS = ["size", "sign", "zero"] as const;
export type Perturbation = (typeof PERTURBATIONS)[number];

/** The changes that would pass. `by` is the share by which the size changes. */
export function missedPerturbations(seen: SeriesValue, by: number): Perturbation[] {
  const { base, baseValue, scale } = seen;
  const tolerance = toleranceForOne(seen);
  if (isFarFromLimits(Math.abs(baseValue ?? 0), tolerance, by)) return [];
  const whole = isInteger(base);
  // A table may write a decimal comma or group its digits.
  const text = /^[-+.\dedq]+$/i.test(base) ? base : (baseValue ?? 0).toExponential();
  const value = parseNumber(text);
  if (typeof value === "number") return [];
  const passes = ({ units, exponent }: Decimal) =>
    judgeNumbers(text, whole ? String(units) : `${units}e${exponent}`, tolerance, scale).agree;
  // An integer stays one, and `digits` counts in the places that the engine prints.
  const resized = resize(value, by, whole || tolerance.digits !== undefined);
  const changed = {
    size: resized,
    sign: [{ ...value, units: -value.units }],
    zero: [{ ...value, units: 0n }],
  };
  return PERTURBATIONS.filter((change) => changed[change].some(passes));
}

/** What holds for a value that changes alone. */
function toleranceForOne({ tolerance, leeway }: Allowance): Tolerance {
  const { magnitude, period } = tolerance;
  return leeway === undefined ? tolerance : { abs: leeway, integers: true, magnitude, period };
}

/** The sizes at which a change begins or ceases to pass. */
export function turningSizes(allowance: Allowance, by: number): number[] {
  const { rel = 0, abs = 0, absOfMax = 0, floor = 0 } = toleranceForOne(allowance);
  const limits = [abs, absOfMax * allowance.scale];
  // An integer moves by whole units, and by at least one.
  const sizes = limits.flatMap((limit) => [limit / by, (Math.floor(limit) + 1) / by, limit / 2, limit]);
  const all = [...sizes, floor, floor / (1 - by), 1 / rel - 1];
  // Each gets a group of its own, as it may fall on either side.
  return all.flatMap((size) => (size > 0 ? [size * (1 - 1e-12), size * (1 + 1e-12)] : []));
}

/** Settles most values without exact arithmetic: even half the change is more than `rel` and `abs` allow. */
function isFarFromLimits(size: number, { rel = 0, abs = 0, ...others }: Tolerance, by: number): boolean {
  const isPlain = !others.ulp && !others.digits && !others.absOfMax && !others.magnitude && !others.integers;
  return isPlain && !others.period && by > 4 * rel && by * size > 2 * abs;
}

/** The value made larger and smaller. `inPlace` keeps its last place, and moves it by at least one unit there. */
function resize(value: Decimal, by: number, inPlace: boolean): Decimal[] {
  const step = times(value, decimalOf(by));
  const scale = 10n ** BigInt(value.exponent - step.exponent);
  const { units, exponent } = inPlace ? value : { units: value.units * scale, exponent: step.exponent };
  const unitsInLastPlace = step.units / scale || 1n;
  const move = inPlace ? unitsInLastPlace : step.units;
  return [units + move, units - move].map((moved) => ({ units: moved, exponent }));
}
