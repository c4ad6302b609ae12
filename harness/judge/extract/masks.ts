import { recogniseFormat } from "../../compare/formats/index.ts";
import type { Span } from "../../compare/numbers/tokens.ts";
import type { Filter } from "../../project/config/filters.ts";
import type { OutputSpec } from "../../project/outputs.ts";
import { escapeRegex } from "../../support/wildcard.ts";
import { findClocks, TIME_MASK } from "./clocks.ts";
import { findFolders, PATH_MASK } from "./paths.ts";

const DATE_MASK = "<date>";
const DEFAULT_MASK = "<masked>";
export const KNOWN_MASKS = [TIME_MASK, DATE_MASK, PATH_MASK, DEFAULT_MASK];

/** ISO 8601, and the form of `ctime`. */
export const DATE = [
  String.raw`\b\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?(?:Z|[-+]\d\d:?\d\d)?)?`,
  String.raw`\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) [A-Z][a-z]{2} [ \d]?\d \d\d:\d\d:\d\d(?: [A-Z]{3,4})? \d{4}`,
].join("|");

/**
 * Release 0.1.0 knew only the clocks after these words, and users wrote masks of their own for the others. So the
 * others are masked last, and those masks still find their text.
 */
const AFTER_CLOCK_WORD =
  /(?<=\b(?:[Ee]lapsed|[Ww]all(?:[ -]?clock|time)?|CPU|cpu|[Tt]ook|[Rr]un ?time)\b\D{0,24})/y;

type OnMask = (hidden: string, filter: Filter) => void;

interface Mask {
  filter: Filter;
  /** The stretches to replace, in order. */
  find: (line: string) => Span[];
  as: string;
}

/** The `mask` and `hide` filters of one output. */
export class Masks {
  readonly #masks: Mask[];
  readonly #clocks?: Mask;
  readonly #quote?: (line: string) => string;

  /** In JSON, a mask that stands for a number is put in quotes, so that the text is still JSON. */
  constructor(filters: Filter[], isJson = false) {
    const masking = filters.filter(({ mask, hide }) => mask !== undefined || hide);
    const timings = masking.find(({ hide }) => hide === "timings");
    this.#masks = masking.map((filter) =>
      maskOf(filter, filter === masking.at(-1) ? findClocks : findFirstClocks),
    );
    this.#clocks = timings && maskOf(timings, findClocks);
    if (isJson && masking.length > 0) this.#quote = jsonQuoter(filters);
  }

  apply(line: string, onMask?: OnMask): string {
    let text = line;
    for (const mask of this.#masks) text = replace(text, mask, onMask);
    // Until no clock is left, because a baseline is masked again when it is read, and must then stay as it is.
    for (let before = this.#masks.length === 1 ? line : undefined; this.#clocks && text !== before; ) {
      before = text;
      text = replace(text, this.#clocks, onMask);
    }
    return this.#quote && text !== line ? this.#quote(text) : text;
  }
}

function replace(text: string, { filter, find, as }: Mask, onMask?: OnMask): string {
  let masked = "";
  let done = 0;
  for (const { start, end } of find(text)) {
    if (start < done || start === end) continue;
    onMask?.(text.slice(start, end), filter);
    masked += text.slice(done, start) + as;
    done = end;
  }
  return masked + text.slice(done);
}

function maskOf(filter: Filter, findTimings: Mask["find"]): Mask {
  const { hide, mask = "", as = DEFAULT_MASK } = filter;
  if (hide === "timings") return { filter, find: findTimings, as: TIME_MASK };
  if (hide === "paths") return { filter, find: findFolders, as: PATH_MASK };
  return hide ? { filter, find: finderOf(DATE), as: DATE_MASK } : { filter, find: finderOf(mask), as };
}

function findFirstClocks(line: string): Span[] {
  return findClocks(line).filter(({ start }) => {
    AFTER_CLOCK_WORD.lastIndex = start;
    return AFTER_CLOCK_WORD.test(line);
  });
}

/** Finds each match of a regex, or its groups if it has any. */
function finderOf(source: string): Mask["find"] {
  const anywhere = new RegExp(source);
  const pattern = new RegExp(source, "gd");
  return (line) => {
    const spans: Span[] = [];
    if (!anywhere.test(line)) return spans;
    for (const { indices = [] } of line.matchAll(pattern)) {
      for (const span of indices.length > 1 ? indices.slice(1) : indices)
        if (span) spans.push({ start: span[0], end: span[1] });
    }
    return spans;
  };
}

export function isJson({ name, options }: Pick<OutputSpec, "name" | "options">): boolean {
  const format = options.format ?? recogniseFormat([], [name]);
  return format === "json" || format === "jsonl";
}

/** Puts each word of a line of JSON in quotes that holds one of these filters' masks and is no JSON value. */
export function jsonQuoter(filters: Filter[]): (line: string) => string {
  // A replacement with JSON's own punctuation was written to fit as it is.
  const own = filters.flatMap(({ as }) => (as && /^[^"[\]{},:]+$/.test(as) && as.trim() === as ? as : []));
  const masks = [...KNOWN_MASKS, ...own];
  const word = String.raw`(?:${masks.map(escapeRegex).join("|")}|[^\s,:[\]{}"])+`;
  const token = new RegExp(String.raw`"[^"\\]*(?:\\.[^"\\]*)*"|${word}`, "g");
  const isValue = /^(?:".*|true|false|null|-?(?:NaN|Infinity|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?))$/s;
  return (line) =>
    line.replace(token, (text) =>
      !isValue.test(text) && masks.some((mask) => text.includes(mask)) ? JSON.stringify(text) : text,
    );
}
