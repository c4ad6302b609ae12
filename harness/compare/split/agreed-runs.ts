import { ByteReader } from "../input/byte-reader.ts";
import { type Line, LineReader } from "../input/lines.ts";
import type { Findings } from "../report/findings.ts";
import { recordPair, skimmingRules } from "../rows/pairing.ts";
import { Row, type Rows } from "../rows/rows.ts";
import type { LineRules } from "../rules/line-rules.ts";
import type { AgreedRun, Scanners, StartScanners } from "./scanners.ts";

/** The walk's side of a split comparison: starts the scanners, and passes over the runs that they find. */
export class AgreedRuns {
  private started?: { scanners: Scanners; rules: LineRules };
  /** The next one last. */
  private readonly runs: AgreedRun[] = [];

  constructor(
    private readonly startScanners: StartScanners,
    private readonly findings: Findings,
    private readonly base: Rows,
    private readonly tst: Rows,
  ) {}

  /** Where in the baseline the walk must stop and call `pass` again. */
  get nextStart(): number {
    const { position } = this.base.reader;
    return this.runs.findLast(({ start }) => start.base > position)?.start.base ?? Number.POSITIVE_INFINITY;
  }

  /** Counts the run that begins where the two sides stand, if there is one. Returns how many lines it has. */
  pass(): number {
    const { base, tst, runs } = this;
    const rules = skimmingRules(base, tst);
    if (!rules) return 0;
    this.started ??= this.start(rules);
    if (rules !== this.started?.rules) return 0;

    const { position } = base.reader;
    const found = this.started.scanners.collect(position);
    for (const run of found) runs.push(run);
    if (found.length > 0) runs.sort((x, y) => y.start.base - x.start.base);
    let run = runs.at(-1);
    for (; run && run.start.base < position; run = runs.at(-1)) runs.pop();
    if (run?.start.base !== position || run.start.tst !== tst.reader.position) return 0;
    // A line with a word in every column of numbers may be a header.
    const numberFields = base.layout.watcher?.numberFields;
    if (numberFields !== undefined && (numberFields & ~run.wordFields) === 0) return 0;
    this.count(run, rules);
    return run.lines;
  }

  stop(): void {
    this.started?.scanners.stop();
  }

  private start(rules: LineRules): AgreedRuns["started"] {
    const [base, tst] = [this.base.reader.input.openFile, this.tst.reader.input.openFile];
    const { syntax } = this.base.layout;
    if (!base || !tst || !syntax) return undefined;
    return { rules, scanners: this.startScanners({ base, tst, syntax, ...rules.clauses }) };
  }

  private count(run: AgreedRun, rules: LineRules): void {
    const { findings, base, tst } = this;
    let { compared, ignored } = run;
    for (const record of run.records) {
      const rowOf = ({ reader, layout }: Rows, side: "base" | "tst"): Row => {
        const bytes = reader.input.slice(record.start[side], record.end[side] - record.start[side]);
        const line = new LineReader(
          ByteReader.of(reader.input.name, bytes),
          reader.number + record.index,
        ).next();
        return new Row(line as Line, rules, layout);
      };
      recordPair(findings, rowOf(base, "base"), rowOf(tst, "tst"));
      compared -= record.compared;
      ignored -= record.ignored;
    }
    if (run.lastWithNumbers >= 0) findings.addAgreed(compared, tst.reader.number + run.lastWithNumbers);
    findings.addIgnored(ignored);
    rules.sawFields(run.mostFields);
    base.reader.seek(run.end.base, base.reader.number + run.lines);
    tst.reader.seek(run.end.tst, tst.reader.number + run.lines);
  }
}
