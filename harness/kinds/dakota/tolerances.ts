import type { Rule, Tolerance } from "../../compare/index.ts";
import { InputError } from "../../support/errors.ts";
import { EXPANSION_TITLE, REAL, SINCE_6_16, SOBOL_TITLE, STARTS_WITH_REAL } from "./extraction.ts";

const { raw } = String;

const SMALL = 1e-8;
/** A number that is printed as less than `SMALL`. */
const TINY = raw`-?(?:0\.0+e[-+]\d+|\d\.\d+e-0*(?:9|[1-9]\d+))\b`;

export function dakotaTolerance(given = process.env.DAKDIFF_REL_EPSILON): Tolerance {
  const rel = given?.trim() ? Number(given) : 1e-4;
  if (!(rel >= 0 && Number.isFinite(rel))) {
    throw new InputError(`DAKDIFF_REL_EPSILON must be a number of at least 0, not "${given}"`);
  }
  return { rel, abs: 5e-9, floor: SMALL };
}

/** A table runs on through its rows, and through more tables of its kind. */
const table = (title: string, ...header: string[]) => ({
  from: title,
  to: `^(?!${[STARTS_WITH_REAL, `.*${title}`, ...header].join("|")})`,
});

const SOBOL_TABLE = table(SOBOL_TITLE, raw`\s+Main\b`);

export const RULES: Rule[] = [
  // Baselines are also edited by hand.
  { lines: raw`^\s*$`, ignore: true },
  // Terms at the level of rounding come and go between platforms.
  { ...table(EXPANSION_TITLE), lines: raw`^\s+${TINY}`, ignore: true },
  { ...SOBOL_TABLE, lines: raw`^\s+${TINY}\s+${REAL}`, column: 1, ignore: true },
  { ...SOBOL_TABLE, lines: raw`^(?:\s+${TINY})+(?!\s+(?:${REAL}|-?(?:nan|inf|1\.#)))`, ignore: true },
];

const VARIANCE_ROW = raw`^\s+\S.*:\s+${REAL}\s*$`;

/** The rows under a response's name. They came in 6.22, along with the scripts' relative comparison of them. */
const VARIANCES = {
  from: SINCE_6_16.responseName,
  to: `^(?!${VARIANCE_ROW}|${SINCE_6_16.responseName}|\\s*$)`,
  lines: VARIANCE_ROW,
};

/** An estimator's variance is tiny by design, so no absolute tolerance applies to it. */
export function varianceRules({ abs, floor, ...relative }: Tolerance): Rule[] {
  return relative.rel === undefined ? [] : [{ ...VARIANCES, ...relative }];
}

export const isVarianceRule = ({ from, lines }: Rule): boolean =>
  from === VARIANCES.from && lines === VARIANCES.lines;
