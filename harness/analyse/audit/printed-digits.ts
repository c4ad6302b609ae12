// A change that is smaller than the last printed digit may never reach the output.
import type { SeriesValue } from "../../compare/index.ts";

/** What C, C++ and awk print unless told otherwise. They drop final zeros, so `1.5` may stand for `1.50000`. */
const USUAL_DIGITS = 6;

interface Style {
  mostDigits: number;
  /** A value such as `1.50` shows that final zeros are printed, so each value has only the digits that it shows. */
  padded: boolean;
  hasFractions: boolean;
}

/** Learns from the values of each series how many digits the engine prints. */
export class PrintedDigits {
  readonly #styles = new Map<string, Style>();

  add({ base, baseValue, variable, series: { key } }: SeriesValue): void {
    // An array holds every digit.
    if (baseValue === null || variable !== undefined) return;
    const style = this.#styles.get(key) ?? { mostDigits: USUAL_DIGITS, padded: false, hasFractions: false };
    this.#styles.set(key, style);
    style.mostDigits = Math.max(style.mostDigits, significantDigits(base).length);
    style.padded ||= /^[^.]*\.\d+0(?!\d)/.test(base);
    style.hasFractions ||= /[.,edq]/i.test(base);
  }

  /** Whether the value, changed by this share, could be printed as it is now. Counts are exact. */
  hides({ base, series }: SeriesValue, by: number): boolean {
    const style = this.#styles.get(series.key);
    const digits = significantDigits(base);
    if (!style?.hasFractions || digits === "") return false;
    const printed = style.padded ? digits.length : style.mostDigits;
    // Both as shares of the power of ten above the value. The slack is for a change of exactly one unit.
    return by * Number(`0.${digits}`) * (1 + 1e-9) < 10 ** -printed;
  }
}

/** The decimal digits before any exponent or power of ten, less leading zeros. A hex float is exact, and has none. */
export function significantDigits(written: string): string {
  const [mantissa = ""] = /^[-+−]?[\d.,'’\s]*/.exec(written) ?? [];
  return mantissa.replace(/\D/g, "").replace(/^0+/, "");
}
