// Recognises timings and timestamps, which differ in every run and are no results.

import type { FormatReader } from "../../compare/formats/format.ts";
import type { AlignedPair, Rule, RuleScope, ValuePair } from "../../compare/index.ts";
import { findNumbers, type Span } from "../../compare/numbers/tokens.ts";
import { literalRegex } from "../../compare/series/by-line.ts";
import { READY_MASKS } from "../../project/config/filters.ts";

// "Wall" and "time" alone are left out: a wall has a temperature, and a simulation a time.
const CLOCK_WORD =
  /elapsed|(?<![a-z])(took|timing|(wall|cpu|run|user|sys(tem)?|exec(ution)?)[ _-]?(time|clock|sec))/i;
const TIME_WORD = /(?<![a-z])(time|cpu|wall|user|real|sys|duration|in|after)(?![a-z])/i;
const TIME_UNIT = /(^\s*|[_([])([nuµm]?s|m?secs?|(milli|micro)?seconds?|min(utes)?)\b/;

/** A timing varies by more than this, relatively. A smaller difference is rounding in a result. */
const JITTER = { named: 1e-6, likely: 1e-3 };

const STAMP = new RegExp(String.raw`${READY_MASKS.dates.mask}|\b\d+:\d\d:\d\d(?:[.,]\d+)?`, "g");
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

/** The mask for a number that differs, if it is a timing. `neighbours` are all the numbers of its line. */
export function timingMask(
  value: ValuePair,
  scope: RuleScope,
  neighbours: ValuePair[],
  line: AlignedPair,
): Mask | undefined {
  const { base, tst, field, relError } = value;
  if (relError <= JITTER.named) return undefined;
  // A rule ignores a whole column, so it would also hide any other number in that column.
  if (neighbours.filter((pair) => pair.field === field && pair.path === value.path).length > 1)
    return undefined;
  const name = scope.path?.split(".").at(-1) ?? (typeof scope.column === "string" ? scope.column : undefined);
  const isNamedAlone = name !== undefined && !scope.lines;
  const [before, after] = isNamedAlone
    ? [name, name]
    : textAround(line.base ?? "", neighbours.indexOf(value));
  const unitText = isNamedAlone ? name : after + before;
  const likely = relError > JITTER.likely && TIME_WORD.test(before) && TIME_UNIT.test(unitText);
  if (!CLOCK_WORD.test(before) && !likely) return undefined;
  const column = scope.path === undefined ? { column: scope.column ?? field } : {};
  return { rule: { ...scope, ...column, ignore: true }, kind: "timing", base, tst };
}

function textAround(text: string, index: number): [string, string] {
  const numbers = findNumbers(text);
  const { start = 0, end = 0 } = numbers[index] ?? {};
  // In "elapsed 3 s, residual 1e-9" the words after the comma are the residual's.
  const before = text.slice(numbers[index - 1]?.end ?? 0, start).replace(/^.*[,;](?=.*\p{L})/u, "");
  return [before, text.slice(end, numbers[index + 1]?.start)];
}

/** The masks for the timestamps that differ between two lines or values. */
export function timestampMasks(pair: AlignedPair, format: FormatReader): Mask[] {
  const { base = "", tst = "" } = pair;
  const [baseStamps = [], tstStamps = []] = [base, tst].map((text) => [...text.matchAll(STAMP)]);
  if (baseStamps.length !== tstStamps.length) return [];
  return baseStamps.flatMap(({ 0: stamp, index: start }, at) => {
    const tstStamp = tstStamps[at]?.[0] ?? stamp;
    const scope = scopeOfStamp(pair, { start, end: start + stamp.length }, format);
    if (tstStamp === stamp || !scope) return [];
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
