import type { Settled } from "../fast/settle-pair.ts";
import { doubleOf, parseNumber } from "../numbers/judge.ts";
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
import { excerpt, noteOn } from "./excerpt.ts";
import { Deviation, severity, Tally } from "./tally.ts";

const DEFAULT_MAX_DIFFERENCES = 20;
const MOST_VALUES_A_LINE = 8;
const MOST_VARIABLES = 100;

/** Two lines, or two JSON values, that were judged together. */
export interface TextPair {
  baseLine: number;
  tstLine: number;
  base: string;
  tst: string;
  path?: string;
}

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

const rank = ({ result }: JudgedPair): number => severity({ share: result.share, rel: result.relError });

/** Collects what a comparison finds. The two sides differ exactly when a difference was counted here. */
export class Findings {
  private readonly tally: Tally;
  private readonly differences: Difference[] = [];
  private readonly counts = { changed: 0, added: 0, removed: 0 };
  private onlyNumbers = true;
  private lastLineWithNumbers = 0;
  private gaveUp?: Comparison["alignmentGaveUp"];
  /** The worst pair is worked out in full only at the end, as many take the lead for a while. */
  private worst?: () => ValuePair | undefined;
  private readonly cap: number;
  /** A visitor must see every value, so none may be settled in bulk. */
  readonly visited: boolean;
  /** The rules have left neither a value nor a word. */
  nothingCompared = false;
  /** What the format calls a line, where it has a better name than "line". */
  nameOfLine?: (text: string) => string | undefined;
  private ignoredLines = 0;
  private readonly variables: Record<"failing" | "passing", VariableComparison[]> = {
    failing: [],
    passing: [],
  };
  private outliers = 0;
  private failsByNorm = false;

  constructor(
    private readonly options: CompareOptions,
    private readonly series?: { visit: SeriesVisitor; namer: SeriesNamer },
  ) {
    this.cap = options.maxDifferences ?? DEFAULT_MAX_DIFFERENCES;
    this.visited = series !== undefined || options.onValue !== undefined || options.onLine !== undefined;
    this.tally = new Tally(this.visited);
  }

  /** Whether the fast path's result will do. A line that is to be listed or visited must be judged in full. */
  accepts(settled: Settled, tstLine: number): boolean {
    if (!settled.agree && this.differences.length < this.cap) return false;
    return !this.visited || (this.options.maySkip?.(tstLine, largestShareIn(settled)) ?? false);
  }

  /** Counts a line of the fast path. When it says true, the line holds the worst pair: call `setWorst`. */
  addSettled({ deviations, unequal, compared, agree }: Settled, tstLine: number): boolean {
    let worst = false;
    for (let at = 0; at < unequal; at++)
      if (this.tally.add(deviations[at] as Deviation, tstLine)) worst = true;
    this.tally.compared += compared;
    if (compared > 0) this.lastLineWithNumbers = tstLine;
    if (!agree) this.counts.changed++;
    return worst;
  }

  /** For a format that visits its values itself. */
  get visitors(): { visit?: SeriesVisitor; onValue?: CompareOptions["onValue"] } {
    return { visit: this.series?.visit, onValue: this.options.onValue };
  }

  /** Counts the values of an array. The samples hold all its extremes, and stand for the rest. */
  addBulk(samples: { value: ValuePair; deviation: Deviation }[], compared: number, differing: number): void {
    const total = this.tally.differing + differing;
    for (const { value, deviation } of samples) if (this.tally.add(deviation, 0)) this.worst = () => value;
    this.tally.compared += compared;
    this.tally.differing = total;
  }

  addVariable(variable: VariableComparison, describe: () => Difference): void {
    const kept = this.variables[variable.same ? "passing" : "failing"];
    if (kept.length < MOST_VARIABLES) kept.push(variable);
    if (variable.differing === 0) this.outliers += variable.outliers?.count ?? 0;
    this.failsByNorm ||= variable.l2?.agree === false;
    if (!variable.same) this.list("changed", describe);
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
    const { changed, added, removed } = this.counts;
    return this.tally.compared + changed + added + removed === 0;
  }

  setWorst(judge: () => CellsJudgement, baseLine: number, tstLine: number): void {
    this.worst = () => {
      const unequal = judge().pairs.filter(({ result }) => result.absError > 0 || !result.agree);
      const worst = unequal.reduce<JudgedPair | undefined>(
        (a, b) => (a && rank(a) >= rank(b) ? a : b),
        undefined,
      );
      return worst && valuePair(worst, baseLine, tstLine);
    };
  }

  addJudged(judgement: CellsJudgement, texts: TextPair): void {
    const { pairs, mismatches, agree } = judgement;
    const { baseLine, tstLine } = texts;
    this.tally.compared += pairs.length;
    if (pairs.length > 0) this.lastLineWithNumbers = tstLine;
    for (const pair of pairs) {
      this.options.onValue?.(valuePair(pair, baseLine, tstLine));
      if (pair.result.absError === 0 && pair.result.agree) continue;
      if (this.tally.add(deviationOf(pair), tstLine)) this.setWorst(() => judgement, baseLine, tstLine);
    }
    if (texts.path === undefined) this.options.onLine?.({ kind: agree ? "same" : "changed", ...texts });
    this.visit(pairs, { kind: agree ? "same" : "changed", ...texts });
    if (agree) return;
    this.onlyNumbers &&= mismatches.length === 0;
    this.list("changed", () => {
      const failing = pairs.filter(({ result }) => !result.agree);
      const values = failing.slice(0, MOST_VALUES_A_LINE).map((pair) => valuePair(pair, baseLine, tstLine));
      const difference: Difference = { kind: "changed", ...texts, ...excerpt(texts, judgement), values };
      if (failing.length > values.length) difference.moreValues = failing.length - values.length;
      if (mismatches.length > 0) difference.note = noteOn(mismatches, texts);
      return difference;
    });
  }

  /** Something that only one side has, or a difference that has no numbers to judge. */
  addOther(difference: Omit<Difference, "values">): void {
    if (difference.path !== undefined) this.visit([], difference);
    this.onlyNumbers = false;
    this.list(difference.kind, () => ({ ...difference, ...excerpt(difference), values: [] }));
  }

  addLoneLine(kind: "added" | "removed", line: { number: number; text: string }, note?: string): void {
    const describe = (): LinePair & { kind: typeof kind } =>
      kind === "added"
        ? { kind, tstLine: line.number, tst: line.text }
        : { kind, baseLine: line.number, base: line.text };
    this.options.onLine?.(describe());
    if (this.series) this.visit([], describe());
    this.onlyNumbers = false;
    this.list(kind, () => {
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
    this.series.visit(named, aligned);
  }

  private list(kind: Difference["kind"], describe: () => Difference): void {
    this.counts[kind]++;
    if (this.differences.length < this.cap) this.differences.push(describe());
  }

  result(): Omit<Comparison, "identical" | "baseName" | "tstName" | "format" | "usedRules"> {
    const { differences, counts, onlyNumbers, tally } = this;
    const same = counts.changed + counts.added + counts.removed === 0;
    const worst = this.worst?.();
    const variables = [...this.variables.failing, ...this.variables.passing].slice(0, MOST_VARIABLES);
    const rules: Comparison["rules"] = {};
    for (const value of [
      worst,
      ...variables.map((variable) => variable.worst),
      ...differences.flatMap(({ values }) => values),
    ]) {
      const rule = value?.rule === undefined ? undefined : this.options.rules?.[value.rule];
      if (rule && value?.rule !== undefined) rules[value.rule] = rule;
    }
    const pattern = tally.pattern(this.lastLineWithNumbers);
    return {
      same,
      rules,
      differences,
      counts,
      onlyNumbers,
      ...tally.totals(),
      ignoredLines: this.ignoredLines,
      ...(variables.length > 0 && { variables }),
      ...(this.outliers > 0 && { outliers: this.outliers }),
      ...(this.nothingCompared && { nothingCompared: true }),
      ...(worst && { worst, largestShare: worst.share }),
      ...(!same && (onlyNumbers && !this.failsByNorm ? tally.remedies() : { wouldPass: null })),
      ...(pattern && { pattern }),
      ...(this.gaveUp && { alignmentGaveUp: this.gaveUp }),
    };
  }
}
