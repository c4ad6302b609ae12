import { diffArrays } from "diff/lib/diff/array.js";
import { doubleOf } from "../numbers/judge.ts";
import type { Findings } from "../report/findings.ts";
import { recordPair, rowsAlike, rowsMatch } from "../rows/pairing.ts";
import type { Row } from "../rows/rows.ts";
import type { Match } from "./meeting.ts";
import { sameStepAmong } from "./steps.ts";

/** The cost of the search grows with the square of this. */
const MOST_EDITS = 160;
const CLOSE = 0.01;
/** How many tests `recordHunk` pairs rows by. */
const MATCHES = 4;

/** The rows differ only in numbers, and at least half of those are close. */
function rowsClose(base: Row, tst: Row): boolean {
  if (!rowsAlike(base, tst)) return false;
  const [baseNumbers = [], tstNumbers = []] = [base, tst].map(({ cells }) =>
    cells.flatMap(({ numbers }) => numbers),
  );
  const close = baseNumbers.filter(({ value }, at) => {
    const a = doubleOf(value);
    return Math.abs(a - doubleOf(tstNumbers[at]?.value ?? value)) <= CLOSE * Math.abs(a);
  });
  return 2 * close.length >= baseNumbers.length;
}

function recordInOrder(findings: Findings, base: Row[], tst: Row[]): void {
  for (let at = 0; at < Math.max(base.length, tst.length); at++) {
    const [a, b] = [base[at], tst[at]];
    if (a && b) recordPair(findings, a, b);
    else if (a) findings.addLoneLine("removed", a.line);
    else if (b) findings.addLoneLine("added", b.line);
  }
}

/** Pairs rows by the first test, what is left between those by the next, and the rest in order. */
function recordBy(findings: Findings, base: Row[], tst: Row[], [match, ...looser]: Match[]): boolean {
  if (!match || base.length * tst.length <= 1) {
    recordInOrder(findings, base, tst);
    return true;
  }
  const changes = diffArrays(base, tst, { comparator: match, maxEditLength: MOST_EDITS });
  if (!changes) {
    // Where too few rows agree, their steps may still pair them.
    if (looser.length === MATCHES - 1) return recordBy(findings, base, tst, looser);
    recordBy(findings, base, tst, looser.slice(-1));
    return false;
  }
  let aligned = true;
  // The rows before `done` are recorded, and those from there to `at` are still without a partner.
  let doneBase = 0;
  let doneTst = 0;
  let atBase = 0;
  let atTst = 0;
  for (const { added, removed, count } of [...changes, { added: false, removed: false, count: 0 }]) {
    if (!added && !removed) {
      aligned =
        recordBy(findings, base.slice(doneBase, atBase), tst.slice(doneTst, atTst), looser) && aligned;
      doneBase = atBase + count;
      doneTst = atTst + count;
      recordInOrder(findings, base.slice(atBase, doneBase), tst.slice(atTst, doneTst));
    }
    if (!added) atBase += count;
    if (!removed) atTst += count;
  }
  return aligned;
}

/** Records the rows between two places where the sides agree. False when they were too many to align well. */
export function recordHunk(
  findings: Findings,
  base: Row[],
  tst: Row[],
  charged: (match: Match) => Match,
): boolean {
  // With equally many rows on each side, and each close to its counterpart, there is nothing to search for.
  const sameStep = sameStepAmong(base, tst);
  const belong: Match = (a, b) => rowsClose(a, b) || sameStep(a, b);
  const inStep = base.length === tst.length && base.every((row, at) => belong(row, tst[at] ?? row));
  return recordBy(
    findings,
    base,
    tst,
    inStep ? [] : [rowsMatch, sameStep, rowsClose, rowsAlike].map(charged),
  );
}
