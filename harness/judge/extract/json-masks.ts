// A mask that stands for a number is put in quotes, so that masked JSON is still JSON.
import { recogniseFormat } from "../../compare/index.ts";
import type { Filter } from "../../project/config/filters.ts";
import type { OutputSpec } from "../../project/outputs.ts";
import { escapeRegex } from "../../support/wildcard.ts";
import { MASK_TEXTS } from "./mask-texts.ts";

export function isJsonOutput({ name, options }: Pick<OutputSpec, "name" | "options">): boolean {
  const format = options.format ?? recogniseFormat([], [name]);
  return format === "json" || format === "jsonl";
}

/** Puts each word of a line of JSON in quotes that holds one of these filters' masks and is no JSON value. */
export function jsonQuoter(filters: Filter[]): (line: string) => string {
  // A replacement with JSON's own punctuation was written to fit as it is.
  const own = filters.flatMap(({ as }) => (as && /^[^"[\]{},:]+$/.test(as) && as.trim() === as ? as : []));
  const masks = [...MASK_TEXTS, ...own];
  const word = String.raw`(?:${masks.map(escapeRegex).join("|")}|[^\s,:[\]{}"])+`;
  const token = new RegExp(String.raw`"[^"\\]*(?:\\.[^"\\]*)*"?|${word}`, "g");
  const isValue = /^(?:".*|true|false|null|-?(?:NaN|Infinity|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?))$/s;
  return (line) =>
    line.replace(token, (text) =>
      !isValue.test(text) && masks.some((mask) => text.includes(mask)) ? JSON.stringify(text) : text,
    );
}
