// The colours of heat maps. They read the same on a light page and a dark one, and without telling red from green.
import type { Legend } from "../types.ts";

type Stops = [red: number, green: number, blue: number][];

export const VALUES: Stops = [
  [45, 20, 90],
  [50, 100, 145],
  [35, 160, 135],
  [135, 205, 80],
  [250, 230, 60],
];
export const ALLOWED: Stops = [
  [205, 222, 245],
  [110, 155, 220],
];
export const FAILING: Stops = [
  [255, 190, 70],
  [235, 90, 25],
  [150, 0, 25],
];

export const CLEAR = 0;
export const EQUAL = 0x8888882e;
export const NOT_FINITE = 0xe020e0ff;

/** Few steps keep a picture of noise small. */
const STEPS = 48;

export const opaque = (red: number, green: number, blue: number): number =>
  ((red << 24) | (green << 16) | (blue << 8) | 0xff) >>> 0;

export function swatch(label: string, colour: number): Legend {
  return { label, colours: [cssOf(colour)] };
}

const cssOf = (colour: number): string => `#${colour.toString(16).padStart(8, "0")}`;

/** Colours for the range of the values that it has been shown. */
export class Ramp {
  #low = Infinity;
  #high = -Infinity;
  readonly #colours: number[];

  /** `heightOf` spaces the values, as `Math.log10` does. */
  constructor(
    stops: Stops,
    private readonly heightOf = (value: number) => value / 2,
  ) {
    this.#colours = Array.from({ length: STEPS }, (_, step) => {
      const place = (step / (STEPS - 1)) * (stops.length - 1);
      const [from, to] = [stops[Math.floor(place)], stops[Math.ceil(place)]];
      const mix = (at: number) =>
        Math.round((from?.[at] ?? 0) * (1 - (place % 1)) + (to?.[at] ?? 0) * (place % 1));
      return opaque(mix(0), mix(1), mix(2));
    });
  }

  include(value: number): void {
    if (!Number.isFinite(value)) return;
    this.#low = Math.min(this.#low, value);
    this.#high = Math.max(this.#high, value);
  }

  colourOf(value: number): number {
    if (!Number.isFinite(value)) return NOT_FINITE;
    const low = this.heightOf(this.#low);
    const span = this.heightOf(this.#high) - low;
    const share = span > 0 ? (this.heightOf(value) - low) / span : 1;
    return this.#colours[Math.round(share * (STEPS - 1))] as number;
  }

  /** None if it has been shown no value. */
  legend(label: string): Legend[] {
    if (this.#low > this.#high) return [];
    const colours = this.#low < this.#high ? this.#colours : this.#colours.slice(-1);
    return [{ label, colours: colours.map(cssOf), range: [this.#low, this.#high] }];
  }
}
