// From the differences seen in one quantity to the tightest tolerance that covers them.
import { isFillValue, type SeriesValue } from "../../compare/index.ts";

export interface Policy {
  /** A tolerance is at least this many times the noise seen. */
  margin: number;
  /** The largest relative tolerance that still counts as a check. */
  loosest: number;
}

/** An absolute tolerance is harmless when it is at most this share of the values that it is meant for. */
export const NEGLIGIBLE = 1e-6;
/** Other quantities may be in other units, so beside them only what rounding leaves over counts as zero. */
const ROUNDING_RESIDUE = 1e-10;
/** From this size on, any steady value is taken for a fill value. */
const HUGE = 1e20;
const FINEST = 1e-17;
/** `abs` beside `rel` is less simple, so it must make the tolerance this much tighter. */
const PRICE_OF_ABS = 10;

interface Band {
  count: number;
  abs: number;
  rel: number;
}

/** The largest errors among the values of each power of ten. Its size does not grow with the output. */
export class Noise {
  readonly #bands = new Map<number, Band>();

  static of(parts: Noise[]): Noise {
    const sum = new Noise();
    for (const part of parts) for (const [decade, band] of part.#bands) sum.#join(decade, band);
    return sum;
  }

  add({ baseValue, tstValue, absError, relError, count = 1 }: Omit<SeriesValue, "series" | "scale">): void {
    // Values too small for a double read as zero, but a difference between them still counts.
    const least = absError && Number.MIN_VALUE;
    const size = Math.max(Math.abs(baseValue ?? 0), Math.abs(tstValue ?? 0), least);
    // A fill value stands for "no data", and must not make the noise beside it look small.
    if (absError === 0 && (size >= HUGE || isFillValue(size))) return;
    if (size > 0) this.#join(Math.floor(Math.log10(size)), { count, abs: absError, rel: relError });
  }

  #join(decade: number, { count, abs, rel }: Band): void {
    const old = this.#bands.get(decade) ?? { count: 0, abs: 0, rel: 0 };
    this.#bands.set(decade, {
      count: old.count + count,
      abs: Math.max(old.abs, abs),
      rel: Math.max(old.rel, rel),
    });
  }

  /** From the smallest values to the largest. `size` is the power of ten at or below them. */
  get bands(): (Band & { size: number })[] {
    return [...this.#bands]
      .sort(([a], [b]) => a - b)
      .map(([decade, band]) => ({ ...band, size: 10 ** decade }));
  }

  get abs(): number {
    return largest([...this.#bands.values()], "abs");
  }

  get rel(): number {
    return largest([...this.#bands.values()], "rel");
  }

  get medianSize(): number | undefined {
    const { bands } = this;
    let left = countOf(bands) / 2;
    for (const { count, size } of bands) {
      left -= count;
      if (left < 0) return size;
    }
    return undefined;
  }
}

const largest = (bands: Band[], key: "abs" | "rel"): number => Math.max(0, ...bands.map((band) => band[key]));
const countOf = (bands: Band[]): number => bands.reduce((sum, { count }) => sum + count, 0);

export interface Fit {
  limits: { rel?: number; abs?: number };
  /** The relative error that it lets a typical value have: the geometric mean over the values. */
  looseness: number;
}

/** The next number that starts with 1, 2 or 5. */
export function roundUp(value: number): number {
  const exponent = Number(value.toExponential().split("e")[1]);
  // Ten times 2e-16 must give 2e-15, whichever way the product was rounded.
  const wanted = Number(value.toPrecision(14));
  return (
    [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((round) => round >= wanted) ?? value
  );
}

/**
 * Covers the small values by `abs` and the rest by `rel`, split at the size that leaves the most digits checked.
 * `ordinary` is the size of the output's other values. Returns nothing when every such tolerance is too loose.
 */
export function fit(noise: Noise, { margin, loosest }: Policy, ordinary: number): Fit | undefined {
  const { bands, medianSize = 0 } = noise;
  const widen = (error: number) => (error > 0 ? roundUp(Math.min(error * margin, 1e308)) : undefined);
  const top = bands.at(-1)?.size ?? 0;
  const largestAbs = Math.max(loosest * medianSize, NEGLIGIBLE * top, ROUNDING_RESIDUE * ordinary);
  const fits = Array.from({ length: bands.length + 1 }, (_, split): Fit => {
    const abs = widen(largest(bands.slice(0, split), "abs"));
    // Large values that happened to be steady must still be free to change in their last bit.
    const lastBit = abs && abs < margin * Number.EPSILON * top ? Number.EPSILON : 0;
    const rel = widen(Math.max(lastBit, largest(bands.slice(split), "rel")));
    const allowed = (size: number) => Math.min(1, Math.max(FINEST, rel ?? 0, (abs ?? 0) / size));
    const digits = bands.reduce((sum, { count, size }) => sum + count * Math.log10(allowed(size)), 0);
    return {
      limits: { ...(rel && { rel }), ...(abs && { abs }) },
      looseness: 10 ** (digits / countOf(bands)),
    };
  });
  const cost = ({ limits, looseness }: Fit) => looseness * (limits.abs ? PRICE_OF_ABS : 1);
  return fits
    .filter(({ limits: { rel = 0, abs = 0 } }) => rel <= loosest && abs <= largestAbs)
    .sort((a, b) => cost(a) - cost(b))[0];
}
