import type { Settled } from "../fast/settle-pair.ts";
import { doubleOf, parseNumber } from "../numbers/judge.ts";
import { withNumbersInChangedText } from "../rows/changed-text.ts";
import { type CellsJudgement, type JudgedPair, valuePair } from "../rows/judge-cells.ts";
import { scaleOfPair } from "../rules/scales.ts";
import type { AlignedPair, Series, SeriesNamer, SeriesVisitor } from "../series/series.ts";
import type {
  CompareOptions,
  Comparison,
  Difference,
  LinePair,
  ValuePair,
  VariableComparison,
} from "../types.ts";
import { excerpt } from "./excerpt.ts";
import { type LineOrigins, moveToFile } from "./line-origins.ts";
import { JudgedLine, type JudgeLine, type Leader, Listing, type TextPair } from "./listing.ts";
import { isMeasured, listedValues } from "./selection.ts";
import { Deviation, severity, Tally } from "./tally.ts";

const DEFAULT_MAX_DIFFERENCES = 20;
const MOST_VARIABLES = 100;

function deviationOf({ base, tst, clause, result }: JudgedPair): Deviation {
  const deviation = new Deviation(clause);
  const [first, second] = [parseNumber(base.value), parseNumber(tst.value)];
  const signed = (text: string): number => (clause.magnitude ? Math.abs(doubleOf(text)) : doubleOf(text));
  deviation.base = signed(base.value);
  deviation.tst = signed(tst.value);
  const finite = typeof first !== "number" && typeof second !== "number";
  deviation.difference = finite ? Math.sign(deviation.tst - deviation.base) * result.absError : Number.NaN;
  deviation.place = finite ? Math.max(first.exponent, second.exponent) : 0;
  deviation.abs = result.absError;
  deviation.rel = result.relError;
  deviation.share = result.share;
  deviation.strict = result.strict !== undefined;
  deviation.agree = result.agree;
  return deviation;
}

function largestShareIn({ deviations, unequal }: Settled): number {
  let share = 0;
  for (let at = 0; at < unequal; at++) share = Math.max(share, (deviations[at] as Deviation).share);
  return share;
}

/** Collects what a comparison finds. The two sides differ exactly when a difference was counted here. */
export class Findings {
  private readonly tally: Tally;
  private readonly listing: Listing;
  private unpairedValues = 0;
  private onlyNumbers = true;
  private lastLineWithNumbers = 0;
  private gaveUp?: Comparison["alignmentGaveUp"];
  /** The values of the variable that `addVariable` takes next, and their `Lead`s. */
  private bulk?: { leads: number; worst: Leader["worst"] };
  /** A visitor must see every value, so none may be settled in bulk. */
  readonly visited: boolean;
  /** The rules have left neither a value nor a word. */
  nothingCompared = false;
  lacksMesh = false;
  unreadable: string | undefined = undefined;
  /** What the format calls a line, where it has a better name than "line". */
  nameOfLine?: (text: string) => string | undefined;
  private ignoredLines = 0;
  private readonly variables: Record<"failing" | "passing", VariableComparison[]> = {
    failing: [],
    passing: [],
  };
  private outliers = 0;
  /** How many values count only by the mean and spread of their column. */
  pooled = 0;
  private failsByNorm = false;

  constructor(
    private readonly options: CompareOptions,
    private readonly series?: { visit: SeriesVisitor; namer: SeriesNamer; origins?: LineOrigins },
  ) {
    this.listing = new Listing(options.maxDifferences ?? DEFAULT_MAX_DIFFERENCES);
    this.visited = series !== undefined || options.onValue !== undefined || options.onLine !== undefined;
    this.tally = new Tally(this.visited);
  }

  /** Whether the fast path's result will do. A line that is to be listed or visited must be judged in full. */
  accepts(settled: Settled, tstLine: number): boolean {
    if (!settled.agree && !this.listing.isFull) return false;
    if (!this.visited) return true;
    // A line without values may be the header that names those after it.
    if (settled.compared === 0 && this.series?.visit.isForReport) return false;
    return this.options.maySkip?.(tstLine, largestShareIn(settled)) ?? false;
  }

  /** Counts a line of the fast path. When it returns any `Lead`s, pass them to `setLeader` at once. */
  addSettled({ deviations, unequal, compared, agree }: Settled, tstLine: number): number {
    let leads = 0;
    for (let at = 0; at < unequal; at++) leads |= this.tally.add(deviations[at] as Deviation, tstLine);
    this.tally.compared += compared;
    if (compared > 0) this.lastLineWithNumbers = tstLine;
    if (!agree) this.listing.counts.changed++;
    return leads;
  }

  setLeader(leads: number, { agree }: Settled, judge: JudgeLine): void {
    this.listing.setLeader(leads, new JudgedLine(judge), !agree);
  }

  /** For a format that visits its values itself. */
  get visitors(): { visit?: SeriesVisitor; onValue?: CompareOptions["onValue"] } {
    return { visit: this.series?.visit, onValue: this.options.onValue };
  }

  /** Counts the values of an array. The samples hold all its extremes, and stand for the rest. */
  addBulk(samples: { value: ValuePair; deviation: Deviation }[], compared: number, differing: number): void {
    const total = this.tally.differing + differing;
    const leads = samples.reduce((all, { deviation }) => all | this.tally.add(deviation, 0), 0);
    const worst = (onlyMeasured: boolean) =>
      samples
        .filter(({ value }) => !onlyMeasured || isMeasured(value))
        .sort((a, b) => severity(b.deviation) - severity(a.deviation))[0]?.value;
    this.bulk = { leads, worst };
    this.tally.compared += compared;
    this.tally.differing = total;
  }

  addVariable(variable: VariableComparison, describe: () => Difference): void {
    const kept = this.variables[variable.same ? "passing" : "failing"];
    if (kept.length < MOST_VARIABLES) kept.push(variable);
    if (variable.differing === 0) this.outliers += variable.outliers?.count ?? 0;
    this.failsByNorm ||= variable.l2?.agree === false;
    if (!variable.same) this.listing.add("changed", describe, true);
    if (this.bulk)
      this.listing.setLeader(this.bulk.leads, { worst: this.bulk.worst, describe }, !variable.same);
  }

  /** Counts values that agree and break no record, the last of which is on this line. */
  addAgreed(compared: number, tstLine: number): void {
    this.tally.compared += compared;
    this.lastLineWithNumbers = tstLine;
  }

  /** Counts what rules took out of the result. */
  addIgnored(values: number, lines = 0): void {
    this.tally.ignored += values;
    this.ignoredLines += lines;
  }

  /** So far there is neither a value nor a difference. */
  get isEmpty(): boolean {
    return this.tally.compared + this.listing.total === 0;
  }

  get hasDifferences(): boolean {
    return this.listing.total > 0;
  }

  addJudged(strictly: CellsJudgement, texts: TextPair): void {
    const { baseLine, tstLine } = texts;
    for (const pair of this.options.onValue ? strictly.pairs : [])
      this.options.onValue?.(valuePair(pair, baseLine, tstLine));
    const { judgement, unpaired } = withNumbersInChangedText(strictly);
    const { pairs, mismatches, agree } = judgement;
    this.unpairedValues += unpaired;
    this.tally.compared += pairs.length;
    if (pairs.length > 0) this.lastLineWithNumbers = tstLine;
    let leads = 0;
    for (const pair of pairs)
      if (pair.result.absError > 0 || !pair.result.agree) leads |= this.tally.add(deviationOf(pair), tstLine);
    if (texts.path === undefined) this.options.onLine?.({ kind: agree ? "same" : "changed", ...texts });
    this.visit(this.series?.visit.isForReport ? pairs : strictly.pairs, {
      kind: agree ? "same" : "changed",
      ...texts,
    });
    if (agree && leads === 0) return;
    const line = new JudgedLine(() => [judgement, texts]);
    this.onlyNumbers &&= mismatches.length === 0;
    if (!agree) this.listing.add("changed", () => line.describe(), mismatches.length === 0);
    if (leads !== 0) this.listing.setLeader(leads, line, !agree);
  }

  /** Something that only one side has, or a difference that has no numbers to judge. */
  addOther(difference: Omit<Difference, "values">): void {
    if (difference.path !== undefined) this.visit([], difference);
    this.onlyNumbers = false;
    this.listing.add(difference.kind, () => ({ ...difference, ...excerpt(difference), values: [] }));
  }

  addLoneLine(kind: "added" | "removed", line: { number: number; text: string }, note?: string): void {
    const describe = (): LinePair & { kind: typeof kind } =>
      kind === "added"
        ? { kind, tstLine: line.number, tst: line.text }
        : { kind, baseLine: line.number, base: line.text };
    this.options.onLine?.(describe());
    if (this.series) this.visit([], describe());
    this.onlyNumbers = false;
    this.listing.add(kind, () => {
      const name = this.nameOfLine?.(line.text);
      const said = note ?? (name && `${name} ${kind}`);
      return { ...describe(), ...excerpt(describe()), ...(said && { note: said }), values: [] };
    });
  }

  alignmentGaveUp(baseLine: number, tstLine: number): void {
    this.gaveUp ??= { baseLine, tstLine };
  }

  private visit(pairs: JudgedPair[], aligned: AlignedPair): void {
    if (!this.series) return;
    const values = pairs.map((pair) => valuePair(pair, aligned.baseLine ?? 0, aligned.tstLine ?? 0));
    const series = this.series.namer(values, aligned);
    const named = values.map((value, at) => {
      const { clause, base, tst } = pairs[at] as JudgedPair;
      // The pair is ours, so it is extended in place: a copy of every value would slow large files.
      return Object.assign(value, {
        series: series[at] as Series,
        scale: clause.tolerance.absOfMax ? scaleOfPair(base, tst).size : 0,
      });
    });
    if (!this.series.origins) return this.series.visit(named, aligned);
    const inFile = { ...aligned };
    moveToFile(this.series.origins, [...named, inFile]);
    this.series.visit(named, inFile);
  }

  result(): Omit<Comparison, "identical" | "baseName" | "tstName" | "format" | "usedRules"> {
    const { listing, onlyNumbers, tally } = this;
    const same = listing.total === 0;
    const listed = listing.result();
    const variables = [...this.variables.failing, ...this.variables.passing].slice(0, MOST_VARIABLES);
    const rules: Comparison["rules"] = {};
    for (const value of [...listedValues(listed), ...variables.map(({ worst }) => worst)]) {
      const rule = value.rule === undefined ? undefined : this.options.rules?.[value.rule];
      if (rule && value.rule !== undefined) rules[value.rule] = rule;
    }
    const pattern = tally.pattern(this.lastLineWithNumbers);
    return {
      same,
      rules,
      ...listed,
      counts: listing.counts,
      onlyNumbers,
      ...tally.totals(),
      ignoredLines: this.ignoredLines,
      ...(variables.length > 0 && { variables }),
      ...(this.outliers > 0 && { outliers: this.outliers }),
      ...(this.pooled > 0 && { pooled: this.pooled }),
      ...(this.nothingCompared && { nothingCompared: true }),
      ...(this.unpairedValues > 0 && { unpairedValues: this.unpairedValues }),
      ...(listed.worst && { largestShare: listed.worst.share }),
      ...(this.lacksMesh && { lacksMesh: true }),
      ...(this.unreadable !== undefined && { unreadable: this.unreadable }),
      ...(!same && (onlyNumbers && !this.failsByNorm ? tally.remedies() : { wouldPass: null })),
      ...(pattern && { pattern }),
      ...(this.gaveUp && { alignmentGaveUp: this.gaveUp }),
    };
  }
}
