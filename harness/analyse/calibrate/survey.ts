import {
  type AlignedPair,
  atLine,
  type CompareOptions,
  type Comparison,
  compareSeries,
  type Format,
  isInteger,
  type RuleScope,
  type Source,
  type Tolerance,
  type ValuePair,
} from "../../compare/index.ts";
import { type Mask, timestampMasks, timingMask } from "./clocks.ts";
import { Noise } from "./noise.ts";

/** An output with more labels than this probably names each row, so further values are grouped by column alone. */
const MOST_QUANTITIES = 5000;
const MOST_CHANGED_LINES = 2000;
const CONTEXT_LENGTH = 80;

/** One text of an output, and the run, build or folder that gave it. */
export interface Sample {
  source: Source;
  from: string;
}

/** A pair of numbers, as an example for a report. */
export interface Example extends Pick<ValuePair, "base" | "tst" | "absError" | "relError" | "agree"> {
  /** Where the first one stands, as `file:line`. */
  place: string;
  /** The start of its line, or its JSON path. */
  context: string;
  from: string;
}

/** How some numbers differ. */
interface Spread {
  noise: Noise;
  /** The largest share of the tolerance in force that a pair uses. */
  share: number;
  /** The pair with the largest relative error, among those that fail if any do. */
  worst?: Example;
}

/** The numbers that one rule could single out. */
export interface Quantity extends Spread {
  scope: RuleScope;
  tolerance: Tolerance;
  /** A rule gives it that tolerance, so the scenario's does not reach it. */
  ruled: boolean;
  /** The index of that rule. */
  rule?: number;
  /** It has nothing but plain integers. */
  counts: boolean;
  /** A number of it that varies looks like a timing. */
  hasTiming?: boolean;
  /** Why no plain tolerance covers it. */
  strict?: ValuePair["strict"];
  /** The samples in which it does not agree. */
  failing: Set<Sample>;
  /** Whether some pairs agree and lie below the tolerance's `abs`, and how the others differ. */
  hasZeros: boolean;
  nonzero: Spread;
}

/** What comparing some samples of one output with a reference shows. */
export class Survey {
  readonly quantities = new Map<string, Quantity>();
  readonly masks = new Map<string, Mask>();
  /** The comparisons in which more than numbers differ. */
  readonly unlike: { comparison: Comparison; from: string }[] = [];
  /** The first mean or spread that is beyond the limit of its rule. */
  moved?: string;
  format: Format = "text";

  static async of(reference: Sample, samples: Sample[], options: CompareOptions): Promise<Survey> {
    const survey = new Survey();
    for (const sample of samples) await survey.#add(reference, sample, options);
    return survey;
  }

  /** The median size of the values that have little noise, but at most 1: a large modulus makes no strain a zero. */
  get ordinary(): number {
    const steady = [...this.quantities.values()].filter(({ noise, counts }) => !counts && noise.rel < 1e-3);
    return Math.min(1, Noise.of(steady.map(({ noise }) => noise)).medianSize ?? 1);
  }

  async #add(reference: Sample, sample: Sample, options: CompareOptions): Promise<void> {
    const changed: AlignedPair[] = [];
    const wide = { ...options, maxDifferences: MOST_CHANGED_LINES };
    const comparison = await compareSeries(reference.source, sample.source, wide, (values, pair) => {
      if (pair.kind === "changed" && changed.length < MOST_CHANGED_LINES) changed.push(pair);
      for (const value of values) {
        if (value.statistic && !value.agree)
          this.moved ??= `${atLine(reference.source.name ?? "", value.baseLine)}: the ${value.path} is ${value.base}, against ${value.tst} from ${sample.from}`;
        // No tolerance for single values is made from what a rule pools.
        if (options.rules?.[value.rule ?? -1]?.mean !== undefined && (value.statistic || !value.strict))
          continue;
        const { scope } = value.series;
        const quantity = this.#quantityOf(scope, value);
        const mask = timingMask(value, pair);
        record(quantity, value, reference, sample, pair.base);
        quantity.hasTiming ||= mask !== undefined;
        this.#keep(mask);
      }
    });
    this.format = comparison.format;
    if (comparison.onlyNumbers) return;
    this.unlike.push({ comparison, from: sample.from });
    for (const mask of changed.flatMap((pair) => timestampMasks(pair, this.format))) this.#keep(mask);
  }

  #keep(mask?: Mask): void {
    if (mask) this.masks.set(JSON.stringify(mask.rule), mask);
  }

  #quantityOf(scope: RuleScope, value: ValuePair, last = false): Quantity {
    const { rule, tolerance, field, path, variable } = value;
    const key = [scope.lines, scope.column, scope.path, scope.variable, rule].join("\n");
    const known = this.quantities.get(key);
    if (known) return known;
    if (this.quantities.size >= MOST_QUANTITIES && !last) {
      const wider = variable ? { variable: "**" } : path ? { path: "$" } : { column: field };
      return this.#quantityOf(wider, value, true);
    }
    const spread = (): Spread => ({ noise: new Noise(), share: 0, worst: undefined });
    const start = { ruled: rule !== undefined, counts: true, failing: new Set<Sample>(), hasZeros: false };
    const quantity = { scope, tolerance, rule, ...start, ...spread(), nonzero: spread() };
    this.quantities.set(key, quantity);
    return quantity;
  }
}

const STRICTNESS = [undefined, "integers", "exact", "nonfinite"];

function record(quantity: Quantity, value: ValuePair, reference: Sample, sample: Sample, text = ""): void {
  const { base, tst, baseValue, tstValue, absError, relError, strict, agree } = value;
  quantity.counts &&= isInteger(base) && isInteger(tst);
  if (!agree) quantity.failing.add(sample);
  if (STRICTNESS.indexOf(strict) > STRICTNESS.indexOf(quantity.strict)) quantity.strict = strict;
  const size = Math.max(Math.abs(baseValue ?? Infinity), Math.abs(tstValue ?? Infinity));
  const isZero = agree && size < (value.tolerance.abs ?? 0);
  quantity.hasZeros ||= isZero;

  for (const spread of isZero ? [quantity] : [quantity, quantity.nonzero]) {
    if (strict !== "nonfinite") spread.noise.add(value);
    spread.share = Math.max(spread.share, value.share);
    const { worst } = spread;
    const isWorse = !worst || (agree === worst.agree ? relError > worst.relError : !agree);
    if ((agree && absError === 0) || !isWorse) continue;
    const words = text
      .slice(0, 4 * CONTEXT_LENGTH)
      .replace(/\s+/g, " ")
      .trim();
    const context = value.path ?? words.slice(0, CONTEXT_LENGTH);
    const place = atLine(reference.source.name ?? "", value.baseLine);
    spread.worst = { base, tst, absError, relError, agree, place, context, from: sample.from };
  }
}
