import { columnsOfLine } from "../formats/columns.ts";
import { findNumbers } from "../numbers/tokens.ts";
import type { ValuePair } from "../types.ts";

const LONGEST_LINE = 10_000;
const LONGEST_NAME = 60;
const MOST_WORDS = 4;
const LETTER = /\p{L}/u;

/** What a plain text calls a value: the words before it, or its column in the header that its line stands under. */
export function valueNameIn(text: string, header: readonly string[], value: ValuePair): string | undefined {
  const column = text.length <= LONGEST_LINE && columnsOfLine(text, "text", [value])?.[value.field - 1];
  if (!column) return undefined;
  const numbers = findNumbers(text);
  const at = numbers.findIndex(
    ({ start, end }) => start >= column.start && text.slice(start, end) === value.base,
  );
  const inHeader = header[value.field - 1];
  if (at < 0) return inHeader;
  /** The text before each number, and then that after the last. */
  const gaps = [...numbers, undefined].map((number, index) =>
    text.slice(numbers[index - 1]?.end ?? 0, number?.start),
  );
  const [first = "", ...rest] = gaps;
  // A table's rows may begin with a name of their own.
  const isRow = !rest.some((gap) => LETTER.test(gap)) && (numbers.length > 1 || !LETTER.test(first));
  if (isRow && inHeader && !/[=:]/.test(first)) return inHeader.slice(0, LONGEST_NAME);

  // The label of a list, as in "x = 1 2 3", is that of all its numbers.
  const before = gaps.slice(0, at + 1).findLast((gap) => LETTER.test(gap)) ?? "";
  const isAssigned = /[=:][\s[(]*$/.test(before);
  // In a line that begins with a number, a word may as well be the unit of the number before it.
  const isLabel = isAssigned || (before === gaps[at] && LETTER.test(first));
  const after = numbers.length === 1 && /^\s+\S+\s*$/.test(rest[0] ?? "") ? rest[0] : undefined;
  const label =
    (isLabel ? before : (inHeader ?? after))
      ?.replace(/[\s=:[(]+$/, "")
      .split(/[,;|]/)
      .at(-1) ?? "";
  const words = label
    .replace(/^[\s#%!*)\]-]+/, "")
    .trim()
    .split(/\s+/)
    .slice(-MOST_WORDS)
    .join(" ");
  return LETTER.test(words) ? words.slice(-LONGEST_NAME) : undefined;
}
