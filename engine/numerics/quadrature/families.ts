import type { RecurrenceStep, Rule } from "./gauss.ts";
import nestedRules from "./nested-rules.json" with { type: "json" };

export const MAX_GAUSS_ORDER = 200;

/** The polynomials that are orthogonal under one density. */
export interface Family {
  /** What Dakota calls them in a table of coefficients. */
  symbol: string;
  steps(count: number): RecurrenceStep[];
  /** The leading coefficient of the textbook polynomial of this degree, over that of the one before. */
  leadingRatio(degree: number): number;
  /** The most points in a Gauss rule. */
  maxOrder: number;
  /** Rules that reuse the nodes of earlier ones, by rising degree. */
  nested?: readonly Rule[];
}

export function family(
  symbol: string,
  step: (k: number) => RecurrenceStep,
  leadingRatio: Family["leadingRatio"] = () => 1,
): Family {
  const steps = (count: number): RecurrenceStep[] => Array.from({ length: count }, (_, k) => step(k));
  return { symbol, steps, leadingRatio, maxOrder: MAX_GAUSS_ORDER };
}

/** For the standard normal. */
export const HERMITE: Family = {
  ...family("He", (k) => ({ centre: 0, spread: Math.sqrt(k) })),
  nested: nestedRules.genzKeister.map(mirror),
};

/** For the uniform density on [-1, 1]. */
export const LEGENDRE: Family = { ...jacobi(0, 0), symbol: "P", nested: nestedRules.patterson.map(mirror) };

/** For the density exp(-x). */
export const LAGUERRE: Family = { ...generalisedLaguerre(0), symbol: "L" };

/** For a density proportional to x^a exp(-x). */
export function generalisedLaguerre(a: number): Family {
  return family(
    "La",
    (k) => ({ centre: 2 * k + a + 1, spread: Math.sqrt(k * (k + a)) }),
    (degree) => -1 / degree,
  );
}

/** For a density proportional to (1 - x)^a (1 + x)^b on [-1, 1]. */
export function jacobi(a: number, b: number): Family {
  // At k = 1 the numerator equals the denominator, and both may be 0.
  const ratio = (k: number): number => (k === 1 ? 1 : (k + a + b) / (2 * k + a + b - 1));
  const step = (k: number): RecurrenceStep => {
    const s = 2 * k + a + b;
    if (k === 0) return { centre: (b - a) / (s + 2), spread: 0 };
    return {
      centre: (b * b - a * a) / (s * (s + 2)),
      spread: (2 / s) * Math.sqrt((k * (k + a) * (k + b) * ratio(k)) / (s + 1)),
    };
  };
  return family("Pab", step, (degree) => (2 * degree + a + b) / (2 * degree * ratio(degree)));
}

/** The norm of each textbook polynomial from degree 0 up, with the sign of its leading coefficient. */
export function signedNorms(of: Family, count: number): number[] {
  let norm = 1;
  return of.steps(count).map(({ spread }, degree) => {
    if (degree > 0) norm *= of.leadingRatio(degree) * spread;
    return norm;
  });
}

/** The table holds only the nodes from 0 upward. */
function mirror({ nodes, weights, degree }: Rule): Rule {
  const below = (values: readonly number[]): number[] => values.slice(1).reverse();
  return {
    nodes: [...below(nodes).map((x) => -x), ...nodes],
    weights: [...below(weights), ...weights],
    degree,
  };
}
