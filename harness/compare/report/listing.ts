// The differences that a comparison lists: the first ones, and past those the few that a reader must not miss.
import { type CellsJudgement, type JudgedPair, valuePair } from "../rows/judge-cells.ts";
import type { Comparison, Difference, ValuePair } from "../types.ts";
import { excerpt, noteOn } from "./excerpt.ts";
import { isMeasured } from "./selection.ts";
import { Lead, severity } from "./tally.ts";

const MOST_VALUES_A_LINE = 8;

/** Two lines, or two JSON values, that were judged together. */
export interface TextPair {
  baseLine: number;
  tstLine: number;
  base: string;
  tst: string;
  path?: string;
}

/** A place that leads in some way. Many do for a while, so it is worked out in full only at the end. */
export interface Leader {
  worst(onlyMeasured: boolean): ValuePair | undefined;
  describe?(): Difference | undefined;
}

const rank = ({ result }: JudgedPair): number => severity({ share: result.share, rel: result.relError });

function worstOf(pairs: JudgedPair[], onlyMeasured: boolean): JudgedPair | undefined {
  return pairs
    .filter(({ result }) => (onlyMeasured ? isMeasured(result) : result.absError > 0 || !result.agree))
    .reduce<JudgedPair | undefined>((a, b) => (a && rank(a) >= rank(b) ? a : b), undefined);
}

export type JudgeLine = () => [CellsJudgement, TextPair];

export class JudgedLine implements Leader {
  private judged?: ReturnType<JudgeLine>;

  constructor(private readonly judge: JudgeLine) {}

  worst(onlyMeasured: boolean): ValuePair | undefined {
    const [{ pairs }, { baseLine, tstLine }] = (this.judged ??= this.judge());
    const worst = worstOf(pairs, onlyMeasured);
    return worst && valuePair(worst, baseLine, tstLine);
  }

  describe(): Difference {
    const [judgement, texts] = (this.judged ??= this.judge());
    const failing = judgement.pairs.filter(({ result }) => !result.agree);
    const worst = [worstOf(failing, false), worstOf(failing, true)];
    const values = failing
      .filter((pair, at) => at < MOST_VALUES_A_LINE || worst.includes(pair))
      .map((pair) => valuePair(pair, texts.baseLine, texts.tstLine));
    const difference: Difference = { kind: "changed", ...texts, ...excerpt(texts, judgement), values };
    if (failing.length > values.length) difference.moreValues = failing.length - values.length;
    if (judgement.mismatches.length > 0) difference.note = noteOn(judgement.mismatches, texts);
    return difference;
  }
}

/** `index` is the place among all the differences, or -1 for a pair that agrees. */
interface Entry {
  index: number;
  leader: Leader;
}

export class Listing {
  readonly counts = { changed: 0, added: 0, removed: 0 };
  private readonly first: Difference[] = [];
  /** The first difference of each kind that is not one of numbers, by its index. */
  private readonly others = new Map<number, Difference>();
  private readonly kindsSeen = new Set<Difference["kind"]>();
  /** By the position of each `Lead`'s bit. */
  private readonly leaders: (Entry | undefined)[] = [];

  constructor(private readonly cap: number) {}

  get isFull(): boolean {
    return this.first.length >= this.cap;
  }

  get total(): number {
    const { changed, added, removed } = this.counts;
    return changed + added + removed;
  }

  add(kind: Difference["kind"], describe: () => Difference, onlyNumbers = false): void {
    const isNewKind = !onlyNumbers && !this.kindsSeen.has(kind);
    if (isNewKind) this.kindsSeen.add(kind);
    if (!this.isFull) this.first.push(describe());
    else if (isNewKind) this.others.set(this.total, describe());
    this.counts[kind]++;
  }

  /** Takes a place with its `Lead`s. One that `differs` must be the difference that was counted last. */
  setLeader(leads: number, leader: Leader, differs: boolean): void {
    const entry = { index: differs ? this.total - 1 : -1, leader };
    for (let bit = 0; leads >> bit > 0; bit++) if ((leads >> bit) & 1) this.leaders[bit] = entry;
  }

  result(): Pick<Comparison, "differences" | "notable" | "worst" | "worstMeasured"> {
    const later = new Map(this.others);
    for (const entry of this.leaders) {
      const difference = entry && entry.index >= this.first.length && entry.leader.describe?.();
      if (entry && difference) later.set(entry.index, difference);
    }
    const notable = [...later].sort(([a], [b]) => a - b).map(([, difference]) => difference);
    const leaderOf = (lead: Lead) => this.leaders[Math.log2(lead)]?.leader;
    const worst = leaderOf(Lead.Worst)?.worst(false);
    const worstMeasured = worst && !isMeasured(worst) && leaderOf(Lead.WorstMeasured)?.worst(true);
    return {
      differences: this.first,
      ...(notable.length > 0 && { notable }),
      ...(worst && { worst }),
      ...(worstMeasured && { worstMeasured }),
    };
  }
}
