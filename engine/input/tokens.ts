import { type Place, StudyInputError } from "../errors.ts";

export interface Token {
  kind: "word" | "number" | "string";
  /** A word in lower case, a number as it was written, or a string without its quotes. */
  text: string;
  place: Place;
}

/** The most values that repeats (`3*0.5`) and ranges (`1:2:9`) may expand to in one input. */
const MAX_EXPANDED_VALUES = 1_000_000;

const NUMBER = String.raw`[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?|inf(?:inity)?|nan)`;
const END = String.raw`(?![^\s,=#'"\\])`;
const LEXEME = new RegExp(
  [
    String.raw`(?<skip>[\s,=\\]+|#.*)`,
    String.raw`(?<times>\d+)\s*\*`,
    String.raw`(?<range>${NUMBER}(?:\s*:\s*${NUMBER}){1,2})${END}`,
    `(?<number>${NUMBER})${END}`,
    String.raw`(?<word>[a-z_]\w*)${END}`,
    `'(?<single>[^']*)'|"(?<double>[^"]*)"`,
    String.raw`(?<invalid>[^\s,=#]+)`,
  ].join("|"),
  "giy",
);

/** Splits an input into words and values, with repeats and ranges written out. */
export function tokenize(source: string, file: string): Token[] {
  const text = source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  const placeAt = locator(text, file);
  const tokens: Token[] = [];
  let repeat: { times: number; place: Place } | undefined;
  let expanded = 0;
  const expand = (count: number, place: Place): number => {
    expanded += count;
    if (expanded <= MAX_EXPANDED_VALUES) return count;
    throw new StudyInputError(
      `repeats and ranges give ${expanded} values; the limit is ${MAX_EXPANDED_VALUES}`,
      place,
    );
  };
  const danglingRepeat = (place: Place) =>
    new StudyInputError("a repeat needs one value, as in 3*0.5", place);

  for (const { groups = {}, index } of text.matchAll(LEXEME)) {
    const { skip, times, range, number, word, single, double, invalid } = groups;
    if (skip !== undefined) continue;
    const place = placeAt(index);
    if (invalid !== undefined) {
      // A string that lacks its closing quote runs on to the next one, and the fault shows only lines later.
      const unclosed = tokens.find((token) => token.text.includes("\n"));
      if (unclosed)
        throw new StudyInputError("the string that starts here does not end on its line", unclosed.place);
      throw new StudyInputError(describeInvalid(invalid), place);
    }
    if (repeat && (times ?? range ?? word) !== undefined) throw danglingRepeat(repeat.place);
    if (times !== undefined) repeat = { times: expand(Number(times), place), place };
    else if (word !== undefined) tokens.push({ kind: "word", text: word.toLowerCase(), place });
    else if (range !== undefined) {
      const { first, step, count } = readRange(range, place);
      expand(count, place);
      for (let i = 0; i < count; i++) tokens.push({ kind: "number", text: String(first + i * step), place });
    } else {
      const kind = number === undefined ? "string" : "number";
      const token: Token = { kind, text: number ?? single ?? double ?? "", place };
      for (let i = 0; i < (repeat?.times ?? 1); i++) tokens.push(token);
      repeat = undefined;
    }
  }
  if (repeat) throw danglingRepeat(repeat.place);
  return tokens;
}

const ONLY_A_NUMBER = new RegExp(`^${NUMBER}$`, "i");

export function isNumber(text: string): boolean {
  return ONLY_A_NUMBER.test(text);
}

/** The value of a number's text, which may have a Fortran exponent or be `inf` or `nan`. */
export function toNumber(text: string): number {
  return Number(text.replace(/inf(inity)?/i, "Infinity").replace(/d/i, "e"));
}

/** `first:last` or `first:step:last`. */
function readRange(text: string, place: Place) {
  const parts = text.split(":").map((part) => toNumber(part.trim()));
  const [first = 0, step = 1, last = 0] = parts.length === 2 ? [parts[0], 1, parts[1]] : parts;
  // The slack keeps the end of 0:0.1:0.3, where the quotient is 2.9999999999999996.
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  if (count >= 1 && Number.isFinite(count)) return { first, step, count };
  throw new StudyInputError(`the range ${text} never reaches its end`, place);
}

function describeInvalid(text: string): string {
  if (/^['"]/.test(text)) return `the string that starts here has no closing ${text[0]}`;
  if (/^[‘’“”]/.test(text)) return `${text} has curly quotes; write ' or " instead`;
  return `${JSON.stringify(text.slice(0, 40))} is not a keyword, a number or a quoted string`;
}

/** Turns offsets, asked for in rising order, into places. */
function locator(text: string, file: string): (offset: number) => Place {
  let line = 1;
  let start = 0;
  let end = text.indexOf("\n");
  return (offset) => {
    while (end !== -1 && end < offset) {
      line++;
      start = end + 1;
      end = text.indexOf("\n", start);
    }
    return { file, line, column: offset - start + 1 };
  };
}
