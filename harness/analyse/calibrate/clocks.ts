// Recognises timings and timestamps, which differ in every run and are no results.

import {
  type AlignedPair,
  type CompareOptions,
  compareSeries,
  FORMAT_READERS,
  type Format,
  findNumbers,
  literalRegex,
  overlaps,
  type Rule,
  type RuleScope,
  type SeriesValue,
  type Source,
  type Span,
} from "../../compare/index.ts";
import {
  type Certainty,
  type Clock,
  certaintyOfName,
  findClocks,
  isSimulated,
} from "../../judge/extract/clocks.ts";
import { DATE, SECONDS } from "../../judge/extract/dates.ts";
import { cellAround, standsAlone } from "./alone.ts";

/** A timing varies by more than this, relatively. A smaller difference is rounding in a result. */
const JITTER = { sure: 1e-6, likely: 0.05 };

const STAMP = new RegExp(String.raw`${DATE}|\b\d+:\d\d${SECONDS}`, "g");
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
  const column = (scope.path ?? scope.variable) === undefined ? { column: scope.column ?? field } : {};
  return { rule: { ...scope, ...column, ignore: true }, kind: "timing", base, tst };
}

function certaintyOf(value: SeriesValue, { base: text = "" }: AlignedPair): Certainty | undefined {
  const name = nameOf(value);
  if (name !== undefined) return certaintyOfName(name, value.base);
  const found = clocksAt(value, text).map((clock) => clock?.certainty);
  if (found.length === 0 || found.includes(undefined)) return undefined;
  return found.includes("likely") ? "likely" : "sure";
}

/** The key or column that says what a value is, unless its line does. */
function nameOf({ series: { scope } }: SeriesValue): string | undefined {
  if (scope.lines) return undefined;
  if (scope.variable) return scope.variable.split(/[/@]/).at(-1);
  return scope.path?.split(".").at(-1) ?? (typeof scope.column === "string" ? scope.column : undefined);
}

/** The same digits may stand twice in the line, and then what is asked of the value is asked of both. */
function placesOf({ base }: SeriesValue, text: string): Span[] {
  return findNumbers(text).filter(({ start, end }) => text.slice(start, end) === base);
}

function clocksAt(value: SeriesValue, text: string): (Clock | undefined)[] {
  const clocks = findClocks(text, { likely: true });
  return placesOf(value, text).map((number) => clocks.find((clock) => overlaps(clock, number)));
}

/** Whether a value is a timing, and ignoring its column would hide nothing else of the line. */
function isLoneTiming(value: SeriesValue, line: AlignedPair, format: Format): boolean {
  const { base: text = "" } = line;
  if (!certaintyOf(value, line)) return false;
  if (nameOf(value) === undefined)
    return clocksAt(value, text).every((clock) => clock && standsAlone(text, clock, format));
  if (value.path !== undefined) return true;
  // A name is not enough: in plain text a "column" may be a whole row of CSV, whose header ends in a clock's name.
  return placesOf(value, text).every((number) => {
    const { start, end } = cellAround(text, number, format);
    const labelled = `walltime=${text.slice(start, end).trim()}`;
    return findClocks(labelled).some((clock) => standsAlone(labelled, clock, format));
  });
}

function stampsOf(text: string): (Span & { stamp: string })[] {
  return [...text.matchAll(STAMP)].map(({ 0: stamp, index }) => ({
    stamp,
    start: index,
    end: index + stamp.length,
  }));
}

function isInLoneStamp({ base }: SeriesValue, { base: text = "" }: AlignedPair, format: Format): boolean {
  return stampsOf(text).some((span) => span.stamp.includes(base) && standsAlone(text, span, format));
}

/** The masks that hide nothing but clocks. A rule ignores a whole column, of every line that starts alike. */
export async function harmlessMasks(
  masks: Mask[],
  reference: Source,
  options: CompareOptions,
  format: Format,
): Promise<Mask[]> {
  if (masks.length === 0) return masks;
  const { rules: own = [] } = options;
  // The comparator never visits what a rule ignores, so these rules are made to judge instead.
  const rules = [...own, ...masks.map(({ rule }) => ({ ...rule, ignore: undefined, exact: true }))];
  const harmful = new Set<Mask>();
  await compareSeries(reference, reference, { ...options, rules }, (values, line) => {
    for (const value of values) {
      const mask = masks[(value.rule ?? -1) - own.length];
      const isClock = mask?.kind === "timing" ? isLoneTiming : isInLoneStamp;
      if (mask && !isClock(value, line, format)) harmful.add(mask);
    }
  });
  const harmless = masks.filter((mask) => !harmful.has(mask));
  // A later rule may have covered what an earlier one reaches.
  return harmful.size === 0 ? masks : harmlessMasks(harmless, reference, options, format);
}

/** The masks for the timestamps that differ between two lines or values. */
export function timestampMasks(pair: AlignedPair, format: Format): Mask[] {
  const { base = "", tst = "" } = pair;
  const [baseStamps = [], tstStamps = []] = [base, tst].map(stampsOf);
  if (baseStamps.length !== tstStamps.length) return [];
  return baseStamps.flatMap(({ stamp, start, end }, at) => {
    const tstStamp = tstStamps[at]?.stamp ?? stamp;
    const scope = scopeOfStamp(pair, { start, end }, format);
    if (tstStamp === stamp || !scope || isSimulated(pair.path ?? base.slice(0, start))) return [];
    const recent = Math.abs(Date.parse(tstStamp) - Date.now()) < RECENT_MS;
    return { rule: { ...scope, ignore: true }, kind: "timestamp", base: stamp, tst: tstStamp, recent };
  });
}

function scopeOfStamp(pair: AlignedPair, stamp: Span, format: Format): RuleScope | undefined {
  const { base: text = "" } = pair;
  if (!standsAlone(text, stamp, format)) return undefined;
  const scope = FORMAT_READERS[format].scopeOfText(pair, stamp);
  // A path is enough, but a column must be tied to the lines that have the stamp.
  if (scope?.column === undefined) return scope;
  const before = text.slice(0, stamp.start);
  // Digits, weekdays and months change from run to run; the words before them do not.
  const shape = (part: string) => part.trimStart().split(/\d+/).map(literalRegex).join(String.raw`\d+`);
  // Up to its minutes, or else a stamp that starts with "Thu" would take in the line "Run converged".
  const opening = text.slice(stamp.start, stamp.end).replace(/(?<=:\d\d).*/, "");
  const start = shape(opening).replace(/[A-Z][a-z]{2}/g, "[A-Z][a-z]{2}");
  return { lines: String.raw`^\s*${shape(before)}${start}`, ...scope };
}
