import { UNBOUNDED } from "../numbers/judge.ts";
import type { Extremes } from "../rules/extremes.ts";
import type { Clause } from "../rules/rulebook.ts";
import type { Comparison } from "../types.ts";
import { PatternFinder } from "./pattern.ts";

/** Two unequal numbers, in doubles. The fast path fills the same few objects again and again. */
export class Deviation {
  // A fraction as the first value makes V8 keep each field as a double from the start.
  base = 0.5;
  tst = 0.5;
  /** `tst - base`. */
  difference = 0.5;
  /** The errors, never understated. */
  abs = 0.5;
  rel = 0.5;
  share = 0.5;
  /** The power of ten of the coarser last printed digit. */
  place = 0;
  /** No tolerance could help. */
  strict = false;
  agree = false;

  constructor(public clause: Clause) {}
}

/** Orders pairs by their share of the tolerance, and those that have no tolerance by their error. */
export function severity({ share, rel }: Pick<Deviation, "share" | "rel">): number {
  return share < 1e300 ? share : 1e300 * (1 + Math.min(rel, 3));
}

/** The ways in which a pair can stand out from all before it, as bits. */
export const enum Lead {
  Worst = 1,
  /** The worst of the failing pairs that a wider tolerance could cover. */
  WorstMeasured = 2,
  FirstMeasured = 4,
  FirstInteger = 8,
  FirstNonfinite = 16,
  FirstExact = 32,
}

function kindOfFailure({ strict, abs, clause }: Deviation): Lead {
  if (!strict) return Lead.FirstMeasured;
  if (abs >= UNBOUNDED) return Lead.FirstNonfinite;
  return clause.exact ? Lead.FirstExact : Lead.FirstInteger;
}

/** The smallest number of three digits that is not below `value`. */
function roundUp(value: number): number {
  const [mantissa = "", exponent = ""] = value.toExponential(2).split("e");
  const nearest = Number(`${mantissa}e${exponent}`);
  return Math.min(
    nearest >= value ? nearest : Number(`${(Number(mantissa) + 0.01).toFixed(2)}e${exponent}`),
    UNBOUNDED,
  );
}

/** Running totals over all pairs of numbers, in constant memory. */
export class Tally {
  compared = 0;
  differing = 0;
  ignored = 0;
  private anyStrict = false;
  private anyUnequalIntegers = false;
  private failsAllLimits = false;
  private worst = -0.5;
  private worstMeasured = 0.5;
  private kindsSeen = 0;
  private largestShare = 0;
  private readonly patterns = new PatternFinder();
  private readonly extremes: Extremes[] = [];

  /** With `everyShare`, the fast path is never told that a share is too small to be worth working out. */
  constructor(private readonly everyShare: boolean) {}

  /** Counts a pair, and returns its `Lead`s. */
  add(deviation: Deviation, line: number): number {
    const { seen } = deviation.clause;
    if (!seen.tallied) this.extremes.push(seen);
    seen.tallied = true;
    if (deviation.rel > seen.rel) seen.rel = deviation.rel;
    if (deviation.abs > seen.abs) seen.abs = deviation.abs;
    let leads = 0;
    if (!deviation.agree) leads = this.addFailure(deviation, line);
    else if (deviation.share > seen.share && !this.everyShare) seen.share = deviation.share;
    const rank = severity(deviation);
    if (rank <= this.worst) return leads;
    this.worst = rank;
    this.largestShare = deviation.share;
    return leads | Lead.Worst;
  }

  private addFailure(deviation: Deviation, line: number): number {
    this.differing++;
    const areIntegers = deviation.strict && !deviation.clause.exact && deviation.abs < UNBOUNDED;
    if (areIntegers) this.anyUnequalIntegers = true;
    else this.anyStrict ||= deviation.strict;
    const { seen } = deviation.clause;
    seen.failed = true;
    this.failsAllLimits ||= deviation.clause.allLimits;
    if (deviation.rel > seen.failingRel) seen.failingRel = deviation.rel;
    this.patterns.add(deviation, line);
    const leads = kindOfFailure(deviation) & ~this.kindsSeen;
    this.kindsSeen |= leads;
    if (deviation.share <= this.worstMeasured || deviation.share >= UNBOUNDED) return leads;
    this.worstMeasured = deviation.share;
    return leads | Lead.WorstMeasured;
  }

  totals(): Pick<Comparison, "values" | "largestShare" | "largestRelError" | "largestAbsError"> {
    const all = this.extremes;
    return {
      values: {
        compared: this.compared,
        differing: this.differing,
        ignored: this.ignored,
      },
      largestShare: this.largestShare,
      largestRelError: Math.max(0, ...all.map(({ rel }) => rel)),
      largestAbsError: Math.max(0, ...all.map(({ abs }) => abs)),
    };
  }

  remedies(): Pick<Comparison, "wouldPass" | "wouldPassWithIntegers"> {
    const wouldPass = this.wouldPass();
    return wouldPass && this.anyUnequalIntegers
      ? { wouldPass: null, wouldPassWithIntegers: wouldPass }
      : { wouldPass };
  }

  /** Only the clauses with a failure count, as the tolerance of the others need not change. */
  private wouldPass(): Comparison["wouldPass"] {
    const broken = this.extremes.filter(({ failed }) => failed);
    if (this.anyStrict || broken.length === 0) return null;
    const cover = (key: "rel" | "abs" | "failingRel"): number =>
      roundUp(Math.max(...broken.map((extremes) => extremes[key])));
    // Where all limits must hold, a larger `rel` mends no other.
    return {
      rel: cover("rel"),
      abs: cover("abs"),
      raisedRel: cover(this.failsAllLimits ? "rel" : "failingRel"),
    };
  }

  pattern(lastLine: number): Comparison["pattern"] {
    return this.patterns.pattern(lastLine);
  }
}
