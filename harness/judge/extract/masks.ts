import type { Span } from "../../compare/index.ts";
import type { Filter } from "../../project/config/filters.ts";
import { findClocks } from "./clocks.ts";
import { DATE } from "./dates.ts";
import { jsonQuoter } from "./json-masks.ts";
import { DATE_MASK, DEFAULT_MASK, PATH_MASK, TIME_MASK } from "./mask-texts.ts";
import { findFolders } from "./paths.ts";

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

  constructor(filters: Filter[], isJson = false) {
    const masking = filters.filter(({ mask, hide }) => mask !== undefined || hide);
    const timings = masking.find(({ hide }) => hide === "timings");
    const lastOwn = masking.findLastIndex(({ hide }) => !hide);
    this.#masks = masking.map((filter, at) =>
      maskOf(filter, at < lastOwn ? findClocksAfterWord : findClocks),
    );
    this.#clocks = timings && maskOf(timings, findClocks);
    if (isJson && masking.length > 0) this.#quote = jsonQuoter(filters);
  }

  apply(line: string, onMask?: OnMask): string {
    let text = line;
    for (const mask of this.#masks) text = replace(text, mask, onMask);
    // Where `hide: timings` is the only mask and found nothing, a second search would find nothing either.
    if (this.#clocks && (this.#masks.length > 1 || text !== line))
      text = replaceUntilGone(text, this.#clocks, onMask);
    return this.#quote && text !== line ? this.#quote(text) : text;
  }
}

/** Repeats a mask until it finds nothing, because a baseline is masked again when it is read, and must not change. */
function replaceUntilGone(text: string, mask: Mask, onMask?: OnMask): string {
  for (let before = text; ; ) {
    const after = replace(before, mask, onMask);
    if (after === before) return after;
    before = after;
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

function findClocksAfterWord(line: string): Span[] {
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
