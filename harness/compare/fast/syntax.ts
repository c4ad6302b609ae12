// The fast path's constants are `const enum`s, which the bundler writes into the code as plain numbers. It turns a
// `const` into a `var`, which V8 must load and check at every use.

/** What a byte is to the fast path. The order matters: the first five may follow a number. */
export const enum Kind {
  Blank,
  End,
  Separator,
  Punctuation,
  Quote,
  Sign,
  Dot,
  Digit,
  Letter,
  /** Anything that is left to the full tokenizer. */
  Other,
}

export interface Dialect {
  kinds: Uint8Array;
  /** The byte of the decimal mark. */
  point: number;
  /** The byte that usually stands between two numbers. */
  delimiter: number;
  /** Blanks part the columns, and no separator does. */
  blankFields: boolean;
  table: boolean;
  exactBlanks: boolean;
}

const dialects = new Map<string, Dialect>();

/** The same object for the same way of writing, so that two sides can be seen to share it. */
export function dialectOf(
  { decimalComma, exactBlanks }: { decimalComma: boolean; exactBlanks: boolean },
  separator?: string,
): Dialect {
  const key = `${decimalComma} ${exactBlanks} ${separator}`;
  const known = dialects.get(key);
  if (known) return known;

  const kinds = new Uint8Array(256).fill(Kind.Other).fill(Kind.Punctuation, 33, 127);
  const mark = (characters: string, kind: number): void => {
    for (const byte of Buffer.from(characters)) kinds[byte] = kind;
  };
  kinds.fill(Kind.Digit, 48, 58).fill(Kind.Letter, 65, 91).fill(Kind.Letter, 97, 123);
  mark("_", Kind.Letter);
  mark(" \t", Kind.Blank);
  mark("\r\n", Kind.End);
  mark("+-", Kind.Sign);
  mark(".", decimalComma ? Kind.Other : Kind.Dot);
  if (decimalComma || separator !== undefined) mark(",", Kind.Other);
  if (separator !== undefined) mark('"', Kind.Quote);
  const blankFields = separator === undefined || separator === " ";
  if (!blankFields) mark(separator, Kind.Separator);

  const point = (decimalComma ? "," : ".").charCodeAt(0);
  const dialect = {
    kinds,
    point,
    delimiter: (separator ?? " ").charCodeAt(0),
    blankFields,
    table: separator !== undefined,
    exactBlanks,
  };
  dialects.set(key, dialect);
  return dialect;
}
