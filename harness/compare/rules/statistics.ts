// `mean` and `spread`: the values of a column are gathered on each side, and two figures stand for them all.
import { InputError } from "../../support/errors.ts";
import { plural } from "../../support/text.ts";
import { doubleOf } from "../numbers/judge.ts";
import type { Findings } from "../report/findings.ts";
import { NUMBER_MARK, type NumberToken } from "../rows/cells.ts";
import { judgeCells } from "../rows/judge-cells.ts";
import type { Tolerance } from "../settings.ts";
import type { ValuePair } from "../types.ts";
import { Clause } from "./rulebook.ts";

const MOST_SAMPLES = 200_000;

/** The finite values of one column, by Welford's method. The others are compared in their places. */
class Sample {
  count = 0;
  mean = 0;
  /** The root of the sum of squared deviations. The squares themselves would vanish for tiny values. */
  private norm = 0;

  constructor(
    readonly name: string,
    readonly line: number,
    readonly first: NumberToken,
  ) {}

  add(value: number): void {
    const step = value - this.mean;
    this.mean += step / ++this.count;
    this.norm = Math.hypot(this.norm, step * Math.sqrt(1 - 1 / this.count));
  }

  get spread(): number {
    return this.count > 1 ? this.norm / Math.sqrt(this.count - 1) : 0;
  }
}

/** One side's samples. */
export class Samples {
  readonly byKey = new Map<string, Sample>();

  constructor(readonly file: string) {}

  /** `place` is the same for the values of one column, on both sides. */
  add(place: string, name: string, line: number, token: NumberToken): void {
    if (/[n#]/i.test(token.value)) return;
    const key = `${token.clause.rule} ${place}`;
    let sample = this.byKey.get(key);
    if (!sample) this.byKey.set(key, (sample = new Sample(name, line, token)));
    sample.add(doubleOf(token.value));
    if (this.byKey.size <= MOST_SAMPLES) return;
    const limit = MOST_SAMPLES.toLocaleString("en");
    throw new InputError(`"mean" is asked of more than the limit of ${limit} columns; narrow its rule`, {
      file: this.file,
      line,
    });
  }
}

/** To be called once the rows are compared. */
export function judgeSamples(base: Samples, tst: Samples, findings: Findings): void {
  // Where rows came or went, that is the news, and columns that no longer match only follow from it.
  const { hasDifferences } = findings;
  for (const key of new Set([...base.byKey.keys(), ...tst.byKey.keys()])) {
    const [a, b] = [base.byKey.get(key), tst.byKey.get(key)];
    findings.pooled += b?.count ?? 0;
    if (a && !Number.isFinite(a.mean + a.spread))
      throw new InputError(`the values of ${a.name} are too large for "mean"`, {
        file: base.file,
        line: a.line,
      });
    if (a && b && a.count === b.count) judgeSample(a, b, findings);
    else if (!hasDifferences) {
      const note = `the mean of ${(a ?? b)?.name} was of ${plural(a?.count ?? 0, "value")}, and is now of ${b?.count ?? 0}`;
      findings.addOther({ kind: "changed", baseLine: a?.line, tstLine: b?.line, note });
    }
  }
}

function judgeSample(base: Sample, tst: Sample, findings: Findings): void {
  const { tolerance, rule, statistics = { mean: 0, spread: 1 } } = base.first.clause;
  // A column that hardly varies may still move as far as one value could.
  const noise = allowedAt(Math.abs(base.mean), tolerance);
  // The smaller spread counts, so that a result that blows up cannot excuse itself.
  const deviation = tst.spread < base.spread ? tst.spread : base.spread;
  const limits: Record<NonNullable<ValuePair["statistic"]>, Tolerance> = {
    mean: { abs: Math.max(statistics.mean * deviation, noise) },
    spread: { rel: 1 - 1 / statistics.spread, ...(noise > 0 && { abs: noise }) },
  };
  for (const statistic of ["mean", "spread"] as const) {
    const clause = new Clause({ ...limits[statistic], integers: true }, rule, false, false);
    const path = `${statistic} of ${base.name}`;
    const cellsOf = (sample: Sample) => {
      const text = String(sample[statistic]);
      const numbers = [{ written: text, value: text, field: base.first.field, group: 0, clause }];
      return [{ id: path, text, shape: NUMBER_MARK, numbers }];
    };
    const judgement = judgeCells(cellsOf(base), cellsOf(tst));
    for (const pair of judgement.pairs) pair.pooling = { statistic, pooled: base.count };
    const textOf = (sample: Sample) =>
      `${path}, in ${plural(sample.count, "value")} from here on: ${sample[statistic]}`;
    findings.addJudged(judgement, {
      baseLine: base.line,
      tstLine: tst.line,
      base: textOf(base),
      tst: textOf(tst),
      path,
    });
  }
}

function allowedAt(size: number, { rel, abs, floor = Infinity, allLimits }: Tolerance): number {
  const limits = [rel === undefined ? [] : rel * size, abs === undefined || size >= floor ? [] : abs].flat();
  return limits.length === 0 ? 0 : allLimits ? Math.min(...limits) : Math.max(...limits);
}
