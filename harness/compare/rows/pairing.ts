// Judges two rows: by the fast path where it can settle them, and else in full.
import { ends, scanLine } from "../fast/scan-line.ts";
import { scanCells } from "../fast/scan-numbers.ts";
import { settled } from "../fast/settle-pair.ts";
import type { Findings } from "../report/findings.ts";
import type { TextPair } from "../report/listing.ts";
import type { LineRules } from "../rules/line-rules.ts";
import { type Cell, countNumbers, textStyleOf } from "./cells.ts";
import { alike, alikeWithDoubtful, judgeCells } from "./judge-cells.ts";
import { Row, type Rows } from "./rows.ts";

function scan({ line: a, rules, layout }: Row, tst: Row): boolean {
  const { syntax } = layout;
  const b = tst.line;
  settled.unlike = false;
  settled.baseLine = a.number;
  settled.tstLine = b.number;
  if (!syntax || syntax !== tst.layout.syntax || rules !== tst.rules || rules.needsCells) return false;
  if (syntax.exactBlanks && a.ending !== b.ending) return false;
  const isScanned = scanLine(a.block, a.start, b.block, b.start, syntax, rules);
  if (rules.numbersOnly) settled.unlike = false;
  return isScanned;
}

function cellsAgree(base: Cell[], tst: Cell[]): boolean {
  if (alike(base, tst) && scanCells(base, tst)) return settled.agree;
  return alikeWithDoubtful(base, tst) && judgeCells(base, tst).agree;
}

export function rowsAgree(base: Row, tst: Row): boolean {
  return scan(base, tst) ? settled.agree : cellsAgree(base.cells, tst.cells);
}

// The search for an alignment tries many unrelated rows. To save time, the next two functions give up where the
// fast path found words that differ. That can lengthen a report, but never changes a verdict.

export function rowsMatch(base: Row, tst: Row): boolean {
  return scan(base, tst) ? settled.agree : !settled.unlike && cellsAgree(base.cells, tst.cells);
}

export function rowsAlike(base: Row, tst: Row): boolean {
  return scan(base, tst) || (!settled.unlike && alikeWithDoubtful(base.cells, tst.cells));
}

function textsOf({ line: a }: Row, { line: b }: Row): TextPair {
  return { baseLine: a.number, tstLine: b.number, base: a.text, tst: b.text };
}

function setLeader(findings: Findings, leads: number, base: Row, tst: Row): void {
  findings.setLeader(leads, settled, () => [judgeCells(base.cells, tst.cells), textsOf(base, tst)]);
}

/** How many numbers there are on a line that the rules leave out. */
export function ignoredIn(row: Row): number {
  if (scan(row, row)) return settled.ignored;
  return countNumbers(row.line.text, row.layout.style ?? textStyleOf({}));
}

/** How far two rows may differ and still be recorded as a pair. */
type Requirement = "agree" | "alike" | "any";

/** Records two rows as a pair and says whether they agree. Undefined, with no record, if they fail `required`. */
export function recordPair(
  findings: Findings,
  base: Row,
  tst: Row,
  required: Requirement = "any",
): boolean | undefined {
  const isScanned = scan(base, tst);
  if (isScanned || (alike(base.cells, tst.cells) && scanCells(base.cells, tst.cells))) {
    const { agree } = settled;
    if (required === "agree" && !agree) return undefined;
    if (findings.accepts(settled, tst.line.number)) {
      findings.addIgnored(isScanned ? settled.ignored : tst.ignored);
      const leads = findings.addSettled(settled, tst.line.number);
      if (leads !== 0) setLeader(findings, leads, base, tst);
      return agree;
    }
  }
  const judgement = judgeCells(base.cells, tst.cells);
  if (required === "agree" && !judgement.agree) return undefined;
  if (required === "alike" && judgement.mismatches.length > 0) return undefined;
  findings.addIgnored(tst.ignored);
  findings.addJudged(judgement, textsOf(base, tst));
  return judgement.agree;
}

/** The rules of the coming lines, if these may be settled straight from the readers. */
export function skimmingRules(base: Rows, tst: Rows): LineRules | undefined {
  const rules = base.tracker.constantRules;
  const { syntax, watcher } = base.layout;
  if (!rules || rules !== tst.tracker.constantRules || rules.unordered || rules.needsCells || rules.dropped)
    return undefined;
  // Lines of words are dropped and counted as they are read.
  if (rules.numbersOnly) return undefined;
  if (!syntax || syntax !== tst.layout.syntax || syntax.exactBlanks) return undefined;
  if (watcher?.isSteady === false || tst.layout.watcher?.isSteady === false) return undefined;
  return base.waiting > 0 || tst.waiting > 0 ? undefined : rules;
}

/**
 * Settles lines that agree, in step and straight from the readers' blocks, until a block ends, a line needs more care,
 * or the baseline is at the position `stop`. With a count of `differing` lines, it takes up to so many that do not
 * agree instead. Returns how many it took.
 */
export function skim(findings: Findings, base: Rows, tst: Rows, differing: number, stop: number): number {
  const rules = skimmingRules(base, tst);
  const { syntax, watcher } = base.layout;
  const [a, b] = [base.reader, tst.reader];
  if (!rules || !syntax || !a.fill() || !b.fill()) return 0;

  const limit = a.limitBefore(stop);
  const first = a.number;
  let ignored = 0;
  while (a.at < limit && b.at < b.limit) {
    settled.baseLine = a.number;
    settled.tstLine = b.number;
    if (!scanLine(a.block, a.at, b.block, b.at, syntax, rules)) break;
    if (watcher) {
      const hasNumbers = settled.compared + settled.ignored > 0;
      const { numberFields } = watcher;
      const mayBeHeader =
        !hasNumbers || (numberFields !== undefined && (numberFields & ~settled.wordFields) === 0);
      if (mayBeHeader && watcher.mustSee(a.lineTo(ends.base), hasNumbers)) break;
    }
    if (settled.agree === differing > 0 || !findings.accepts(settled, b.number)) break;
    ignored += settled.ignored;
    const leads = findings.addSettled(settled, b.number);
    if (leads !== 0) {
      setLeader(
        findings,
        leads,
        new Row(a.lineTo(ends.base), rules, base.layout),
        new Row(b.lineTo(ends.tst), rules, tst.layout),
      );
    }
    a.pass(ends.base);
    b.pass(ends.tst);
    if (a.number - first === differing) break;
  }
  findings.addIgnored(ignored);
  return a.number - first;
}
