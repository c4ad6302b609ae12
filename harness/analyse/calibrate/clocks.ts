// Recognises timings and timestamps, which differ in every run and are no results.

import {
  type AlignedPair,
  type CompareOptions,
  compareSeries,
  type FormatReader,
  findNumbers,
  literalRegex,
  overlaps,
  type Rule,
  type RuleScope,
  type SeriesValue,
  type Source,
  type Span,
} from "../../compare/index.ts";
import { type Certainty, certaintyOfName, findClocks, isSimulated } from "../../judge/extract/clocks.ts";
import { DATE } from "../../judge/extract/masks.ts";

/** A timing varies by more than this, relatively. A smaller difference is rounding in a result. */
const JITTER = { sure: 1e-6, likely: 0.05 };

const STAMP = new RegExp(String.raw`${DATE}|\b\d+:\d\d:\d\d(?:[.,]\d+)?`, "g");
const RECENT_MS = 2 * 24 * 3600_000;

/** A rule that leaves a clock's reading out of the comparison. */
export interface Mask {
  rule: Rule;
  kind: "timing" | "timestamp";
  base: string;
  tst: string;
  /** It shows today's date, so it is a clock even if all runs agree on it. */
  recent?: boolean;
}

/** The mask for a number that differs, if it is a timing. */
export function timingMask(value: SeriesValue, line: AlignedPair): Mask | undefined {
  const { base, tst, field, relError } = value;
  const certainty = relError > JITTER.sure ? certaintyOf(value, line) : undefined;
  if (!certainty || relError <= JITTER[certainty]) return undefined;
  const { scope } = value.series;
  const column = scope.path === undefined ? { column: scope.column ?? field } : {};
  return { rule: { ...scope, ...column, ignore: true }, kind: "timing", base, tst };
}

function certaintyOf(
  { base, series: { scope } }: SeriesValue,
  { base: text = "" }: AlignedPair,
): Certainty | undefined {
  const name = scope.path?.split(".").at(-1) ?? (typeof scope.column === "string" ? scope.column : undefined);
  if (name !== undefined && !scope.lines) return certaintyOfName(name, base);
  const clocks = findClocks(text, { likely: true });
  // The same digits may stand twice in the line, and then both must be clocks.
  const found = findNumbers(text)
    .filter(({ start, end }) => text.slice(start, end) === base)
    .map((number) => clocks.find((clock) => overlaps(clock, number))?.certainty);
  if (found.length === 0 || found.includes(undefined)) return undefined;
  return found.includes("likely") ? "likely" : "sure";
}

/** The masks that hide nothing but clocks. A rule ignores a whole column, of every line that starts alike. */
export async function harmlessMasks(
  masks: Mask[],
  reference: Source,
  options: CompareOptions,
): Promise<Mask[]> {
  const timings = masks.filter(({ kind }) => kind === "timing");
  if (timings.length === 0) return masks;
  const { rules: own = [] } = options;
  // The comparator never visits what a rule ignores, so these rules are made to judge instead.
  const rules = [...own, ...timings.map(({ rule }) => ({ ...rule, ignore: undefined, exact: true }))];
  const harmful = new Set<Mask>();
  await compareSeries(reference, reference, { ...options, rules }, (values, line) => {
    for (const value of values) {
      const mask = timings[(value.rule ?? -1) - own.length];
      if (mask && !certaintyOf(value, line)) harmful.add(mask);
    }
  });
  const harmless = masks.filter((mask) => !harmful.has(mask));
  // A later rule may have covered what an earlier one reaches.
  return harmful.size === 0 ? masks : harmlessMasks(harmless, reference, options);
}

/** The masks for the timestamps that differ between two lines or values. */
export function timestampMasks(pair: AlignedPair, format: FormatReader): Mask[] {
  const { base = "", tst = "" } = pair;
  const [baseStamps = [], tstStamps = []] = [base, tst].map((text) => [...text.matchAll(STAMP)]);
  if (baseStamps.length !== tstStamps.length) return [];
  return baseStamps.flatMap(({ 0: stamp, index: start }, at) => {
    const tstStamp = tstStamps[at]?.[0] ?? stamp;
    const scope = scopeOfStamp(pair, { start, end: start + stamp.length }, format);
    if (tstStamp === stamp || !scope || isSimulated(pair.path ?? base.slice(0, start))) return [];
    const recent = Math.abs(Date.parse(tstStamp) - Date.now()) < RECENT_MS;
    return { rule: { ...scope, ignore: true }, kind: "timestamp", base: stamp, tst: tstStamp, recent };
  });
}

function scopeOfStamp(pair: AlignedPair, stamp: Span, format: FormatReader): RuleScope | undefined {
  const scope = format.scopeOfText(pair, stamp);
  // A path is enough, but a column must be tied to the lines that have the stamp.
  if (scope?.column === undefined) return scope;
  const { base: text = "" } = pair;
  const before = text.slice(0, stamp.start);
  // Digits, weekdays and months change from run to run; the words before them do not.
  const shape = (part: string) => part.trimStart().split(/\d+/).map(literalRegex).join(String.raw`\d+`);
  const opening = /^\d+\D/.exec(text.slice(stamp.start))?.[0];
  const start = opening ? shape(opening) : String.raw`[A-Z][a-z]{2}\s`;
  return { lines: String.raw`^\s*${shape(before)}${start}`, ...scope };
}
