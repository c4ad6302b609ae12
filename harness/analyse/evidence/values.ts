import {
  type CompareOptions,
  type Comparison,
  compare,
  type LinePair,
  type Source,
  type ValuePair,
} from "../../compare/index.ts";

/** Sees a pair of lines with their numbers, or one number of a JSON document, which has no line. */
export type Visitor = (values: ValuePair[], line?: LinePair) => void;

/** `compare`, with its two visitors joined. */
export async function visit(
  base: Source,
  tst: Source,
  options: CompareOptions,
  visitor: Visitor,
): Promise<Comparison> {
  let held: ValuePair[] = [];
  const release = (line?: LinePair) => {
    visitor(held, line);
    held = [];
  };
  const onValue = (value: ValuePair) => {
    // A line follows its numbers at once, so those that are still held from another line will get none.
    if (held[0] && (held[0].baseLine !== value.baseLine || value.path !== undefined)) release();
    held.push(value);
  };
  const comparison = await compare(base, tst, { ...options, onValue, onLine: release });
  if (held.length > 0) release();
  return comparison;
}

export const isInteger = (written: string): boolean => /^[+-]?\d+$/.test(written);

/** A JSON path for all the members of its arrays. */
export const anyIndex = (path: string): string =>
  path.replace(
    / \(repeat \d+\)|("(?:[^"\\]|\\.)*")|\[\d+\]/g,
    (match, key) => key ?? (match[0] === "[" ? "[*]" : ""),
  );
