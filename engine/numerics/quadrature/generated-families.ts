import type { SpecOf } from "../distributions/types.ts";
import { type Family, family, LEGENDRE, MAX_GAUSS_ORDER } from "./families.ts";
import { gaussRule, type RecurrenceStep } from "./gauss.ts";

/** The monic polynomials of a lognormal, or of a normal with bounds, in the variable's own units. */
export function generatedFamily(spec: SpecOf<"normal" | "lognormal">): Family {
  if (spec.kind === "normal") {
    const { mean, deviation, lower = -Infinity, upper = Infinity } = spec;
    const cut = [(lower - mean) / deviation, (upper - mean) / deviation] as const;
    return discretised((z) => mean + deviation * z, cut, 0);
  }
  const { lambda, zeta, lower = 0, upper = Infinity } = spec;
  const cut = [(Math.log(lower) - lambda) / zeta, (Math.log(upper) - lambda) / zeta] as const;
  return {
    ...(cut.some(Number.isFinite)
      ? discretised((z) => Math.exp(lambda + zeta * z), cut, zeta)
      : stieltjesWigert(lambda, zeta)),
    // The last weight is about exp(-2 (order * zeta)²), which must not underflow.
    maxOrder: Math.max(1, Math.min(MAX_GAUSS_ORDER, Math.floor(18 / zeta))),
  };
}

/** The uncut lognormal's recurrence has a closed form. */
function stieltjesWigert(lambda: number, zeta: number): Family {
  const power = (exponent: number): number => Math.exp(exponent * zeta * zeta);
  const median = Math.exp(lambda);
  return family("Num", (k) => ({
    centre: median * power(k - 0.5) * (power(k + 1) + Math.expm1(k * zeta * zeta)),
    spread: median * power(1.5 * k - 1) * Math.sqrt(Math.expm1(k * zeta * zeta)),
  }));
}

/**
 * The polynomials of `map(z)` for a standard normal z that is cut at `from` and `to`, found on a fine grid of z.
 * Each power of the variable moves the bulk of an integrand up by `drift`.
 */
function discretised(
  map: (z: number) => number,
  [from, to]: readonly [number, number],
  drift: number,
): Family {
  const steps = (count: number): RecurrenceStep[] => {
    const peak = Math.min(Math.max(0, from), to);
    const reach = 12 + 2.5 * Math.sqrt(count);
    const start = Math.max(from, peak - reach);
    const length = Math.min(to, peak + reach + 2 * count * drift) - start;
    const panels = Math.ceil(length);
    const { nodes, weights } = gaussRule(LEGENDRE.steps(count + 24));
    const grid = Array.from({ length: panels }).flatMap((_, panel) =>
      nodes.map((node) => start + ((panel + (node + 1) / 2) * length) / panels),
    );
    const roots = grid.map(
      (z, index) => Math.sqrt(weights[index % nodes.length] as number) * Math.exp((peak * peak - z * z) / 4),
    );
    return lanczos(grid.map(map), roots, count);
  };
  return { symbol: "Num", steps, leadingRatio: () => 1, maxOrder: MAX_GAUSS_ORDER };
}

/** The recurrence of a discrete density, given the square roots of its weights. */
function lanczos(points: number[], roots: number[], count: number): RecurrenceStep[] {
  const length = (vector: number[]): number =>
    Math.sqrt(vector.reduce((sum, entry) => sum + entry * entry, 0));
  const steps: RecurrenceStep[] = [];
  let previous = roots.map(() => 0);
  let residual = roots;
  while (steps.length < count) {
    const norm = length(residual);
    const current = residual.map((entry) => entry / norm);
    const centre = current.reduce((sum, entry, i) => sum + entry * entry * (points[i] as number), 0);
    residual = current.map(
      (entry, i) => ((points[i] as number) - centre) * entry - norm * (previous[i] as number),
    );
    previous = current;
    steps.push({ centre, spread: steps.length === 0 ? 0 : norm });
  }
  return steps;
}
