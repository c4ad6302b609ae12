// The pixels of a picture. Where several values fall on one, it shows their mean, and the worst of their errors.
import type { Panel } from "../types.ts";
import { drawPng } from "./png.ts";
import { ALLOWED, CLEAR, EQUAL, FAILING, NOT_FINITE, opaque, Ramp, swatch, VALUES } from "./ramps.ts";

const Verdict = { Empty: 0, Equal: 1, Allowed: 2, Failing: 3 };

export class Raster {
  /** For each channel of each pixel: the means of the two sides, and how many values they are of. */
  readonly #means: [base: Float64Array, tst: Float64Array];
  readonly #counts: Uint32Array;
  readonly #errors: Float64Array;
  readonly #verdicts: Uint8Array;

  constructor(
    readonly width: number,
    readonly height: number,
    private readonly channels = 1,
  ) {
    const size = width * height;
    this.#means = [new Float64Array(size * channels), new Float64Array(size * channels)];
    this.#counts = new Uint32Array(size * channels);
    this.#errors = new Float64Array(size);
    this.#verdicts = new Uint8Array(size);
  }

  add(pixel: number, base: number, tst: number, error: number, share: number, channel = 0): void {
    const at = pixel * this.channels + channel;
    const count = (this.#counts[at] as number) + 1;
    const [baseMeans, tstMeans] = this.#means;
    this.#counts[at] = count;
    // Unlike a sum, this keeps a constant field constant.
    baseMeans[at] = (baseMeans[at] as number) + (base - (baseMeans[at] as number)) / count;
    tstMeans[at] = (tstMeans[at] as number) + (tst - (tstMeans[at] as number)) / count;
    const verdict = share > 1 ? Verdict.Failing : error > 0 ? Verdict.Allowed : Verdict.Equal;
    const known = this.#verdicts[pixel] as number;
    if (verdict < known || (verdict === known && error <= (this.#errors[pixel] as number))) return;
    this.#verdicts[pixel] = verdict;
    this.#errors[pixel] = error;
  }

  /** Both sides on one scale of colours, and the error. */
  fieldPanels(): Panel[] {
    const ramp = new Ramp(VALUES);
    for (const means of this.#means)
      for (let at = 0; at < means.length; at++) if (this.#counts[at]) ramp.include(means[at] as number);
    const sides = this.#sides((means, pixel) =>
      this.#counts[pixel] ? ramp.colourOf(means[pixel] as number) : CLEAR,
    );
    return [...sides.map((side) => ({ ...side, legends: ramp.legend("value") })), this.#errorPanel()];
  }

  /** Both sides in their own colours, where `white` is the largest value, and the error. */
  imagePanels(white: number): Panel[] {
    const { channels } = this;
    const sides = this.#sides((means, pixel) => {
      const level = (channel: number) =>
        Math.round((255 * (means[pixel * channels + (channel % channels)] as number)) / white);
      return opaque(level(0), level(1), level(2));
    });
    return [...sides, this.#errorPanel()];
  }

  #sides(colourOf: (means: Float64Array, pixel: number) => number): Panel[] {
    return this.#means.map((means, side) => ({
      title: side === 0 ? "baseline" : "result",
      url: drawPng(this.width, this.height, (pixel) => colourOf(means, pixel)),
      legends: [],
    }));
  }

  #errorPanel(): Panel {
    const [allowed, failing] = [new Ramp(ALLOWED, Math.log10), new Ramp(FAILING, Math.log10)];
    const rampAt = (pixel: number) => (this.#verdicts[pixel] === Verdict.Failing ? failing : allowed);
    // Under `exact`, 0 and -0 fail with no error, which has no logarithm.
    const errorAt = (pixel: number) => Math.max(this.#errors[pixel] as number, Number.MIN_VALUE);
    for (const [pixel, verdict] of this.#verdicts.entries())
      if (verdict > Verdict.Equal) rampAt(pixel).include(errorAt(pixel));
    const url = drawPng(this.width, this.height, (pixel) => {
      const verdict = this.#verdicts[pixel] as number;
      if (verdict > Verdict.Equal) return rampAt(pixel).colourOf(errorAt(pixel));
      return verdict === Verdict.Equal ? EQUAL : CLEAR;
    });
    const legends = [
      ...failing.legend("too large"),
      ...(this.#errors.includes(Infinity) ? [swatch("NaN or infinite", NOT_FINITE)] : []),
      ...allowed.legend("allowed"),
      ...(this.#verdicts.includes(Verdict.Equal) ? [swatch("equal", EQUAL)] : []),
    ];
    return { title: "difference", url, legends };
  }
}
