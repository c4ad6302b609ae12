// The passes over two whole trees that `oneSign` and `mean` need.
import { ITEMS_PER_PAUSE, type Work } from "../input/byte-reader.ts";
import { doubleOf } from "../numbers/judge.ts";
import type { Cell } from "../rows/cells.ts";
import { flippedAmong, type SignVote, voteOf } from "../rules/signs.ts";
import { Samples } from "../rules/statistics.ts";

function* eachCell(cells: Iterable<Cell>, see: (cell: Cell) => void): Work {
  let count = 0;
  for (const cell of cells) {
    see(cell);
    if (++count % ITEMS_PER_PAUSE === 0) yield;
  }
}

/** The vectors of the result that have changed their sign. Components are paired by their paths. */
export function* flippedVectors(base: Iterable<Cell>, tst: Iterable<Cell>): Work<Set<string>> {
  const known = new Map<string, number>();
  const votes = new Map<string, SignVote>();
  yield* eachCell(base, ({ id, numbers }) => {
    for (const [at, { vector, value }] of numbers.entries())
      if (vector) known.set(`${at}${id}`, doubleOf(value));
  });
  yield* eachCell(tst, ({ id, numbers }) => {
    for (const [at, { vector, value }] of numbers.entries())
      if (vector) voteOf(votes, vector).add(known.get(`${at}${id}`) ?? 0, doubleOf(value));
  });
  return flippedAmong(votes);
}

export function* samplesIn(cells: Iterable<Cell>, file: string): Work<Samples> {
  const samples = new Samples(file);
  yield* eachCell(cells, ({ numbers, line = 0 }) => {
    for (const token of numbers)
      if (token.clause.statistics) samples.add(String(token.group), String(token.group), line, token);
  });
  return samples;
}
