import { distance } from "fastest-levenshtein";
import type { Warn } from "../../project/warnings/warning.ts";
import { hasSameLetters } from "../../support/suggest.ts";
import { escapeRegex } from "../../support/wildcard.ts";
import { Markers } from "./markers.ts";

/** Warns of each line that seems to name a subtest, but is not read that way. `subtests` are all that the file has. */
export function checkMarkers(lines: string[], comment: string, subtests: string[], file: string, warn: Warn) {
  const markers = new Markers(comment, subtests);
  const sign = escapeRegex(comment);
  // A word after the comment mark. With a blank between them it is prose, unless it ends the line.
  const tag = new RegExp(
    String.raw`${sign}(?:([\w-]+)|[ \t]+([\w-]+)(?=(?:[ ,]+(?:${sign} ?)?s\d+)*\s*$))`,
    "g",
  );
  const named = subtests.filter((subtest) => !/^s\d+$/.test(subtest));
  for (const [index, line] of lines.entries()) {
    if (!line.includes(comment) || line.trimStart().startsWith(`${comment}@`)) continue;
    const text = markers.withoutMarkers(line);
    const indent = text.length - text.trimStart().length;
    for (const { 0: whole, 1: joined, 2: apart = "", index: at } of text.matchAll(tag)) {
      // The mark that starts a line makes it a comment: `#s1 = 3` is input that is switched off.
      if (at === indent) continue;
      const isSlip = joined
        ? /^s\d+$/i.test(joined) ||
          named.some((name) => isSlipOf(joined, name)) ||
          isLikeNumbered(joined, subtests)
        : subtests.includes(apart) || (subtests.length > 0 && /^s\d+$/i.test(apart));
      // As in `#other,#s1`, where only the end of the list is read.
      const startsList = text !== line && /^\s*[,;]$/.test(text.slice(at + whole.length));
      if (!isSlip && !startsList) continue;
      const form = `markers end the line, as in ${comment}s1,${comment}s2`;
      const names = `names other than s0, s1 and so on need a line such as "${comment}@ fine:"`;
      warn(`"${whole}" is not read as a marker; ${form}, and ${names}`, { file, line: index + 1 });
      break;
    }
  }
}

/** The name itself, in any letter case, or with a letter wrong or two swapped. */
function isSlipOf(word: string, name: string): boolean {
  const [a, b] = [word.toLowerCase(), name.toLowerCase()];
  return a === b || (b.length > 3 && (distance(a, b) === 1 || hasSameLetters(a, b)));
}

/** As in `#s1-s3`; or, in a file that has subtests, `#s1x` or `#s_1`. */
function isLikeNumbered(word: string, subtests: string[]): boolean {
  return /^s\d+-s?\d+$/i.test(word) || (subtests.length > 0 && /^s[-_]?\d/i.test(word));
}
