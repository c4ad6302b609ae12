import type { ByteReader } from "../input/byte-reader.ts";
import { CR, LF } from "../input/lines.ts";
import type { Offsets } from "./scanners.ts";

const WINDOW_BYTES = 1 << 16;
const words = new Int32Array(WINDOW_BYTES / 4);
const scratch = Buffer.from(words.buffer);

/** Reads the bytes before `end`, back to `floor` or as many as fit. */
function windowBefore(input: ByteReader, end: number, floor: number): Buffer {
  const start = Math.max(floor, end - WINDOW_BYTES);
  return scratch.subarray(0, input.read(scratch.subarray(0, end - start), start));
}

/** Counts four bytes at a time, as `indexOf` is slow on short lines. */
function lineFeedsIn(window: Buffer): number {
  const whole = window.length >> 2;
  let count = 0;
  for (let at = 0; at < whole; at++) {
    const word = (words[at] as number) ^ 0x0a0a0a0a;
    const zeroBytes = ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) & 0x80808080;
    count += Math.imul(zeroBytes >>> 7, 0x01010101) >>> 24;
  }
  for (let at = 4 * whole; at < window.length; at++) if (window[at] === LF) count++;
  return count;
}

/** Where the text ends, before its last line ends. */
function textEnd(input: ByteReader): number {
  const window = windowBefore(input, input.size, 0);
  return input.size - window.length + window.findLastIndex((byte) => byte !== LF && byte !== CR) + 1;
}

/** Guesses which line of the result belongs to a line of the baseline. A wrong guess costs only time. */
export class LinePartners {
  /** The line ends that were paired last. */
  private known: Offsets;

  constructor(
    private readonly base: ByteReader,
    private readonly tst: ByteReader,
  ) {
    this.known = { base: textEnd(base), tst: textEnd(tst) };
  }

  /** The result's line feed that is as many lines from the end as the baseline's at `feed`. Ask from back to front. */
  of(feed: number): number | undefined {
    if (feed >= this.known.base) return undefined;
    // Files of one size nearly always have fixed widths, and need no counting.
    const isInPlace = this.base.size === this.tst.size && this.tst.slice(feed, 1)[0] === LF;
    const tst = isInPlace ? feed : this.feedBefore(this.feedsFrom(feed));
    this.known = { base: feed, tst: tst ?? 0 };
    return tst;
  }

  private feedsFrom(start: number): number {
    let count = 0;
    for (let end = this.known.base; end > start; end -= WINDOW_BYTES)
      count += lineFeedsIn(windowBefore(this.base, end, start));
    return count;
  }

  private feedBefore(count: number): number | undefined {
    let left = count;
    for (let end = this.known.tst; end > 0; end -= WINDOW_BYTES) {
      const window = windowBefore(this.tst, end, 0);
      const feeds = lineFeedsIn(window);
      if (feeds >= left) {
        let at = window.length;
        for (; left > 0; left--) at = window.lastIndexOf(LF, at - 1);
        return end - window.length + at;
      }
      left -= feeds;
    }
    return undefined;
  }
}
