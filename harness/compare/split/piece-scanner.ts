import { ends, type FieldRules, scanLine } from "../fast/scan-line.ts";
import { settled } from "../fast/settle-pair.ts";
import { ByteReader } from "../input/byte-reader.ts";
import { LF, LineReader } from "../input/lines.ts";
import type { Deviation } from "../report/tally.ts";
import { Extremes } from "../rules/extremes.ts";
import type { Clause } from "../rules/rulebook.ts";
import { LinePartners } from "./line-partners.ts";
import type { AgreedRun, Offsets, RecordLine, ScanJob } from "./scanners.ts";

/** A piece has at most this many runs. Shorter ones would cost the walk more than they save. */
const MOST_RUNS = 128;
/** A piece is given up after this many tries in a row that give no run. */
const MOST_MISSES = 256;
/** A line end is looked for this far. */
const SEARCH_BYTES = 1 << 16;

const MEASURES = ["rel", "abs", "share"] as const;

/** Finds the lines that agree in pieces of the baseline. It must be given the pieces from back to front. */
export class PieceScanner implements FieldRules {
  readonly byColumn: boolean;
  private readonly base: LineReader;
  private readonly tst: LineReader;
  private readonly partners: LinePartners;
  private readonly clauses: Set<Clause>;
  /** For each clause and measure, the first line of the run with the largest error. */
  private readonly holders = new Map<Clause, Partial<Record<(typeof MEASURES)[number], RecordLine>>>();
  private mostFields = 0;

  /** It keeps its own figures in the job's clauses, which must therefore be copies. */
  constructor(
    private readonly job: ScanJob,
    private readonly pieceBytes: number,
  ) {
    const [base, tst] = [ByteReader.ofOpen(job.base), ByteReader.ofOpen(job.tst)];
    this.base = new LineReader(base);
    this.tst = new LineReader(tst);
    this.partners = new LinePartners(base, tst);
    this.byColumn = job.columns.length > 0;
    this.clauses = new Set([job.rest, ...job.columns.filter((clause) => clause !== undefined)]);
  }

  clauseAt(field: number): Clause {
    const { columns, rest } = this.job;
    return field < columns.length ? (columns[field] ?? rest) : rest;
  }

  sawFields(count: number): void {
    if (count > this.mostFields) this.mostFields = count;
  }

  /** The runs among the lines that follow a line feed of this piece. */
  scan(piece: number): AgreedRun[] {
    const { base, tst, pieceBytes } = this;
    const start = piece * pieceBytes;
    const found = base.input.slice(start, Math.min(SEARCH_BYTES, pieceBytes)).indexOf(LF);
    const partner = found < 0 ? undefined : this.partners.of(start + found);
    if (partner === undefined) return [];
    base.seek(start + found + 1, 0);
    tst.seek(partner + 1, 0);

    const runs: AgreedRun[] = [];
    const end = start + pieceBytes + 1;
    for (let misses = 0; misses < MOST_MISSES && base.position < end && base.fill() && tst.fill(); ) {
      const run = this.nextRun(end);
      const isWorthwhile = run.end.base - run.start.base >= pieceBytes / MOST_RUNS;
      if (isWorthwhile) runs.push(run);
      misses = isWorthwhile ? 0 : misses + 1;
      if (run.lines === 0) for (const reader of [base, tst]) reader.next();
    }
    return runs;
  }

  /** It ends with a reader's block at the latest, so a walk that misses its start loses little. */
  private nextRun(end: number): AgreedRun {
    const { base: a, tst: b } = this;
    const { syntax } = this.job;
    const start = this.offsets();
    const limit = a.limitBefore(end);
    let lines = 0;
    let compared = 0;
    let ignored = 0;
    let wordFields = 0;
    let lastWithNumbers = -1;
    this.forgetRun();
    for (; a.at < limit && b.at < b.limit; lines++) {
      const { mostFields } = this;
      const agrees = scanLine(a.block, a.at, b.block, b.at, syntax, this) && settled.agree;
      // In a table, a line without numbers may be a gap or a header.
      if (!agrees || (syntax.table && settled.compared + settled.ignored === 0)) {
        this.mostFields = mostFields;
        break;
      }
      compared += settled.compared;
      ignored += settled.ignored;
      wordFields |= settled.wordFields;
      if (settled.compared > 0) lastWithNumbers = lines;
      if (settled.unequal > 0) this.noteRecords(lines);
      a.pass(ends.base);
      b.pass(ends.tst);
    }
    const holders = new Set([...this.holders.values()].flatMap((lineOf) => Object.values(lineOf)));
    return {
      start,
      end: this.offsets(),
      lines,
      compared,
      ignored,
      lastWithNumbers,
      mostFields: this.mostFields,
      wordFields,
      records: [...holders].sort((x, y) => x.index - y.index),
    };
  }

  private forgetRun(): void {
    this.mostFields = 0;
    this.holders.clear();
    for (const { seen } of this.clauses) Object.assign(seen, new Extremes());
  }

  private noteRecords(index: number): void {
    let line: RecordLine | undefined;
    for (let at = 0; at < settled.unequal; at++) {
      const deviation = settled.deviations[at] as Deviation;
      const { clause } = deviation;
      let lineOf = this.holders.get(clause);
      if (!lineOf) this.holders.set(clause, (lineOf = {}));
      for (const measure of MEASURES) {
        if (deviation[measure] <= clause.seen[measure] && lineOf[measure]) continue;
        clause.seen[measure] = Math.max(clause.seen[measure], deviation[measure]);
        lineOf[measure] = line ??= this.recordLine(index);
      }
    }
  }

  private recordLine(index: number): RecordLine {
    const start = this.offsets();
    const end = { base: start.base + ends.base - this.base.at, tst: start.tst + ends.tst - this.tst.at };
    return { index, start, end, compared: settled.compared, ignored: settled.ignored };
  }

  private offsets(): Offsets {
    return { base: this.base.position, tst: this.tst.position };
  }
}
