// What `numbersOnly` leaves of a text.
import { type Cell, IGNORED_MARK, NUMBER_MARK, offerDoubtful } from "./cells.ts";

const MARKS = new RegExp(`([${NUMBER_MARK}${IGNORED_MARK}])`);
/** A bracket or a currency may stand between a sign and its number. */
const SIGN = /(?<![-+])[-+\u2212\u2013](?=[\s([\p{Sc}]*$)/u;
/** As in a sum that goes on in the next line. */
const WRAPPED_SIGN = /(?<=^\s*)[-+\u2212]$/;

/** A word with a digit stays, as it may be a result: `5ms`, `1.2.3`. So does a sign that stands before a number. */
export function shapeWithoutWords(shape: string): string {
  const parts = shape.split(MARKS);
  const kept = parts.flatMap((part, at) => {
    if (at % 2 === 1) return part;
    const words = part.split(/[\s=:;,()[\]"']+/).filter((word) => /\d/.test(word));
    const end = part.trimEnd().slice(-8);
    const isLast = at > 0 && at === parts.length - 1;
    const sign = parts[at + 1] === NUMBER_MARK ? SIGN.exec(end) : isLast ? WRAPPED_SIGN.exec(end) : null;
    return [...words.map((word) => word.replace(/\.$/, "")), ...(sign ?? [])];
  });
  return kept.join(" ");
}

export function cellWithoutWords(cell: Cell): Cell {
  const { withDoubtful } = cell;
  const bare = { ...cell, shape: shapeWithoutWords(cell.shape) };
  if (withDoubtful) offerDoubtful(bare, () => cellWithoutWords(withDoubtful()));
  return bare;
}

/** A key is still read whole, since it says which rows belong together. */
export function withoutWords(cells: Cell[]): Cell[] {
  return cells.map((cell) => (cell.key ? cell : cellWithoutWords(cell))).filter(({ shape }) => shape !== "");
}

/** Whether anything but blanks and ignored columns is left. The end of a line is not. */
export function holdsSomething(cells: Cell[]): boolean {
  return cells.some(({ id, shape }) => id !== -1 && shape.replaceAll(IGNORED_MARK, "").trim() !== "");
}
