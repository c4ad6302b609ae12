// The matches of a value's regex in one line, with those that it misses because a number has become NaN.

import { bisect } from "../../support/bisect.ts";

export interface ValueMatch {
  text: string;
  /** The regex matches only once a number is put in the place of a NaN, an infinity or Fortran's stars. */
  isLost?: boolean;
}

const NO_NUMBER = /[-+]?(?:\b1\.#[a-z]+\d*|(?<![a-z_])(?:nan(?:\(\w*\))?|inf(?:inity)?)(?!\w))|\*{3,}/gi;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?/gi;
const USUAL_NUMBERS = ["0.0", "0", "-0.0", "0.0E+00", "0.0e+00", "0.0D+00", "-0.0E-00", "-0.0e-00"];
/** Beside all of them at once, so many of a line's NaNs are tried alone. */
const MOST_TRIED = 8;

export const mayHaveLostNumber = (line: string): boolean => /nan|inf|1\.#|\*\*\*/i.test(line);

/** `pattern` has the flags `g` and `d`. `earlier` is a text that it picked before, and shows how numbers are written. */
export function matchesIn(line: string, pattern: RegExp, earlier = ""): ValueMatch[] {
  const plain = [...line.matchAll(pattern)].map((match) => ({
    text: (match.length > 1 ? match.slice(1).join(" ") : match[0]) + cutExponent(match),
  }));
  const holes = mayHaveLostNumber(line) ? [...line.matchAll(NO_NUMBER)] : [];
  if (holes.length === 0) return plain;
  // The regex may spell out some of them, as in "inf norm" or a banner of stars.
  const choices = [holes, ...(holes.length > 1 ? holes.slice(0, MOST_TRIED).map((hole) => [hole]) : [])];
  for (const standIn of new Set([...(earlier.match(NUMBER) ?? []), ...USUAL_NUMBERS])) {
    for (const chosen of choices) {
      const found = matchesWith(line, pattern, chosen, standIn);
      if (found.length > plain.length) return found;
    }
  }
  return plain;
}

/** A regex such as `([-\d.]+)` stops before an exponent, and would give the same value for 1.5e2 and 1.5e3. */
function cutExponent({ 0: whole, index, input, indices }: RegExpExecArray): string {
  const end = index + whole.length;
  if (indices?.at(-1)?.[1] !== end || !/\d\.?$/.test(whole.slice(-2))) return "";
  const exponent = /^[ed][-+]?\d+(?!\w)/i.exec(input.slice(end, end + 8))?.[0] ?? "";
  // Without a point or a sign, as in 1234e56, it may be a hash.
  return /[-+]/.test(exponent) || /\.\d*$/.test(whole.slice(-40)) ? exponent : "";
}

/** The matches once `standIn` fills the holes, each with the text that the line really has. */
function matchesWith(line: string, pattern: RegExp, holes: RegExpExecArray[], standIn: string): ValueMatch[] {
  let filled = "";
  let from = 0;
  const places = holes.map(({ 0: text, index }) => {
    filled += line.slice(from, index) + standIn;
    from = index + text.length;
    return { text, start: filled.length - standIn.length, end: filled.length };
  });
  filled += line.slice(from);
  const inside = ([start, end]: [number, number]) =>
    places.slice(
      bisect(places.length, (at) => (places[at]?.end ?? 0) <= start),
      bisect(places.length, (at) => (places[at]?.start ?? 0) < end),
    );
  const restored = (range?: [number, number]): string => {
    if (!range) return "";
    let [text, at] = ["", range[0]];
    for (const place of inside(range)) {
      text += filled.slice(at, place.start) + place.text;
      at = place.end;
    }
    return text + filled.slice(at, range[1]);
  };
  return [...filled.matchAll(pattern)].flatMap(({ indices = [] }) => {
    const [whole, ...groups] = indices;
    const ranges = groups.length > 0 ? groups : [whole];
    const isLost = whole !== undefined && inside(whole).length > 0;
    // Stars with nothing around them are a ruled line.
    if (isLost && /^[\s*]*$/.test(restored(whole))) return [];
    return { text: ranges.map(restored).join(" "), isLost };
  });
}
