// What `numbersOnly` leaves of a text.
import { type Cell, IGNORED_MARK, NUMBER_MARK, offerDoubtful } from "./cells.ts";

const MARKS = new RegExp(`([${NUMBER_MARK}${IGNORED_MARK}])`);

/** A word with a digit stays, as it may be a result: `5ms`, `1.2.3`. So does a sign that stands before a number. */
export function shapeWithoutWords(shape: string): string {
  const parts = shape.split(MARKS);
  const kept = parts.flatMap((part, at) => {
    if (at % 2 === 1) return part;
    const words = part.split(/[\s=:;,()[\]"']+/).filter((word) => /\d/.test(word));
    const sign = parts[at + 1] === NUMBER_MARK ? /(?<![-+])[-+\u2212]$/.exec(part.trimEnd().slice(-2)) : null;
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
