// The fast path's constants are `const enum`s, which the bundler writes into the code as plain numbers. It turns a
// `const` into a `var`, which V8 must load and check at every use.
import type { TextStyle } from "../rows/cells.ts";

/** What a byte is to the fast path. The order matters: the first five may follow a number. */
export const enum ByteKind {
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

export interface Syntax {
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

const syntaxes = new Map<string, Syntax>();

/** Undefined for a dialect, which only the tokenizer reads. */
export function syntaxOf(style: TextStyle, separator?: string): Syntax | undefined {
  return (style.dialect ?? "plain") === "plain" ? plainSyntax(style, separator) : undefined;
}

/** The same object for the same way of writing, so that two sides can be seen to share it. */
export function plainSyntax({ decimalComma, exactBlanks }: TextStyle, separator?: string): Syntax {
  const key = `${decimalComma} ${exactBlanks} ${separator}`;
  const known = syntaxes.get(key);
  if (known) return known;

  const kinds = new Uint8Array(256).fill(ByteKind.Other).fill(ByteKind.Punctuation, 33, 127);
  const mark = (characters: string, kind: number): void => {
    for (const byte of Buffer.from(characters)) kinds[byte] = kind;
  };
  kinds.fill(ByteKind.Digit, 48, 58).fill(ByteKind.Letter, 65, 91).fill(ByteKind.Letter, 97, 123);
  mark("_", ByteKind.Letter);
  mark(" \t", ByteKind.Blank);
  mark("\r\n", ByteKind.End);
  mark("+-", ByteKind.Sign);
  mark(".", decimalComma ? ByteKind.Other : ByteKind.Dot);
  if (decimalComma || separator !== undefined) mark(",", ByteKind.Other);
  if (separator !== undefined) mark('"', ByteKind.Quote);
  const blankFields = separator === undefined || separator === " ";
  if (!blankFields) mark(separator, ByteKind.Separator);

  const point = (decimalComma ? "," : ".").charCodeAt(0);
  const syntax = {
    kinds,
    point,
    delimiter: (separator ?? " ").charCodeAt(0),
    blankFields,
    table: separator !== undefined,
    exactBlanks,
  };
  syntaxes.set(key, syntax);
  return syntax;
}
