// What looks like a setting of a header, but is not read as one, or not as it seems.

import { meansFalse } from "../../project/config/marks.ts";
import type { Word } from "./header-words.ts";

/** In these, a comma inside brackets or after a backslash belongs to the regex or the glob. */
const PATTERN_LISTS = ["mustMatch", "mustNotMatch", "files", "outputs", "mustExist"];
/** Each of these is one regex, commas and all. */
const REGEXES = ["keep", "drop", "mask", "match", "lines", "from", "to"];
const MARKS = ["skip", "xfail", "mayfail"];

/** Whether the text starts as settings do: `rel=0`, `rule lines=x`, `s1: xfail`, or a known word alone. */
export function startsWithSetting(text: string, keys: string[]): boolean {
  const [, key = "", rest = ""] = /^\s*(?:[\w-]+:\s+)?(\w+)(.*)/.exec(text) ?? [];
  if (!keys.includes(key)) return false;
  return /^\s*(=|$)|^\s+\w+=/.test(rest) || (rest.match(/\S+/g) ?? []).every((word) => keys.includes(word));
}

/** The marks that stand before the settings in a line such as `# @ rel=0`, `##@ rel=0` or `x = 1 #@ rel=0`. */
export function strayPrefix(line: string, comment: string, keys: string[]): string | undefined {
  const at = line.search(/[@＠]/);
  if (at < 0) return undefined;
  const before = line.slice(0, at).trimEnd();
  const [, marks = "", rest = ""] = /^([^\w]*)(.*)/s.exec(line.slice(at)) ?? [];
  const hasMark = before.endsWith(comment) || (!/\w/.test(before) && (before !== "" || marks.length > 1));
  if (!hasMark || !startsWithSetting(rest, keys)) return undefined;
  return (line.slice(0, at) + marks).replace(/^.*\w\W*?\s/, "").trim();
}

/** The word with its value read as its key suggests: `mayfail=No` is false, and `drop=a{1,2}` is one regex. */
export function asMeant(word: Word): Word {
  const { key, items } = word;
  if (!items) return word;
  if (MARKS.includes(key) && meansFalse(items.join(","))) return { key, items: ["false"] };
  if (PATTERN_LISTS.includes(key)) return rejoined(word, isUnfinished);
  if (REGEXES.includes(key))
    return rejoined(word, (left, right) => isUnfinished(left) || !/^\w+=/.test(right));
  return word;
}

/** Undoes each cut at a comma between two items that `belongTogether`, unless a quote shows that it is meant. */
function rejoined(
  { key, items = [], gaps = [] }: Word,
  belongTogether: (left: string, right: string) => boolean,
): Word {
  const joined: Required<Word> = { key, items: items.slice(0, 1), gaps: [] };
  for (const [index, gap] of gaps.entries()) {
    const left = joined.items.at(-1) ?? "";
    const right = items[index + 1] ?? "";
    if (gap !== undefined && belongTogether(left, right)) joined.items.splice(-1, 1, left + gap + right);
    else {
      joined.items.push(right);
      joined.gaps.push(gap);
    }
  }
  return joined;
}

/** Whether a pattern ends in a backslash, or inside brackets. */
function isUnfinished(pattern: string): boolean {
  const bare = pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, "");
  const count = (sign: string) => bare.split(sign).length;
  return /\\$|\[/.test(bare) || count("(") > count(")") || count("{") > count("}");
}

/** Why a comma in the word's value may not do what it seems to. */
export function doubtfulComma({ key, items = [], gaps = [] }: Word, keys: string[]): string | undefined {
  for (const [index, gap] of gaps.entries()) {
    const next = items[index + 1] ?? "";
    // An engine's own arguments may well look like our settings.
    const isForEngine = ["args", "wrapper"].includes(key) && gap === ",";
    if (gap === undefined || isForEngine) continue;
    if (keys.includes(/^(\w+)=/.exec(next)?.[1] ?? ""))
      return `"${next}" is read as a part of ${key}; part settings with a blank alone, or quote it`;
    // Two halves of a regex are easier to match than the whole.
    const isPlainList = gap === "," && items.every((item) => /^\^?[A-Za-z][\w-]*$/.test(item));
    if (key === "mustMatch" && !isPlainList && !next.startsWith("^"))
      return `mustMatch is cut at the comma before "${next}"; put each regex in quotes`;
  }
  return undefined;
}
