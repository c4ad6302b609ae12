import type { Random } from "../random.ts";

/** The rows of every generating matrix. Shallower ones are padded with zeros. */
export const DEPTH = 64;

/** A binary matrix as its columns. The first row, worth 1/2 in a coordinate, is the highest of a column's 64 bits. */
export type GeneratingMatrix = readonly bigint[];

export type BitOrder = "least_significant_bit_first" | "most_significant_bit_first";
export type Ordering = "gray_code" | "natural";

/** The column that an integer of `depth` bits encodes. The order names the bit that holds the first row. */
export function decodeColumn(integer: bigint, depth: number, order: BitOrder): bigint {
  if (order === "most_significant_bit_first") return integer << BigInt(DEPTH - depth);
  return BigInt(`0b${integer.toString(2).padStart(DEPTH, "0").split("").reverse().join("")}`);
}

/**
 * Matoušek's linear scramble: the product of a random lower triangular matrix, of `depth` rows and a unit diagonal,
 * with this one. Each digit then depends only on those before it, so the net's strata are kept.
 */
export function scramble(matrix: GeneratingMatrix, depth: number, random: Random): GeneratingMatrix {
  const kept = ((1n << BigInt(depth)) - 1n) << BigInt(DEPTH - depth);
  const columns = matrix.map(() => 0n);
  for (let diagonal = 1n << BigInt(DEPTH - 1); diagonal > 0n; diagonal >>= 1n) {
    const mixer = (diagonal | (randomDigits(random) & (diagonal - 1n))) & kept;
    for (const [index, column] of matrix.entries())
      if (column & diagonal) (columns[index] as bigint) ^= mixer;
  }
  return columns;
}

export function randomDigits(random: Random): bigint {
  return (BigInt(random.bits()) << 32n) | BigInt(random.bits());
}

/** One coordinate of the net's first points, cut to the 53 digits of a double. `shift` flips the digits that it sets. */
export function netCoordinates(
  matrix: GeneratingMatrix,
  count: number,
  ordering: Ordering,
  shift = 0n,
): Float64Array {
  // From one index to the next, the Gray code flips one bit, and the natural order that bit and all below it.
  let below = 0n;
  const flips = ordering === "gray_code" ? matrix : matrix.map((column) => (below ^= column));
  const highs = Int32Array.from(flips, (flip) => Number(flip >> 32n));
  const lows = Int32Array.from(flips, (flip) => Number(BigInt.asUintN(32, flip)));
  let high = Number(shift >> 32n);
  let low = Number(BigInt.asUintN(32, shift));
  const coordinates = new Float64Array(count);
  for (let index = 0; index < count; index++) {
    if (index > 0) {
      const bit = 31 - Math.clz32(index & -index);
      high ^= highs[bit] as number;
      low ^= lows[bit] as number;
    }
    coordinates[index] = (high >>> 0) / 2 ** 32 + (low >>> 11) / 2 ** 53;
  }
  return coordinates;
}
