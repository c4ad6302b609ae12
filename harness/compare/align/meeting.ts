import type { Row, Rows } from "../rows/rows.ts";

export type Match = (base: Row, tst: Row) => boolean;

/** How many rows of each side come before the place where they run together again. */
export interface Meeting {
  base: number;
  tst: number;
}

/** Up to here every pair of offsets is tried. Beyond, only long insertions, removals and changes are. */
const NEAR = 48;
const MOST_CHANGES_BESIDE = 2;
const ROWS_TO_CONFIRM = 8;
const ROWS_TO_CHOOSE = 64;

/** The meetings to try at which one side or both have skipped `distance` rows. */
function* meetingsAt(distance: number): Generator<Meeting> {
  yield { base: distance, tst: distance };
  const most = distance <= NEAR ? distance - 1 : MOST_CHANGES_BESIDE;
  for (let shorter = 0; shorter <= most; shorter++) {
    yield { base: shorter, tst: distance };
    yield { base: distance, tst: shorter };
  }
}

/** The nearest meeting within the rows that may be held. The end of both sides is one. */
export function findMeeting(base: Rows, tst: Rows, match: Match): Meeting | undefined {
  /** How many of the rows from a meeting on match, up to `enough`. None, unless the first does. */
  const score = (at: Meeting, rows: number, enough: number): number => {
    let matches = 0;
    for (let step = 0; step < rows && matches < enough && (step === 0 || matches > 0); step++) {
      const a = base.peek(at.base + step);
      const b = tst.peek(at.tst + step);
      if (!a || !b)
        return base.endsAt(at.base + step) && tst.endsAt(at.tst + step) ? matches + rows - step : matches;
      if ((a.rules.unordered && b.rules.unordered) || match(a, b)) matches++;
    }
    return matches;
  };

  for (let distance = 1; ; distance++) {
    // One blank line matches anywhere, so a shift needs a second match to be believed.
    const found = [...meetingsAt(distance)].filter((at) => {
      const needed = at.base === at.tst ? 1 : 2;
      return score(at, ROWS_TO_CONFIRM, needed) >= needed;
    });
    if (found.length === 1) return found[0];
    const scores = found.map((at) => score(at, ROWS_TO_CHOOSE, ROWS_TO_CHOOSE));
    if (found.length > 1) return found[scores.indexOf(Math.max(...scores))];
    if (!base.peek(distance) && !tst.peek(distance)) break;
  }
  const end = { base: base.waiting, tst: tst.waiting };
  return base.endsAt(end.base) && tst.endsAt(end.tst) ? end : undefined;
}
