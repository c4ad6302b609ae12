import { InputError, type Place } from "../../support/errors.ts";

export const MOST_LINE_BYTES = 32 * 2 ** 20;
/** A line's numbers are all held while it is judged, at up to a kilobyte each. */
const MOST_WORDS = 1_000_000;
const WAY_OUT = 'the format "binary" compares it by bytes';

export function refuseLongLine(length: number, place: Place): void {
  if (length <= MOST_LINE_BYTES) return;
  throw new InputError(
    `the line is longer than the limit of ${MOST_LINE_BYTES / 2 ** 20} MB; ${WAY_OUT}`,
    place,
  );
}

/** Looks through whole lines, the first of which is at `place`. Ordinary chunks are too short to need it. */
export function refuseCrowdedLine(bytes: Buffer, end: number, { file, line = 1 }: Place): void {
  if (end <= MOST_WORDS) return;
  const text = bytes.toString("latin1", 0, end);
  const wordOrEnd = /(\r\n?|\n)|[\d.]+(?:[de][+-]?\d+)?|[^\s\d.,;+-]+/gi;
  let words = 0;
  let number = line;
  for (let match = wordOrEnd.exec(text); match; match = wordOrEnd.exec(text)) {
    if (match[1]) {
      words = 0;
      number++;
    } else if (++words > MOST_WORDS) {
      throw new InputError(`the line has more than the limit of a million numbers and words; ${WAY_OUT}`, {
        file,
        line: number,
      });
    }
  }
}
