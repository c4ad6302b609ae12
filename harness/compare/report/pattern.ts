// Names the pattern in the values that differ, but only when all of them fit it.
import { Exponent, powerOfTen } from "../fast/digits.ts";
import type { Pattern } from "../types.ts";

interface Sample {
  base: number;
  tst: number;
  difference: number;
  abs: number;
  rel: number;
  place: number;
  strict: boolean;
}

const FEWEST_VALUES = 3;
/** How much a factor or an offset may vary, as a share of its effect. */
const SPREAD = 0.01;
/** One in the last place of 0.2 is no rounding noise. */
const MOST_ROUNDING = 2e-3;
const MOST_STAGES = 32;
const FEWEST_STAGES = 6;
const LEAST_DIVERGENCE = 50;

class Range {
  low = Number.POSITIVE_INFINITY;
  high = Number.NEGATIVE_INFINITY;

  add(value: number): void {
    if (value < this.low) this.low = value;
    if (value > this.high) this.high = value;
  }

  get steady(): boolean {
    return this.high - this.low < SPREAD * Math.min(Math.abs(this.low), Math.abs(this.high));
  }

  /** The shortest number that lies in the range, moved by `shift`. */
  simplest(shift = 0): number {
    const middle = (this.low + this.high) / 2;
    const reach = this.high - this.low + 1e-9 * Math.abs(middle);
    for (let digits = 1; digits < 17; digits++) {
      const rounded = Number((middle + shift).toPrecision(digits));
      if (Math.abs(rounded - shift - middle) <= reach) return rounded;
    }
    return middle + shift;
  }
}

/** The largest error in each of a few equal stretches of the differing lines. */
class Stages {
  readonly peaks: number[] = [];
  private linesEach = 1;
  private room = 0;

  nextLine(): void {
    if (this.room-- > 0) return;
    if (this.peaks.length === MOST_STAGES) {
      const old = this.peaks.splice(0);
      for (let at = 0; at < MOST_STAGES; at += 2) this.peaks.push(Math.max(...old.slice(at, at + 2)));
      this.linesEach *= 2;
    }
    this.peaks.push(0);
    this.room = this.linesEach - 1;
  }

  add(error: number): void {
    const last = this.peaks.length - 1;
    if (error > (this.peaks[last] as number)) this.peaks[last] = error;
  }

  /** It rises nearly all the way, and tenfold. It may then level off, as a relative error must. */
  get growing(): boolean {
    const { peaks } = this;
    const top = Math.max(...peaks);
    const climb = peaks.slice(0, peaks.findIndex((peak) => peak >= top / 1.25) + 1);
    const rises = climb.filter((peak, at) => peak > (climb[at - 1] ?? peak)).length;
    const holds = peaks.slice(climb.length).every((peak) => peak >= top / 4);
    return (
      climb.length >= FEWEST_STAGES &&
      rises >= 0.85 * (climb.length - 1) &&
      holds &&
      top >= 10 * (peaks[0] ?? top)
    );
  }
}

/** The largest error in stretches of the differing lines that get ever longer, so that a quick start is not lost. */
class Onset {
  readonly peaks: number[] = [];
  private lines = 0;
  private end = 0;

  nextLine(): void {
    if (this.lines++ < this.end) return;
    this.peaks.push(0);
    this.end = Math.floor(this.lines * 1.25);
  }

  add(error: number): void {
    const last = this.peaks.length - 1;
    if (error > (this.peaks[last] as number)) this.peaks[last] = error;
  }
}

/** As in a chaotic run: the error climbs by fits and starts to far above where it began, and then wanders there. */
function diverges(peaks: number[]): boolean {
  const [first = 0, second = 0] = peaks;
  const late = peaks.slice(-Math.ceil(peaks.length / 3)).sort((a, b) => a - b);
  const level = late[late.length >> 1] ?? 0;
  const climb = peaks.slice(0, peaks.findIndex((peak) => peak >= level / 3) + 1);
  // A dip that stays above the stretch before the last is no setback.
  const setbacks = climb.filter(
    (peak, at) => at > 0 && peak <= Math.min(...climb.slice(Math.max(0, at - 2), at)),
  );
  const relapses = peaks.slice(climb.length).filter((peak) => peak < Math.sqrt(first * level));
  return (
    peaks.length >= FEWEST_STAGES &&
    level >= LEAST_DIVERGENCE * first &&
    // One small error at the start may be chance.
    level >= 10 * second &&
    setbacks.length <= climb.length / 5 &&
    relapses.length <= (peaks.length - climb.length) / 5
  );
}

export class PatternFinder {
  private count = 0;
  private firstLine = 0;
  private line = Number.NaN;
  private inOrder = true;
  private allFinite = true;
  private allRounding = true;
  private readonly offsets = new Range();
  /** `tst / base - 1`, which keeps its digits when the factor is near 1. */
  private readonly gains = new Range();
  private readonly stages = new Stages();
  private readonly onset = new Onset();
  private readonly nan = { first: 0, last: Number.NaN, lines: 0, inBaseline: false };

  add(sample: Sample, line: number): void {
    if (this.count++ === 0) this.firstLine = line;
    if (line !== this.line) {
      this.stages.nextLine();
      this.onset.nextLine();
    }
    if (line < this.line) this.inOrder = false;
    this.line = line;
    if (Number.isNaN(sample.tst) && line !== this.nan.last) {
      if (this.nan.lines++ === 0) this.nan.first = line;
      this.nan.last = line;
    }
    this.nan.inBaseline ||= Number.isNaN(sample.base);
    if (!Number.isFinite(sample.difference)) {
      this.allFinite = false;
      return;
    }
    this.allRounding &&= isRounding(sample);
    this.offsets.add(sample.difference);
    this.gains.add(sample.difference / sample.base);
    this.stages.add(sample.rel);
    this.onset.add(sample.rel);
  }

  /** `lastLine` is the last line of the result that had numbers. */
  pattern(lastLine: number): Pattern | undefined {
    const { nan, gains, offsets, count } = this;
    const nanToTheEnd = nan.last >= lastLine - (lastLine - nan.first) / 10;
    const nanIsDense = nan.lines >= 2 && nan.lines >= (nan.last - nan.first) / 10;
    // Where the baseline has NaN too, the NaNs have only moved, and the run has not broken down.
    if (this.inOrder && !nan.inBaseline && nanToTheEnd && nanIsDense) {
      return { kind: "nan", line: nan.first };
    }
    if (!this.allFinite || count < 2) return undefined;
    if (Math.abs(gains.low + 2) < 1e-4 && Math.abs(gains.high + 2) < 1e-4) return { kind: "sign" };
    if (count < FEWEST_VALUES) return undefined;
    // Values that are all alike fit a factor and an offset equally well.
    if (gains.steady && !offsets.steady) return { kind: "factor", factor: gains.simplest(1) };
    if (this.allRounding) return { kind: "rounding" };
    if (offsets.steady && !gains.steady) return { kind: "offset", offset: offsets.simplest() };
    const grows = this.stages.growing || diverges(this.stages.peaks) || diverges(this.onset.peaks);
    return this.inOrder && grows ? { kind: "growth", line: this.firstLine } : undefined;
  }
}

function isRounding({ strict, rel, abs, place }: Sample): boolean {
  return (
    !strict && rel < MOST_ROUNDING && Math.abs(place) <= Exponent.Most && abs <= 1.001 * powerOfTen(place)
  );
}
