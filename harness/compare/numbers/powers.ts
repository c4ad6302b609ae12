// A power of ten that stands apart from its digits: 1.234(5)e+10, (1.5 ± 0.1)e-3, Sage's 1.5?e10, and 1.5 × 10^8.
// Without it, `abs` would be applied at the wrong scale.
import { blankedOut, type NumberSpan } from "./span.ts";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
const MANTISSA = String.raw`(?<![\d.])\d+(?:\.\d*)?`;
const UNCERTAIN = String.raw`${MANTISSA}(?:(?:\([-+\d./, ]{0,30}\d\)){1,3}|\?\d*)`;
const PLUS_MINUS = String.raw`\([+-]?${MANTISSA}(?: ?(?:±|\+/?-) ?${MANTISSA}){1,3}\)`;
const EXPONENT = String.raw`[+-]?\d{1,4}(?!\.?\d)`;
const TIMES_TEN = String.raw`[ \t]*(?:[*x×·⋅]|\\times|\\cdot)[ \t]*10`;
const RAISED = String.raw`(?:\^|\*\*)(?:${EXPONENT}|\(${EXPONENT}\)|\{${EXPONENT}\})|[⁺⁻]?[${SUPERSCRIPTS.slice(0, 10)}]{1,4}`;
const POWER = String.raw`(?<=\)|\?\d{0,9})[eEdD]${EXPONENT}|\*\^${EXPONENT}|${TIMES_TEN}(?:${RAISED})`;
const SCALED = new RegExp(`(${UNCERTAIN}|${PLUS_MINUS}|${MANTISSA})(${POWER})`, "g");
/** Far quicker to look for. */
const HINT = new RegExp(String.raw`\)[eEdD]|[?^${SUPERSCRIPTS}]|0\*\*`);
const PLAIN_DIGITS = /^[+-]?[\d.]+$/;

function exponentOf(power: string): string {
  const digits = /[+-]?\d+(?=[)}]?$)/.exec(power)?.[0];
  return digits ?? power.replace(/./g, (mark) => "0123456789+-"[SUPERSCRIPTS.indexOf(mark)] ?? "");
}

/** Reads a text without its powers of ten, and then gives each to the numbers that it multiplies. */
export function withPowers(text: string, read: (rest: string) => NumberSpan[]): NumberSpan[] {
  if (!HINT.test(text)) return read(text);
  const spans = read(text.replace(SCALED, (_, digits: string, power: string) => digits + blankedOut(power)));
  let next = 0;
  for (const { 1: digits = "", 2: power = "", index } of text.matchAll(SCALED)) {
    const apart = { start: index + digits.length, end: index + digits.length + power.length };
    for (let span = spans[next]; span && span.end <= apart.start; span = spans[++next]) {
      const mantissa = span.value ?? text.slice(span.start, span.end);
      if (span.end <= index || !PLAIN_DIGITS.test(mantissa)) continue;
      // The 5 of 1.234(5) counts in the last place, whatever the scale.
      if (span.start > index && !digits.startsWith("(") && !mantissa.includes(".")) continue;
      span.value = `${mantissa}e${exponentOf(power)}`;
      span.apart = apart;
    }
  }
  return spans;
}
