// `ignoreLineBreaks`: both sides are broken anew at the same places, which is after each number.
import { InputError } from "../../support/errors.ts";
import { Line } from "../input/lines.ts";
import { IGNORED_MARK, NUMBER_MARK, type NumberToken } from "./cells.ts";
import { Row } from "./rows.ts";

/** Text without numbers is broken after so many words. */
const MOST_WORDS = 12;
const WORD = new RegExp(`[${NUMBER_MARK}${IGNORED_MARK}]|[^ \\t${NUMBER_MARK}${IGNORED_MARK}]+`, "gu");

/** A stretch of the text. It has the number of the line on which it ends, and no bytes of its own. */
class Piece extends Line {
  constructor(
    { block, number }: Line,
    private readonly words: string,
  ) {
    super(block, 0, 0, number, "\n");
  }

  override get text(): string {
    return this.words;
  }
}

/** A `reshape` for one side's rows. */
export function reflow(file: string): (row?: Row) => Row[] {
  let words: string[] = [];
  let last: Row | undefined;
  let ignored = 0;

  const piece = ({ line, rules, layout, table }: Row, number?: NumberToken): Row => {
    const shape = [...words, ...(number ? [NUMBER_MARK] : [])].join(" ");
    const text = [...words, number?.written ?? ""].join(" ").replaceAll(IGNORED_MARK, "<ignored>").trim();
    const cells = [{ id: 0, text, shape, numbers: number ? [number] : [] }];
    const row = new Row(new Piece(line, text), rules, layout, table, cells);
    row.ignored = ignored;
    [words, ignored] = [[], 0];
    return row;
  };

  return (row) => {
    if (!row?.rules.ignoresBreaks)
      return [...(last && words.length > 0 ? [piece(last)] : []), ...(row ? [row] : [])];
    if (row.rules.unordered) {
      const fault = 'this line is under rules for both "ignoreLineBreaks" and any order; narrow one of them';
      throw new InputError(fault, { file, line: row.line.number });
    }
    const pieces: Row[] = [];
    const cells = row.cells.filter(({ id }) => id !== -1);
    ignored += row.ignored;
    for (const { shape, numbers } of cells) {
      let next = 0;
      for (const [word] of shape.matchAll(WORD)) {
        last = row;
        if (word === NUMBER_MARK) pieces.push(piece(row, numbers[next++]));
        else if (words.push(word) === MOST_WORDS) pieces.push(piece(row));
      }
      // A number that shares its place with another has no mark of its own.
      for (const number of numbers.slice(next)) pieces.push(piece(row, number));
    }
    return pieces;
  };
}
