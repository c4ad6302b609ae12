// Proposes tolerances from how far the outputs are from their references. A case that would need more than the limits
// below gets none, and stays a failure.

import {
  type CompareOptions,
  compareSeries,
  type SeriesValue,
  type Source,
  type Tolerance,
} from "../../compare/index.ts";
import { DEFAULT_TOLERANCE } from "../../compare/numbers/judge.ts";
import { groupBy } from "../../support/group-by.ts";
import { plural } from "../../support/text.ts";
import { roundUp } from "../calibrate/noise.ts";
import { type Guess, someOf } from "./draft.ts";

/** With these, a change of 1% fails in every value that is at least 1/50 of the largest in its table. */
const LOOSEST = { rel: 2e-3, absOfMax: 1e-4, abs: 1e-10 };
const MARGIN = 5;
/** A column in which a value is off by this much holds rounding noise, if it is tiny too. */
const NOISE = 0.3;
/** Noise has nothing to do with its reference, so it is not that reference times one factor, to within this. */
const STEADY_FACTOR = 0.1;
const FEWEST_FACTORS = 3;
const MOST_FACTORS = 1000;
/** Cases that need no more than this share one tolerance. */
const FINE = 1e-8;

/** The largest errors that each limit must cover. */
export type Need = Record<keyof typeof LOOSEST, number>;

const NO_NEED: Need = { rel: 0, absOfMax: 0, abs: 0 };

export function largest(needs: Need[]): Need {
  const most = (key: keyof Need) => needs.reduce((max, need) => Math.max(max, need[key]), 0);
  return { rel: most("rel"), absOfMax: most("absOfMax"), abs: most("abs") };
}

interface Column {
  size: number;
  isFarOff: boolean;
  /** The output over the reference, by the size of the reference. */
  factors: Map<number, number>;
}

function isNoise({ isFarOff, factors }: Column): boolean {
  const sorted = [...factors.values()].sort((a, b) => a - b);
  const median = sorted[sorted.length >> 1] ?? 0;
  const steady = sorted.filter((factor) => Math.abs(factor - median) < STEADY_FACTOR * Math.abs(median));
  return isFarOff && (steady.length < FEWEST_FACTORS || 2 * steady.length <= sorted.length);
}

/** What would make two filtered texts agree. Nothing if no tolerance within the limits would. */
export async function needOf(base: Source, tst: Source, options: CompareOptions): Promise<Need | undefined> {
  const plain = await compareSeries(base, tst, options);
  if (plain.same) return NO_NEED;
  if (!plain.onlyNumbers) return undefined;
  // This limit allows nothing, and makes the comparator tell the size of each value's table.
  const tolerance = { ...DEFAULT_TOLERANCE, absOfMax: 1e-300, acrossColumns: true };
  // The rules of `values` only repeat the general tolerance.
  const rules = options.rules?.filter(({ ignore, mean }) => ignore || mean !== undefined);
  const columns = new Map<string, Column>();
  const errors: (Pick<SeriesValue, "absError" | "relError" | "scale" | "strict"> & { key: string })[] = [];
  let top = 0;
  let hasMoved = false;
  await compareSeries(base, tst, { ...options, tolerance, rules }, (all) => {
    hasMoved ||= all.some(({ statistic, agree }) => statistic && !agree);
    const values = all.filter(({ statistic }) => !statistic);
    for (const {
      agree,
      absError,
      relError,
      scale,
      strict,
      series: { key },
      baseValue,
      tstValue,
    } of values) {
      const column = columns.get(key) ?? { size: 0, isFarOff: false, factors: new Map() };
      columns.set(key, column);
      column.size = Math.max(column.size, Math.abs(baseValue ?? 0));
      column.isFarOff ||= relError > NOISE;
      if (baseValue && column.factors.size < MOST_FACTORS)
        column.factors.set(Math.abs(baseValue), (tstValue ?? 0) / baseValue);
      top = Math.max(top, scale);
      if (!agree) errors.push({ absError, relError, scale, strict, key });
    }
  });

  if (hasMoved) return undefined;
  const noisy = new Set([...columns].filter(([, column]) => isNoise(column)).map(([key]) => key));
  const need = { ...NO_NEED };
  for (const { absError, relError, scale, strict, key } of errors) {
    const { size = 0 } = columns.get(key) ?? {};
    // A column of small values that follow their references holds results in a small unit, and no noise.
    const mayBeZero = noisy.has(key) || absError <= LOOSEST.absOfMax * size;
    const ofMax = mayBeZero ? absError / scale : Infinity;
    if (strict) return undefined;
    if (relError <= 1e-6 || (relError <= LOOSEST.rel && ofMax > FINE / MARGIN))
      need.rel = Math.max(need.rel, relError);
    else if (ofMax <= LOOSEST.absOfMax) need.absOfMax = Math.max(need.absOfMax, ofMax);
    else if (mayBeZero && absError <= Math.min(LOOSEST.abs, 1e-6 * top))
      need.abs = Math.max(need.abs, absError);
    else return undefined;
  }
  return need;
}

function toleranceFor(need: Need, leastRel = 0): Tolerance {
  const limit = (key: keyof Need) =>
    need[key] > 0 ? Math.min(roundUp(need[key] * MARGIN), LOOSEST[key]) : undefined;
  const absOfMax = limit("absOfMax");
  return {
    rel: Math.max(limit("rel") ?? 0, leastRel, DEFAULT_TOLERANCE.rel ?? 0),
    abs: limit("abs"),
    ...(absOfMax && { absOfMax, acrossColumns: true }),
  };
}

/** A few tiny results look just like noise, so the user must know where some were taken for it. */
export function toleranceDoubts(needs: Map<string, Need>): string[] {
  const files = [...needs].filter(([, need]) => need.abs > 0 || need.absOfMax > 0).map(([file]) => file);
  return files.length > 0
    ? [
        `Tiny values that differ are taken for rounding noise, which would hide results in a small unit: ${someOf(files)}.`,
      ]
    : [];
}

/** One `rel` for the suite, and more only for the cases that need it, so that it hides nothing in the others. */
export function toleranceGuesses(needs: Map<string, Need>): Guess[] {
  const rels = [...needs.values()].map(({ rel }) => rel).sort((a, b) => a - b);
  const usual = rels[Math.floor(rels.length * 0.8)] ?? 0;
  const { rel = 0 } = toleranceFor({ ...NO_NEED, rel: usual });
  const why =
    usual > 0
      ? `Most cases are within rel ${usual.toExponential(0)} of their references.`
      : needs.size > 0
        ? "The cases that agree with their references mostly do so to nine digits."
        : "No case is near its reference, so the tolerance is the default.";
  const enough = rel < LOOSEST.rel ? rel / 2 : rel;
  const beyond = [...needs].filter(([, need]) => need.rel > enough || need.absOfMax > 0 || need.abs > 0);
  const isFar = (need: Need) => need.rel > enough || need.absOfMax > FINE;
  const tiers = groupBy(beyond, ([, need]) => `${isFar(need)} ${need.abs > 0}`);
  const overrides = [...tiers.values()].map((members): Guess => {
    const need = largest(members.map(([, each]) => each));
    const zeros = need.abs > 0 ? "Whole tables of rounding noise" : "Rounding noise in place of zeros";
    const reason = isFar(need) ? `Larger differences${need.abs > 0 ? ", and tables of noise," : ""}` : zeros;
    return {
      why: `${reason} in ${plural(members.length, "case")}.`,
      settings: { tolerance: toleranceFor(need, rel) },
      only: members.map(([file]) => file),
    };
  });
  return [{ why, settings: { tolerance: { rel } } }, ...overrides];
}
