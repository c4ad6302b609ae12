// The numbers of ordinary text. fast/ reads the common ones from bytes, and must leave all others to this file.
import type { NumberSpan } from "./span.ts";

// Scripts without case put no blank before a number, so their letters do not make it part of a word.
const LETTER = String.raw`\p{Lu}\p{Ll}`;
const WORD_PART = String.raw`[${LETTER}\d_]`;
const NONFINITE = String.raw`[+-]?(?:1\.#(?:INF|IND|[QS]NAN)\d*(?:e[+-]\d+)?|inf(?:inity)?|[qs]?nanq?(?:\(\w*\))?)(?!${WORD_PART}|[.-][${LETTER}])`;
const DATE_OR_TIME = String.raw`[+-]?\d+(?:-\d+-\d+(?!\.?\d)|/\d+/\d+(?!\.?\d)|:\d\d:\d\d)(?:[.:+-]?${WORD_PART})*`;
// The comma may be a decimal mark, and then 2,05 is not 2,5 and -0,5 is not 0,5. So that zero and that sign are text.
const BESIDE_COMMA = String.raw`(?<![,([{<])-(?=0,\d+(?![.,]?\d))|(?<=\d,)0{1,20}(?=\d+(?![.,]?\d))`;
// The colours #00e000, #000000 and #000 would all be zero. The #100 of "step #100" stays a number.
const COLOUR = String.raw`#(?=0|\d+e)(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})(?!${WORD_PART}|[.+-]${WORD_PART})`;
const DECIMAL = String.raw`[+-]?(?:\d+\.?\d*|(?<!\.)\.\d+)(?:[edq][+-]?\d+)?`;
const FRACTION = String.raw`\d+(?:\.\d+(?:[ed][+-]?\d+)?|[ed][+-]\d+)`;
// A sign joins the parts of a name (run-7, gcc-12.1), unless it begins a number with three decimals, a factor, or a
// fraction that is added to something other than a version.
const TERM = String.raw`[+-](?:\d+\.\d{3}|${FRACTION}\*)|\+(?<!\d\.\w{1,20}\+)${FRACTION}`;
const WORD_END = `${WORD_PART}*(?:(?:\\.|(?!${TERM})[+-])${WORD_PART}+)*`;

// Most numbers are followed by another or by nothing, which rules out every rarer spelling and saves looking for it.
const COMMON = String.raw`(?<!,)[+-]?\d+(?:\.\d+(?:[ed][+-]\d{1,3})?)?(?=[ \t]+[+-]?\d|$)`;

const TOKEN = new RegExp(
  `(${COMMON})|(${NONFINITE})|${DATE_OR_TIME}|${BESIDE_COMMA}|${COLOUR}|(${DECIMAL})|(${WORD_PART}${WORD_END})`,
  "giu",
);
const COMMON_NUMBER = new RegExp(COMMON, "iuy");
const REST_OF_WORD = new RegExp(WORD_END, "iuy");
const POSSIBLE_TERM = new RegExp(String.raw`[+-](?:${FRACTION}|\d+)(?=[${LETTER}]*(?:[+-]|$))`, "giu");
// 1234e56 and 3d2 are more likely hashes and names, and no number has an exponent of ten digits.
const NO_NUMBER = /^[+-]?(?:(?=\w{7})\d+e\d+|\d+[dq]\d+)$|[edq][+-]?\d{10}/i;

const ATTACHED = new RegExp(String.raw`\.?${WORD_PART}`, "iuy");
const UNIT = new RegExp(String.raw`(?:[${LETTER}]+|(?:[kcdmnuµμ]?m|s|Å|ft|in)[23])(?!\.?${WORD_PART})`, "uy");
const IMAGINARY_UNIT = /^(?:im?|j)$/;

const HEX_FLOAT = String.raw`0[xX](?=\.?[\da-fA-F])[\da-fA-F]{0,32}(?:\.[\da-fA-F]{0,32})?[pP][+-]?\d{1,5}`;
// Julia gives a Float32 one digit before the point, unless the exponent is 0.
const FLOAT32 = String.raw`\d+\.\d+f0|\d\.\d+f[+-]?\d\d?`;
const THOUSANDS_MARK = /[\u00a0\u2009\u202f'’]/g;
const GROUPED = String.raw`[1-9]\d{0,2}(?:${THOUSANDS_MARK.source}\d{3})+(?:\.\d+)?`;
const RARE_NUMBER = new RegExp(String.raw`[+-]?(?:${HEX_FLOAT}|${FLOAT32}|${GROUPED})(?!\d)`, "y");

const MANTISSA = /^[+-]?\d*\.\d*$/;
// ENDF's fields are 11 wide, and the number of the material follows the last of them without a blank.
const ENDF_EXPONENT = String.raw`(?:(?<=\.\d{6})[+-]\d|(?<=\.\d{5})[+-]\d\d|(?<=\.\d{4})[+-]\d{3}|[+-] \d)(?=\d{4,14}(?![.\d]))`;
const BARE_EXPONENT = new RegExp(String.raw`${ENDF_EXPONENT}|[+-](?:\d{1,3}| \d)(?!\.|${WORD_PART})`, "uy");
// After an E, the count of digits tells the exponent from the material (4), file (2), section (3) and line (5).
const BEFORE_MATERIAL = /^([+-]?\d*\.\d*[ed][+-]\d\d?)(\d{4}|\d{6}|\d{9}|\d{14})$/i;
// Fortran drops the E from an exponent of three digits.
const FORTRAN_NUMBER = /^[+-]?\d?\.\d+[+-][1-9]\d\d$/;
const SPACED_EXPONENT = /(?:[ed] (?=\d\d)| [ed](?=[+-])|[ed](?=[+-] \d))((?:[+-] ?)?\d{1,3})(?!\.?\w)/iy;

const IMAGINARY_PART = new RegExp(
  String.raw`[ \t]*([+-])[ \t]+(${FLOAT32}|\d+(?:\.\d*)?(?:[eE][+-]?\d{1,9})?|NaN|nan|[Ii]nf)(?=(?:(?:\*|\*%)?(?:im|[ijI])|[ \t]+[iI])(?!\.?${WORD_PART}))`,
  "uy",
);

/** With `bareExponents`, a signed integer that touches a decimal can only be its exponent. */
export function plainNumbers(text: string, bareExponents = false): NumberSpan[] {
  const spans: NumberSpan[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const { 1: common, 2: nonfinite, 3: decimal, 4: word, index: start } = match;
    const end = TOKEN.lastIndex;
    if (common) TOKEN.lastIndex = addCommonRun(spans, text, start);
    if (word) addPossibleTerms(spans, word, start);
    if (!nonfinite && !decimal) continue;

    const span: NumberSpan | undefined = decimal
      ? numberAt(text, start, decimal, bareExponents)
      : { start, end };
    if (span) spans.push(span);
    if (span && !span.doubtful) {
      const imaginary = imaginaryPartAt(text, span.end);
      if (imaginary) spans.push(imaginary);
      TOKEN.lastIndex = (imaginary ?? span).end;
    } else {
      const rest = matchAt(REST_OF_WORD, text, end)?.[0] ?? "";
      addPossibleTerms(spans, rest, end);
      TOKEN.lastIndex = end + rest.length;
    }
  }
  return spans;
}

/** Takes the common numbers from `from` on, without making a match for each, and returns where they stop. */
function addCommonRun(spans: NumberSpan[], text: string, from: number): number {
  let start = from;
  for (COMMON_NUMBER.lastIndex = start; COMMON_NUMBER.test(text); COMMON_NUMBER.lastIndex = start) {
    spans.push({ start, end: COMMON_NUMBER.lastIndex });
    start = COMMON_NUMBER.lastIndex;
    while (text[start] === " ") start++;
  }
  return start;
}

/** The -0.5 of x-0.5, and of gcc-0.5. */
function addPossibleTerms(spans: NumberSpan[], word: string, wordStart: number): void {
  POSSIBLE_TERM.lastIndex = 0;
  for (let match = POSSIBLE_TERM.exec(word); match; match = POSSIBLE_TERM.exec(word)) {
    const { 0: term, index } = match;
    const start = wordStart + index;
    if (!NO_NUMBER.test(term)) spans.push({ start, end: start + term.length, doubtful: true });
  }
}

/** The number that begins with `decimal`, unless that is the start of a word. */
function numberAt(
  text: string,
  start: number,
  decimal: string,
  bareExponents: boolean,
): NumberSpan | undefined {
  const [, field, material] = BEFORE_MATERIAL.exec(decimal) ?? [];
  if (field && bareExponents) return { start, end: start + field.length };
  if (NO_NUMBER.test(decimal)) return undefined;
  const rare = matchAt(RARE_NUMBER, text, start)?.[0];
  const written = rare ?? decimal;
  const span: NumberSpan = { start, end: start + written.length };
  if (rare) span.value = rare.replace(THOUSANDS_MARK, "");
  else if (field && material) span.otherReading = [field, material];
  else if (MANTISSA.test(decimal)) readLooseExponent(text, span, bareExponents);
  const tookExponent = span.end > start + written.length;
  if (tookExponent || !matchAt(ATTACHED, text, span.end)) return span;

  // 1.5ms, 2j and +0.j are numbers with a unit. 5ms may be one, or a word like 3rd.
  const unit = matchAt(UNIT, text, span.end)?.[0];
  if (unit === undefined) return undefined;
  const isFraction = /\.\w|\w[+-]/.test(written);
  const isImaginary = IMAGINARY_UNIT.test(unit) && !/^\d+\.$/.test(written);
  if (!isFraction && !isImaginary) span.doubtful = true;
  return span;
}

/** 2.5-250 is a range, two columns or a tiny number, and 1.234567+8 is two columns or a large one. */
function readLooseExponent(text: string, span: NumberSpan, bareExponents: boolean): void {
  const mantissa = text.slice(span.start, span.end);
  const bare = matchAt(BARE_EXPONENT, text, span.end)?.[0];
  if (bare && (bareExponents || FORTRAN_NUMBER.test(mantissa + bare))) {
    span.end += bare.length;
    if (!bareExponents) span.otherReading = [mantissa, bare];
    else if (bare.includes(" ")) span.value = mantissa + bare.replace(" ", "");
    return;
  }
  const exponent = bare ?? matchAt(SPACED_EXPONENT, text, span.end)?.[1];
  if (exponent) span.otherReading = [`${mantissa}e${exponent.replace(" ", "")}`];
}

/** The second number of 1.5 - 2.0im, whose sign stands apart. */
function imaginaryPartAt(text: string, realEnd: number): NumberSpan | undefined {
  const match = matchAt(IMAGINARY_PART, text, realEnd);
  if (!match) return undefined;
  const [whole, sign = "", digits = ""] = match;
  if (NO_NUMBER.test(digits)) return undefined;
  const end = realEnd + whole.length;
  const signAt = realEnd + whole.indexOf(sign);
  return { start: end - digits.length, end, value: sign + digits, apart: { start: signAt, end: signAt + 1 } };
}

function matchAt(sticky: RegExp, text: string, index: number): RegExpExecArray | null {
  sticky.lastIndex = index;
  return sticky.exec(text);
}
