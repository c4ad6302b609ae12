import { distance } from "fastest-levenshtein";

const MOST_SUGGESTIONS = 3;

/** Whether two names differ only in letter case, in dashes and underscores, or in the order of their letters. */
export function hasSameLetters(a: string, b: string): boolean {
  const letters = (name: string) => (name.toLowerCase().match(/[^-_ ]/gu) ?? []).sort().join("");
  return letters(a) === letters(b);
}

/** `; did you mean "a" or "b"?` for the candidates nearest to a misspelt word, or nothing when none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const wanted = word.toLowerCase();
  const reach = Math.max(2, Math.floor(wanted.length / 3));
  const near = [...new Set(candidates)]
    .map((candidate) => {
      const edits = distance(wanted, candidate.toLowerCase());
      const contains = wanted.length > 2 && candidate.toLowerCase().includes(wanted);
      return { candidate, edits: contains ? Math.min(edits, reach) : edits };
    })
    .filter(({ edits }) => edits <= reach && edits < wanted.length)
    .sort((a, b) => a.edits - b.edits);
  const nearest = near.filter(({ edits }) => edits === near[0]?.edits).slice(0, MOST_SUGGESTIONS);
  if (nearest.length === 0) return "";
  return `; did you mean ${nearest.map(({ candidate }) => JSON.stringify(candidate)).join(" or ")}?`;
}
