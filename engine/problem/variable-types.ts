import { type Keyword, type Member, oneOf } from "../input/keyword.ts";
import {
  type DistributionSpec,
  lognormalFromErrorFactor,
  lognormalFromMoments,
} from "../numerics/distributions/index.ts";
import { scaleKeywords } from "./scales.ts";

export type Role = "design" | "uncertain" | "state";

/** One variable's numbers as the input gives them, by keyword: `means`, `lower_bounds` and so on. */
export type VariableParameters = Readonly<Record<string, number>>;

export interface VariableType {
  keyword: Keyword;
  role: Role;
  /** Default labels are this, an underscore and a number. */
  prefix: string;
  distribution?(parameters: VariableParameters): DistributionSpec;
}

/** A list with one number for each variable. */
type ListKeyword = Omit<Keyword, "takes" | "children"> & { children?: Member[] };

function variableType(
  name: string,
  prefix: string,
  doc: string,
  members: (list: (row: ListKeyword) => Keyword) => Member[],
  distribution?: VariableType["distribution"],
): VariableType {
  const certainRole = name === "continuous_design" ? "design" : "state";
  const role = distribution ? "uncertain" : certainRole;
  const list = (row: ListKeyword): Keyword => ({
    takes: "reals",
    aliases: [`${prefix}_${row.name}`],
    ...row,
  });
  const start = {
    design: {
      aliases: ["cdv_initial_point"],
      doc: "Starting values. Default: the middle of two bounds, or else 0.",
    },
    state: {
      aliases: ["initial_state", "csv_initial_state"],
      doc: "Values. Default: as for design variables.",
    },
    uncertain: { aliases: [], doc: "Values for methods that do not draw them. Default: the means." },
  }[role];
  // Dakota labels beta variables differently from their aliases.
  const label = prefix === "buv" ? "beuv" : prefix;
  const labels = list({ name: "descriptors", doc: `Labels. Default: \`${label}_1\`, \`${label}_2\`, ...` });
  const children = [
    ...members(list),
    list({ name: "initial_point", ...start }),
    { ...labels, takes: "strings" } as const,
  ];
  const keyword: Keyword = {
    name,
    doc,
    takes: "integer",
    min: 1,
    max: 100_000,
    childrenMustFollow: true,
    children,
  };
  return { keyword, role, prefix: label, distribution };
}

const LOWER = { name: "lower_bounds", doc: "Lower bounds. Default: none.", allows: "infinity" } as const;
const UPPER = { name: "upper_bounds", doc: "Upper bounds. Default: none.", allows: "infinity" } as const;
const REQUIRED_LOWER = { name: "lower_bounds", doc: "Lower bounds.", required: true };
const REQUIRED_UPPER = { name: "upper_bounds", doc: "Upper bounds.", required: true };
const positive = (name: string, doc: string) => ({ name, doc, above: 0, required: true });

/** In the order that Dakota keeps variables, whatever their order in the input. */
export const VARIABLE_TYPES: readonly VariableType[] = [
  variableType("continuous_design", "cdv", "This many variables that optimisers vary.", (list) => [
    list(LOWER),
    list(UPPER),
    ...scaleKeywords("", "cdv_"),
  ]),
  variableType(
    "normal_uncertain",
    "nuv",
    "This many normal variables, cut off at their bounds.",
    (list) => [
      list({ name: "means", doc: "Means, before any cut.", required: true }),
      list(positive("std_deviations", "Standard deviations, before any cut.")),
      list(LOWER),
      list(UPPER),
    ],
    ({ means: mean = 0, std_deviations: deviation = 1, lower_bounds: lower, upper_bounds: upper }) => {
      return { kind: "normal", mean, deviation, lower, upper };
    },
  ),
  variableType(
    "lognormal_uncertain",
    "lnuv",
    "This many lognormal variables, cut off at their bounds.",
    (list) => [
      oneOf(
        list({
          name: "lambdas",
          doc: "Means of the logarithms.",
          children: [list(positive("zetas", "Standard deviations of the logarithms."))],
        }),
        list({
          ...positive("means", "Means."),
          children: [
            oneOf(
              list(positive("std_deviations", "Standard deviations.")),
              list({ name: "error_factors", doc: "Ratios of the 95th percentile to the median.", above: 1 }),
            ),
          ],
        }),
      ),
      list({ ...LOWER, min: 0 }),
      list({ ...UPPER, above: 0 }),
    ],
    (parameters) => {
      const { lower_bounds: lower, upper_bounds: upper } = parameters;
      return { kind: "lognormal", ...logarithmOf(parameters), lower, upper };
    },
  ),
  variableType(
    "uniform_uncertain",
    "uuv",
    "This many uniform variables.",
    (list) => [list(REQUIRED_LOWER), list(REQUIRED_UPPER)],
    ({ lower_bounds: lower = 0, upper_bounds: upper = 1 }) => ({ kind: "uniform", lower, upper }),
  ),
  variableType(
    "exponential_uncertain",
    "euv",
    "This many exponential variables.",
    (list) => [list(positive("betas", "Means."))],
    ({ betas: beta = 1 }) => ({ kind: "exponential", beta }),
  ),
  variableType(
    "beta_uncertain",
    "buv",
    "This many beta variables.",
    (list) => [
      list(positive("alphas", "Shapes at the lower bound.")),
      list(positive("betas", "Shapes at the upper bound.")),
      list(REQUIRED_LOWER),
      list(REQUIRED_UPPER),
    ],
    ({ alphas: alpha = 1, betas: beta = 1, lower_bounds: lower = 0, upper_bounds: upper = 1 }) => {
      return { kind: "beta", alpha, beta, lower, upper };
    },
  ),
  variableType(
    "gamma_uncertain",
    "gauv",
    "This many gamma variables.",
    (list) => [list(positive("alphas", "Shapes.")), list(positive("betas", "Scales."))],
    ({ alphas: alpha = 1, betas: beta = 1 }) => ({ kind: "gamma", alpha, beta }),
  ),
  variableType(
    "continuous_state",
    "csv",
    "This many further variables, fixed unless they are active.",
    (list) => [list(LOWER), list(UPPER)],
  ),
];

function logarithmOf({
  lambdas = 0,
  zetas = 1,
  means,
  std_deviations,
  error_factors = 2,
}: VariableParameters) {
  if (means === undefined) return { lambda: lambdas, zeta: zetas };
  if (std_deviations === undefined) return lognormalFromErrorFactor(means, error_factors);
  return lognormalFromMoments(means, std_deviations);
}
