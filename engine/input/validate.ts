import type { Entry } from "./entry.ts";
import type { Keyword } from "./keyword.ts";
import { listOf } from "./suggest.ts";
import { type Token, toNumber } from "./tokens.ts";

export const VALUE_NOUNS = {
  integer: "a whole number",
  real: "a number",
  string: "a quoted string",
  integers: "whole numbers",
  reals: "numbers",
  strings: "quoted strings",
} as const;

/** Checks an entry's own values against the table. */
export function checkValues(entry: Entry): Entry {
  const { keyword, spelling: name, values } = entry;
  const { takes } = keyword;
  if (keyword.unsupported)
    throw entry.error(`"${name}" is not supported${keyword.doc && `; ${keyword.doc}`}`);
  if (!takes) {
    if (values.length > 0) throw entry.error(`"${name}" takes no value`, 0);
    return entry;
  }
  if (values.length === 0) throw entry.error(`"${name}" needs ${VALUE_NOUNS[takes]}`);
  if (values.length > 1 && !takes.endsWith("s")) {
    throw entry.error(`"${name}" takes one value, but has ${values.length}`, 1);
  }
  values.forEach((token, index) => {
    const wanted = unmetRequirement(keyword, takes, token);
    const shown = token.kind === "string" ? `'${token.text}'` : token.text;
    if (wanted) throw entry.error(`"${name}" needs ${wanted}, not ${shown}`, index);
  });
  return entry;
}

/** The requirement that this value fails, such as "a finite number". Undefined if the value is valid. */
function unmetRequirement(
  { min, above, max, allows }: Keyword,
  takes: keyof typeof VALUE_NOUNS,
  token: Token,
) {
  const noun = VALUE_NOUNS[takes];
  if (takes.startsWith("string") !== (token.kind === "string")) return noun;
  if (token.kind === "string") return undefined;
  const value = toNumber(token.text);
  if (takes.startsWith("integer") && !Number.isInteger(value)) return noun;
  if (Number.isNaN(value) && allows !== "nan") return "a finite number";
  if (!Number.isFinite(value) && !allows) return "a finite number";
  if (min !== undefined && value < min) return `${noun} of at least ${min}`;
  if (above !== undefined && value <= above) return `${noun} above ${above}`;
  if (max !== undefined && value > max) return `${noun} of at most ${max}`;
  return undefined;
}

/** Checks that the entries below this one are all there, once each, and do not exclude each other. */
export function checkMembers(entry: Entry): void {
  for (const member of entry.keyword.children ?? []) {
    const options = "options" in member ? member.options : [member];
    const [first, second] = entry.children.filter(({ keyword }) => options.includes(keyword));
    if (first && second) {
      const fault = first.name === second.name ? "is already given" : `cannot be used with "${first.name}"`;
      throw second.error(`"${second.name}" ${fault} on line ${first.place.line}`);
    }
    if (!first && member.required) {
      const names = options.filter((option) => !option.unsupported).map(({ name }) => name);
      throw entry.error(`"${entry.spelling}" needs ${listOf(names)}`);
    }
  }
}
