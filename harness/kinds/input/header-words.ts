import * as z from "zod";
import { InputError, type Place } from "../../support/errors.ts";

/** `key`, or `key=a,b` with its value cut at the commas that are not in quotes. */
export interface Word {
  key: string;
  items?: string[];
  /** For each cut, the comma with the blanks after it; nothing where a quote beside it shows that a cut is meant. */
  gaps?: (string | undefined)[];
}

// Inside quotes a backslash stays, so that a regex reads as it would anywhere else; only \" is special.
const ITEM = /"((?:\\.|[^"\\])*)"|'([^']*)'|([^\s,"'][^\s,]*|)/y;
const COMMA = /,\s*/y;
const KEY = /\s*([^\s=]*)(=?)/y;

export function splitWords(text: string, place: Place): Word[] {
  const words: Word[] = [];
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const match = pattern.exec(text) ?? [""];
    at += match[0].length;
    return match;
  };
  const takeItem = (): string => {
    const [, double, single, bare] = take(ITEM);
    return double?.replace(/\\./g, (pair) => (pair === '\\"' ? '"' : pair)) ?? single ?? bare ?? "";
  };
  while (text.slice(at).trim() !== "") {
    const [, key = "", equals] = take(KEY);
    if (key === "") throw new InputError('write key=value with no blank before "="', place);
    if (!equals) {
      words.push({ key });
      continue;
    }
    const isAtQuote = () => /["']/.test(text[at] ?? "");
    let wasQuoted = isAtQuote();
    const items = [takeItem()];
    const gaps: Word["gaps"] = [];
    for (let [gap] = take(COMMA); gap; [gap] = take(COMMA)) {
      gaps.push(wasQuoted || isAtQuote() ? undefined : gap);
      wasQuoted = isAtQuote();
      items.push(takeItem());
    }
    if (/\S/.test(text[at] ?? "")) throw new InputError(`${key}: a quote must enclose a whole value`, place);
    words.push({ key, items, gaps });
  }
  return words;
}

/** The words as an object. Each value takes the type that the schema wants there: `7` may be a number or a tag. */
export function typedWords(words: Word[], shape: z.ZodRawShape): Record<string, unknown> {
  return Object.fromEntries(
    words.map(({ key, items }) => {
      const readings = items ? readingsOf(items) : [true];
      const schema = Object.hasOwn(shape, key) ? shape[key] : undefined;
      const faults = readings.map((reading) => (schema ? faultRank(schema, reading) : 0));
      return [key, readings[faults.indexOf(Math.min(...faults))]];
    }),
  );
}

function readingsOf(items: string[]): unknown[] {
  const text = items.join(",");
  const lists = [items.map(scalarOf), items, [items]];
  if (text === "") return [text, []];
  return items.length > 1 ? [...lists, text] : [scalarOf(text), text, ...lists];
}

function scalarOf(text: string): unknown {
  if (text === "true" || text === "false") return text === "true";
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : text;
}

/** 0 when the value fits. A value of the right type that breaks a rule ranks next, as it gives the best message. */
function faultRank(schema: z.core.$ZodType, value: unknown): number {
  const issue = z.safeParse(schema, value, { jitless: true }).error?.issues[0];
  if (!issue) return 0;
  return issue.code === "invalid_type" ? 2 : 1;
}
