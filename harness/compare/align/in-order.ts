// Walks both sides in step. The first two rows that do not agree settle the verdict; searching for where the
// sides meet again only makes the report shorter, so the search has a budget that keeps the time linear.
import type { Work } from "../input/byte-reader.ts";
import type { Findings } from "../report/findings.ts";
import { recordPair, rowsAlike, rowsMatch, skim } from "../rows/pairing.ts";
import type { Row, Rows } from "../rows/rows.ts";
import { AgreedRuns } from "../split/agreed-runs.ts";
import type { StartScanners } from "../split/scanners.ts";
import { recordHunk } from "./hunk.ts";
import { findMeeting, type Match } from "./meeting.ts";
import { compareUnordered } from "./unordered.ts";

/** How many comparisons of rows the search may make at the start. Each row that is passed earns it one more. */
const FIRST_CREDIT = 100_000;
/** How many rows must pass after a failed search before the next is tried. It doubles with each failure. */
const FIRST_REST = 20_000;

class Walk {
  private credit = FIRST_CREDIT;
  /** While positive, rows that differ only in numbers are paired without a search. */
  private resting = 0;
  private nextRest = FIRST_REST;

  constructor(
    private readonly findings: Findings,
    private readonly base: Rows,
    private readonly tst: Rows,
    private readonly agreed?: AgreedRuns,
  ) {}

  *run(): Work {
    const { findings, base, tst } = this;
    for (let read = 0; ; ) {
      const settled = this.settle();
      this.passed(settled);
      if (read !== base.reader.offset + tst.reader.offset) yield;
      read = base.reader.offset + tst.reader.offset;
      // Where a block happens to end must have no bearing on how a line is judged.
      if (settled > 0) continue;

      const a = base.peek();
      const b = tst.peek();
      if (a?.rules.unordered && b?.rules.unordered) yield* compareUnordered(findings, base, tst);
      else if (a && b) this.step(a, b);
      else if (a) findings.addLoneLine("removed", (base.take() ?? a).line);
      else if (b) findings.addLoneLine("added", (tst.take() ?? b).line);
      else return;
    }
  }

  /** Takes the coming lines that need no care, and returns how many. */
  private settle(): number {
    const { findings, base, tst, agreed, resting } = this;
    const scanned = resting === 0 && agreed?.pass();
    return scanned || skim(findings, base, tst, resting, agreed?.nextStart ?? Number.POSITIVE_INFINITY);
  }

  private passed(rows: number): void {
    this.credit += rows;
    this.resting = Math.max(0, this.resting - rows);
  }

  private step(a: Row, b: Row): void {
    const agree = recordPair(this.findings, a, b, this.resting > 0 ? "alike" : "agree");
    if (agree) this.resting = 0;
    if (agree === undefined) {
      if (this.resting === 0 && this.realign(rowsMatch, a, b)) return;
      if (!rowsAlike(a, b) && this.realign(rowsAlike, a, b)) return;
      recordPair(this.findings, a, b);
    }
    this.base.take();
    this.tst.take();
    this.passed(1);
  }

  /** Finds where the sides meet again, and records the rows before that. False when it gives up. */
  private realign(match: Match, a: Row, b: Row): boolean {
    const { findings, base, tst } = this;
    const charged =
      (test: Match): Match =>
      (first, second) => {
        this.credit--;
        return test(first, second);
      };
    const meeting = this.credit > 0 ? findMeeting(base, tst, charged(match)) : undefined;
    const aligned =
      meeting && recordHunk(findings, base.takeMany(meeting.base), tst.takeMany(meeting.tst), charged);
    if (!aligned) findings.alignmentGaveUp(a.line.number, b.line.number);
    if (meeting) this.passed(Math.max(meeting.base, meeting.tst));
    else if (this.resting === 0) {
      this.resting = this.nextRest;
      this.nextRest *= 2;
    }
    return meeting !== undefined;
  }
}

export function* compareRows(findings: Findings, base: Rows, tst: Rows, startScanners?: StartScanners): Work {
  const agreed = startScanners && new AgreedRuns(startScanners, findings, base, tst);
  try {
    yield* new Walk(findings, base, tst, agreed).run();
  } finally {
    agreed?.stop();
  }
}
