// The short texts that a difference carries.
import { sharedLength } from "../../support/text.ts";
import type { Cell } from "../rows/cells.ts";
import type { CellsJudgement, Mismatch } from "../rows/judge-cells.ts";
import { changedWords } from "./changed-words.ts";

const MOST_CHARACTERS = 240;
const LEAD = 60;
const MOST_CELLS_NOTED = 3;
const ENDINGS: Record<string, string> = { "\n": "LF", "\r\n": "CRLF", "\r": "CR", "": "nothing" };

export function cut(text: string, focus: number, length = MOST_CHARACTERS): string {
  if (text.length <= length) return text;
  const start = focus + LEAD < length ? 0 : Math.max(0, focus - LEAD);
  // Joining the characters makes a copy; a slice would keep a huge line alive for as long as the report.
  const part = Array.from(text.slice(start, start + length)).filter(
    (character) => !/\p{Surrogate}/u.test(character),
  );
  return `${start > 0 ? "..." : ""}${part.join("")}${start + length < text.length ? "..." : ""}`;
}

interface Texts {
  base?: string;
  tst?: string;
}

/** The two texts, with long ones cut to the part around their first difference. */
export function excerpt({ base, tst }: Texts, judgement?: CellsJudgement): Texts {
  const isLong = Math.max(base?.length ?? 0, tst?.length ?? 0) > MOST_CHARACTERS;
  // Words that have changed say more than numbers that have.
  const words = isLong && base && tst && judgement?.mismatches.length && changedWords(base, tst);
  if (base && tst && words) return { base: cut(base, words[0].start), tst: cut(tst, words[1].start) };
  const failing = judgement?.pairs.find(({ result }) => !result.agree);
  const parting = base !== undefined && tst !== undefined ? sharedLength(base, tst) : 0;
  const around = (text: string, number?: string): string =>
    cut(text, number === undefined ? parting : text.indexOf(number, parting - number.length));
  return {
    ...(base !== undefined && { base: around(base, failing?.base.written) }),
    ...(tst !== undefined && { tst: around(tst, failing?.tst.written) }),
  };
}

function nameOf({ id, column }: Cell): string {
  return typeof id === "string" ? id : `column ${column === undefined ? id : JSON.stringify(column)}`;
}

/** Such as a no-break space for a space, or an accent that is a character of its own. */
function lookAlike({ base, tst }: Mismatch): boolean {
  return (
    base !== undefined &&
    base.text !== tst?.text &&
    base.text.normalize("NFKC") === tst?.text.normalize("NFKC")
  );
}

function describe({ base, tst }: Mismatch, whole: Texts & { path?: string }): string {
  const cell = base ?? tst;
  if (cell?.id === -1)
    return `the line ends in ${ENDINGS[base?.text ?? ""]}, and now in ${ENDINGS[tst?.text ?? ""]}`;
  if (whole.path !== undefined) return `${whole.path} differs`;
  if (!cell || cell.id === 0) {
    const [before, after] = [whole.base, whole.tst].map((text) => text?.replace(/\s/g, ""));
    return before === after ? "the white space differs" : "the text differs";
  }
  const show = (side?: Cell): string => {
    if (side === undefined) return "nothing";
    const text = cut(side.text, 0, LEAD);
    return typeof side.id === "string" ? text : JSON.stringify(text);
  };
  return `${nameOf(cell)}: ${show(base)} became ${show(tst)}`;
}

/** What differs in two lines, other than numbers. */
export function noteOn(mismatches: Mismatch[], whole: Texts & { path?: string }): string {
  const notes = mismatches
    .slice(0, MOST_CELLS_NOTED)
    .map(
      (mismatch) =>
        describe(mismatch, whole) + (lookAlike(mismatch) ? " (in characters that look alike)" : ""),
    );
  if (mismatches.length > notes.length) notes.push(`and ${mismatches.length - notes.length} more`);
  return notes.join("; ");
}
