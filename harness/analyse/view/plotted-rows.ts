// The lines that the points of plots come from, so that a page can lead from a point to its line.
import type { AlignedPair, Comparison, ValuePair } from "../../compare/index.ts";
import { rowOf } from "./rows.ts";
import type { Plots, Point, ViewRow } from "./types.ts";

/** A line with more values keeps only failing ones, and no more than this, which bounds the memory. */
const MOST_VALUES = 200;

export type PlottedLine = AlignedPair & { values: ValuePair[]; moreValues?: number };

export function plottedLineOf(pair: AlignedPair, values: ValuePair[]): PlottedLine {
  if (values.length <= MOST_VALUES) return { ...pair, values };
  const failing = values.filter(({ agree }) => !agree);
  return {
    ...pair,
    values: failing.slice(0, MOST_VALUES),
    moreValues: Math.max(failing.length - MOST_VALUES, 0),
  };
}

/** The rows of all the points, or of the worst ones where their texts come to more than `mostCharacters`. */
export function plottedRows(
  { errors, columns }: Plots,
  lines: WeakMap<Point, PlottedLine>,
  comparison: Comparison,
  mostCharacters: number,
): ViewRow[] {
  const points = [errors, ...columns.map((column) => column.points)].flat().sort((a, b) => b.share - a.share);
  const rows: ViewRow[] = [];
  let characters = 0;
  for (const plottedLine of new Set(points.flatMap((point) => lines.get(point) ?? []))) {
    if (characters >= mostCharacters) break;
    // Notes would double the size, and the point itself says what it is.
    const row = { ...rowOf(plottedLine, comparison), notes: undefined, worst: undefined };
    for (const side of [row.base, row.tst])
      for (const [text] of side?.pieces ?? []) characters += text.length;
    rows.push(row);
  }
  return rows;
}
