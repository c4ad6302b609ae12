// Masks for small changes of wording in lines that hold results, whose numbers must stay compared.

import type { Filter } from "../../project/config/filters.ts";
import { groupBy } from "../../support/group-by.ts";
import { ALARM, isRow } from "./labels.ts";
import { linesOf } from "./texts.ts";

const MOST_TAGS = 4;

/** A mask for the blanks between two words that one side has and the other lacks. It hides no word or number. */
export function respacing(kinds: { inReferences: Set<string>; inRuns: Set<string> }[]): Filter[] {
  const words = new Set<string>();
  const addGaps = (spaced: string, other: string) => {
    for (const [, word = "", next = ""] of spaced.matchAll(/\b([a-z]+) (?=([a-z]+))/gi))
      if (other.includes(word + next) && !spaced.includes(word + next)) words.add(word);
  };
  for (const { inReferences, inRuns } of kinds) {
    const spellings = groupBy([...new Set([...inReferences, ...inRuns])], (line) => line.replaceAll(" ", ""));
    for (const [one = "", other = one] of spellings.values()) {
      addGaps(one, other);
      addGaps(other, one);
    }
  }
  return words.size > 0 ? [{ mask: `(?:${[...words].sort().join("|")})( +)(?=[a-zA-Z])`, as: "" }] : [];
}

/** A mask for a word after rows of numbers, where the references have the same rows bare. */
export function newTags(samples: { reference: string; run: string }[]): Filter[] {
  const tags = new Set<string>();
  for (const { reference, run } of samples) {
    const [before, now] = [linesOf(reference), linesOf(run)];
    for (const [at, line] of before.length === now.length ? now.entries() : []) {
      const cut = line.trimEnd().lastIndexOf(" ");
      const tag = line.slice(cut + 1).trimEnd();
      const isTag = /^[a-z_]\w*$/i.test(tag) && !ALARM.test(tag);
      if (isTag && isRow(line.slice(0, cut)) && isRow(before[at] ?? ""))
        tags.add(tag.replace(/\d+/g, "\\d+"));
    }
  }
  if (tags.size === 0 || tags.size > MOST_TAGS) return [];
  return [{ mask: String.raw`\d( +(?:${[...tags].sort().join("|")})) *$`, as: "" }];
}
