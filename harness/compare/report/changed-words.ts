import { findNumbers } from "../numbers/tokens.ts";

/** Where the words of one side begin to differ, and what stands there up to the last word that differs. */
export interface ChangedWords {
  start: number;
  text: string;
}

const WORD = /[^\s,;]+/g;

/** A word with each number as one mark, so that numbers that differ do not count. */
function shapeOf(word: string): string {
  const numbers = findNumbers(word);
  return [...numbers, undefined]
    .map((number, at) => word.slice(numbers[at - 1]?.end ?? 0, number?.start))
    .join("\0");
}

/** What is left of two texts without the words that both begin and end with. Undefined when that is nothing. */
export function changedWords(base: string, tst: string): [ChangedWords, ChangedWords] | undefined {
  const [a, b] = [[...base.matchAll(WORD)], [...tst.matchAll(WORD)]];
  const agreeAt = (at: number) => {
    const [first = "", second = ""] = [a.at(at)?.[0], b.at(at)?.[0]];
    return first === second || shapeOf(first) === shapeOf(second);
  };
  const most = Math.min(a.length, b.length);
  let before = 0;
  while (before < most && agreeAt(before)) before++;
  if (before === a.length && before === b.length) return undefined;
  let after = 0;
  while (before + after < most && agreeAt(-1 - after)) after++;
  const middleOf = (words: RegExpExecArray[], text: string): ChangedWords => {
    const start = words[before]?.index ?? text.length;
    const end = words[words.length - after]?.index ?? text.length;
    return { start, text: text.slice(start, end).replace(/[\s,;]+$/, "") };
  };
  return [middleOf(a, base), middleOf(b, tst)];
}
