// The rules for two numbers, in fractions of whole numbers. It is slow and plain, and shares no code with the product.

function fraction(text) {
  const [mantissa, exponent = "0"] = String(text).toLowerCase().split(/[ed]/);
  const [whole, decimals = ""] = mantissa.split(".");
  const place = BigInt(exponent) - BigInt(decimals.length);
  const unit = place < 0n ? [1n, 10n ** -place] : [10n ** place, 1n];
  return { value: [BigInt(whole + decimals) * unit[0], unit[1]], unit };
}

const size = ([top, bottom]) => [top < 0n ? -top : top, bottom];
const minus = ([a, b], [c, d]) => [a * d - c * b, b * d];
const times = ([a, b], [c, d]) => [a * c, b * d];
const atMost = ([a, b], [c, d]) => a * d <= c * b;
const amount = (number) => fraction(number).value;

function rank(text, { single, magnitude }) {
  const signed = Number(text.replace(/d/i, "e"));
  const value = single ? Math.fround(signed) : signed;
  if (!Number.isFinite(value) || (value === 0 && amount(text)[0] !== 0n)) return undefined;
  const steps = single
    ? BigInt(new Uint32Array(Float32Array.of(Math.abs(value)).buffer)[0])
    : new BigUint64Array(Float64Array.of(Math.abs(value)).buffer)[0];
  return value < 0 && !magnitude ? -steps : steps;
}

export function numbersAgree(base, tst, tolerance) {
  const { rel = 0, abs = 0, ulp = 0, digits = 0, floor, integers, magnitude } = tolerance;
  if (/n/i.test(base + tst)) {
    const meaning = (text) =>
      text.toLowerCase().replace(magnitude || /nan/i.test(text) ? /^[+-]/ : /^\+/, "");
    return meaning(base) === meaning(tst);
  }
  const [a, b] = [base, tst].map((text) => (magnitude ? size(amount(text)) : amount(text)));
  const gap = size(minus(a, b));
  if (gap[0] === 0n) return true;
  if (!integers && !/[.ed]/i.test(base + tst)) return false;
  if ([a, b].some((number) => atMost(gap, times(amount(rel), size(number))))) return true;
  const belowFloor = floor === undefined || [a, b].some((number) => !atMost(amount(floor), size(number)));
  if (belowFloor && atMost(gap, amount(abs))) return true;
  if ([base, tst].every((text) => atMost(gap, times(amount(digits), fraction(text).unit)))) return true;
  const [first, second] = [rank(base, tolerance), rank(tst, tolerance)];
  if (ulp === 0 || first === undefined || second === undefined) return false;
  return first - second <= ulp && second - first <= ulp;
}
