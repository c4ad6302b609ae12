import { createDistribution, type DistributionSpec } from "./index.ts";

type Requirement = "finite" | "positive" | "optional";

const BOUNDS = { lower: "finite", upper: "finite" } as const;
const OPTIONAL_BOUNDS = { lower: "optional", upper: "optional" } as const;
const PARAMETERS: Record<DistributionSpec["kind"], Record<string, Requirement>> = {
  normal: { mean: "finite", deviation: "positive", ...OPTIONAL_BOUNDS },
  lognormal: { lambda: "finite", zeta: "positive", ...OPTIONAL_BOUNDS },
  uniform: BOUNDS,
  exponential: { beta: "positive" },
  beta: { alpha: "positive", beta: "positive", ...BOUNDS },
  gamma: { alpha: "positive", beta: "positive" },
};

/** What is wrong with a distribution that a caller of the library wrote, if anything. */
export function specFault(spec: DistributionSpec): string | undefined {
  const { kind, ...parameters } = spec;
  if (!Object.hasOwn(PARAMETERS, kind)) return `"kind" must be one of ${Object.keys(PARAMETERS).join(", ")}`;
  const needs = PARAMETERS[kind];
  const given: Record<string, number | undefined> = parameters;
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(needs, name));
  if (unknown)
    return `"${unknown}" is not a parameter of the ${kind} distribution, which has ${Object.keys(needs).join(", ")}`;
  for (const [name, need] of Object.entries(needs)) {
    const value = given[name];
    const valid =
      need === "optional" || (Number.isFinite(value) && (need === "finite" || (value as number) > 0));
    if (!valid) return `"${name}" must be a ${need} number, not ${value}`;
  }
  const { lower = kind === "lognormal" ? 0 : -Infinity, upper = Infinity } = given;
  if (kind === "lognormal" && lower < 0) return `"lower" must not be negative, as ${lower} is`;
  if (!(lower < upper)) return `"lower", ${lower}, is not below "upper", ${upper}`;
  return Number.isNaN(createDistribution(spec).mean) ? "its bounds leave it no probability" : undefined;
}
