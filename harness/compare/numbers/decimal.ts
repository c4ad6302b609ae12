// Exact arithmetic on numbers as they are written, at any length and any exponent.

/** `units * 10 ** exponent`, where the exponent is that of the last printed place. */
export interface Decimal {
  units: bigint;
  exponent: number;
}

const PARTS = /^([+-]?\d*)\.?(\d*)[edqf]?([+-]?\d+)?$/i;
const HEX_PARTS = /^([+-]?)0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)$/i;

/** Reads a finite number in any spelling that the tokenizer knows. */
export function parseDecimal(text: string): Decimal {
  const parts = PARTS.exec(text);
  if (!parts) return parseHexFloat(text);
  const [, whole = "", fraction = "", exponent = "0"] = parts;
  return { units: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

/** A half is five tenths, so every binary fraction is a decimal one. */
function parseHexFloat(text: string): Decimal {
  const [, sign, whole = "", fraction = "", exponent = "0"] = HEX_PARTS.exec(text) ?? [];
  const bits = BigInt(`0x0${whole}${fraction}`) * (sign === "-" ? -1n : 1n);
  const power = Number(exponent) - 4 * fraction.length;
  if (power >= 0) return { units: bits << BigInt(power), exponent: 0 };
  return { units: bits * 5n ** BigInt(-power), exponent: power };
}

/** The shortest decimal that names a double, which is what its user wrote: 0.1 is one tenth. */
export function decimalOf(value: number): Decimal {
  return parseDecimal(String(value));
}

export function absolute(value: Decimal): Decimal {
  return value.units < 0n ? { units: -value.units, exponent: value.exponent } : value;
}

export function times(a: Decimal, b: Decimal): Decimal {
  return { units: a.units * b.units, exponent: a.exponent + b.exponent };
}

/** The power of ten just above the value. */
function order(value: Decimal): number {
  return absolute(value).units.toString().length + value.exponent;
}

const NEARBY = 64;
const POWERS = Array.from({ length: NEARBY + 1 }, (_, power) => 10n ** BigInt(power));

function unitsAt({ units, exponent }: Decimal, place: number): bigint {
  const shift = exponent - place;
  return shift === 0 || units === 0n ? units : units * (POWERS[shift] ?? 10n ** BigInt(shift));
}

/** `a <= b`, for values that are not negative. */
export function atMost(a: Decimal, b: Decimal): boolean {
  if (a.units === 0n || b.units === 0n) return a.units === 0n;
  if (Math.abs(a.exponent - b.exponent) > NEARBY && order(a) !== order(b)) return order(a) < order(b);
  const place = Math.min(a.exponent, b.exponent);
  return unitsAt(a, place) <= unitsAt(b, place);
}

/** `|a - b|`. */
export function distance(a: Decimal, b: Decimal): Decimal {
  if (a.units === 0n || b.units === 0n) return absolute(a.units === 0n ? b : a);
  if (a.exponent < b.exponent) return distance(b, a);
  // 1e999999999 - 1 has a billion digits. Far below every digit of `a` and of a tolerance, only the sign counts.
  const far = a.exponent - NEARBY;
  const near = b.exponent < far && order(b) < far ? { units: b.units < 0n ? -1n : 1n, exponent: far } : b;
  return absolute({ units: unitsAt(a, near.exponent) - near.units, exponent: near.exponent });
}

/** The nearest double, which may be 0 or an infinity. */
export function toDouble({ units, exponent }: Decimal): number {
  return Number(`${units}e${exponent}`);
}

const RATIO_DIGITS = 15;

/** `a / b` for a report, rounded up to 15 digits and held within the positive finite doubles. `a` is positive. */
export function ratio(a: Decimal, b: Decimal = { units: 1n, exponent: 0 }): number {
  if (b.units === 0n) return Number.MAX_VALUE;
  const shift = RATIO_DIGITS - 1 - (order(a) - a.exponent) + (order(b) - b.exponent);
  const above = unitsAt({ units: a.units, exponent: Math.max(shift, 0) }, 0);
  const below = unitsAt({ units: b.units, exponent: Math.max(-shift, 0) }, 0);
  const quotient = toDouble({
    units: (above + below - 1n) / below,
    exponent: a.exponent - b.exponent - shift,
  });
  return Math.min(Math.max(quotient, Number.MIN_VALUE), Number.MAX_VALUE);
}

/** One spelling for all the ways to write a value. */
export function canonical({ units, exponent }: Decimal): string {
  const digits = units.toString();
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return units === 0n ? "0" : `${digits.slice(0, end)}e${exponent + digits.length - end}`;
}
