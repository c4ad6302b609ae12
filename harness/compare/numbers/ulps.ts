const double = new Float64Array(1);
const doubleWords = new Uint32Array(double.buffer);
const single = new Float32Array(1);
const singleWord = new Uint32Array(single.buffer);

double[0] = 1;
const HIGH = doubleWords[0] === 0 ? 1 : 0;

/** How many doubles, or singles, apart two values are. Infinity where the type cannot hold one of them. */
export function ulpsApart(a: number, b: number, inSingles = false): number {
  let high = 0;
  let low = 0;
  for (let side = 1; side >= -1; side -= 2) {
    const value = side === 1 ? a : b;
    const size = inSingles ? Math.fround(Math.abs(value)) : Math.abs(value);
    if (size === Number.POSITIVE_INFINITY || (size === 0 && value !== 0)) return Number.POSITIVE_INFINITY;
    // The bits of a positive float, read as a whole number, count the floats below it.
    single[0] = size;
    double[0] = size;
    const sign = value < 0 ? -side : side;
    high += inSingles ? 0 : sign * (doubleWords[HIGH] as number);
    low += sign * ((inSingles ? singleWord[0] : doubleWords[1 - HIGH]) as number);
  }
  return Math.abs(high * 2 ** 32 + low);
}
