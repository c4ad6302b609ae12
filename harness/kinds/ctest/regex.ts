// CMake's regular expressions are a small dialect: no counts, no classes such as \d, and a dot matches a line break.
import { CaseError } from "../../support/errors.ts";

/** An escaped character, a set in brackets, or any one character. */
const PIECE = /\\(.)|\[(\^?)(\][^\]]*|[^\]]+)\]|./gs;
const OPERATORS = "^$.*+?|()";

const literal = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;

/** The same expression in JavaScript's words. Like CMake it works on bytes, so it is for text read as Latin-1. */
export function regexOfCMake(source: string): RegExp {
  const bytes = Buffer.from(source).toString("latin1");
  const pieces = [...bytes.matchAll(PIECE)].map(([piece, escaped, negation, set]) => {
    if (set !== undefined) return `[${negation}${set.replace(/[^-]/gs, literal)}]`;
    // A backslash or a bracket that stands alone here is unfinished.
    return escaped === undefined && `${OPERATORS}\\[`.includes(piece) ? piece : literal(escaped ?? piece);
  });
  const translated = pieces.join("");
  try {
    // JavaScript would give a meaning to these, where CMake has none.
    if (!/[(*+?]\?/.test(translated)) return new RegExp(translated, "s");
  } catch {
    // The message below shows the expression as it was written.
  }
  throw new CaseError(`"${source}" is no regular expression of CMake`);
}

/** An output as CTest matches it: each line ends with one line feed, and a NUL ends a line too. */
export function textForCTest(output: Buffer): string {
  return output
    .toString("latin1")
    .replace(/(?<=[^\n\0])$/, "\n")
    .replace(/\r+\n|\r*\0/g, "\n");
}
