// Which digits in a text are numbers. Where that is in doubt they are text, which must be equal.
import type { NumberDialect } from "../settings.ts";
import { throughColours } from "./colours.ts";
import { gcodeNumbers, svgNumbers } from "./dialects.ts";
import { plainNumbers } from "./grammar.ts";
import { withPowers } from "./powers.ts";
import type { NumberSpan } from "./span.ts";

export type { NumberSpan, Span } from "./span.ts";

const READERS: Record<NumberDialect, (text: string) => NumberSpan[]> = {
  plain: (text) => withPowers(text, plainNumbers),
  fortran: (text) => withPowers(text, (rest) => plainNumbers(rest, true)),
  gcode: gcodeNumbers,
  svg: svgNumbers,
};

/** The numbers of a text in order, the doubtful ones included. */
export function findPossibleNumbers(text: string, dialect: NumberDialect = "plain"): NumberSpan[] {
  return throughColours(text, READERS[dialect]);
}

export function withoutDoubtful(spans: NumberSpan[]): NumberSpan[] {
  return spans.some(({ doubtful }) => doubtful) ? spans.filter(({ doubtful }) => !doubtful) : spans;
}

export function findNumbers(text: string, dialect?: NumberDialect): NumberSpan[] {
  return withoutDoubtful(findPossibleNumbers(text, dialect));
}
