export interface Span {
  start: number;
  end: number;
}

export const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

/** Where a number is written, and what is needed to read it. */
export interface NumberSpan extends Span {
  /** The number in a spelling that `parseNumber` takes, when the span's own text is not that. */
  value?: string;
  /** Its sign or its power of ten, where that is written apart from its digits. */
  apart?: Span;
  /** The numbers of a second plausible reading. A pair must agree under both. */
  otherReading?: string[];
  /** It may as well be a part of a name, as in `x-0.5` or `5ms`. It is text, unless its partner is plainly a number. */
  doubtful?: boolean;
}

/** Text that is known to hold no number, as punctuation of the same length. */
export const blankedOut = (text: string): string => "=".repeat(text.length);
