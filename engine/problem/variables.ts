import type { StudyContext } from "../context.ts";
import type { Entry } from "../input/entry.ts";
import { type Keyword, oneOf, unsupported } from "../input/keyword.ts";
import { createDistribution, type Distribution } from "../numerics/distributions/index.ts";
import { readLabels } from "./labels.ts";
import { hugeToInfinity, LINEAR_KEYWORDS } from "./linear-constraints.ts";
import { type Role, VARIABLE_TYPES, type VariableParameters, type VariableType } from "./variable-types.ts";

export interface Variable {
  readonly label: string;
  readonly type: VariableType;
  readonly parameters: VariableParameters;
  /** Its value where a method does not set it. */
  readonly initial: number;
  /**
   * The range for optimisers and grids, which may be infinite. For an uncertain variable it is finite, and
   * an open end lies three deviations from the mean; `distribution` has the true support.
   */
  readonly lower: number;
  readonly upper: number;
  /** Only uncertain variables have one. */
  readonly distribution?: Distribution;
}

/** Which variables a method varies. */
export type View = Role | "all";

export const VARIABLES_BLOCK: Keyword = {
  name: "variables",
  doc: "The inputs of a model.",
  children: [
    { name: "id_variables", takes: "string", doc: "The name that pointers use." },
    {
      name: "active",
      doc: "Which variables the method varies. Default: the design variables if the responses are objectives or calibration terms; otherwise the uncertain ones for sampling and polynomial chaos, and all for parameter studies.",
      children: [
        oneOf(
          { name: "all", doc: "Every variable." },
          { name: "design", doc: "The design variables." },
          { name: "uncertain", aliases: ["aleatory"], doc: "The uncertain variables." },
          { name: "state", doc: "The state variables." },
          ...unsupported("epistemic"),
        ),
      ],
    },
    ...VARIABLE_TYPES.map(({ keyword }) => keyword),
    ...LINEAR_KEYWORDS,
    ...unsupported(
      `mixed relaxed discrete_design_range discrete_design_set discrete_state_range discrete_state_set
       discrete_uncertain_set discrete_interval_uncertain poisson_uncertain binomial_uncertain geometric_uncertain
       negative_binomial_uncertain hypergeometric_uncertain histogram_point_uncertain`,
      "variables are continuous",
    ),
    ...unsupported(
      `loguniform_uncertain triangular_uncertain gumbel_uncertain frechet_uncertain weibull_uncertain
       histogram_bin_uncertain continuous_interval_uncertain interval_uncertain`,
      "the distributions are normal, lognormal, uniform, exponential, beta and gamma",
    ),
    ...unsupported("uncertain_correlation_matrix", "uncertain variables are independent"),
  ],
};

export function readVariables(block: Entry, study: StudyContext): Variable[] {
  const variables = VARIABLE_TYPES.flatMap((type) => {
    const entry = block.find(type.keyword.name);
    return entry ? readGroup(entry, type, study) : [];
  });
  if (variables.length === 0)
    throw block.error('the variables block declares no variables; add "continuous_design"');

  return variables;
}

export function readActiveIndexes(block: Entry, variables: readonly Variable[], defaultView: View): number[] {
  const view = block.find("active")?.which("all", "design", "uncertain", "state") ?? defaultView;
  const indexes = variables.flatMap(({ type }, i) => (view === "all" || type.role === view ? [i] : []));
  if (indexes.length > 0) return indexes;
  throw block.error(
    `the method varies ${view} variables, and there are none; "active all" varies every variable`,
  );
}

function readGroup(entry: Entry, type: VariableType, study: StudyContext): Variable[] {
  const count = entry.number;
  const lists = [...entry.walk()]
    .filter(({ keyword }) => keyword.takes === "reals" && !keyword.notice)
    .map((list) => {
      const { numbers } = list.requireCount(count, "variable");
      return {
        name: list.name,
        numbers: list.keyword.allows === "infinity" ? numbers.map(hugeToInfinity) : numbers,
      };
    });
  const defaults = Array.from({ length: count }, (_, i) => `${type.prefix}_${i + 1}`);
  return readLabels(entry.find("descriptors"), defaults, "variable").map((label, i) => {
    const parameters = Object.fromEntries(lists.map(({ name, numbers }) => [name, numbers[i] as number]));
    const fault = boundsFault(type, label, parameters);
    if (fault) throw (entry.find("lower_bounds") ?? entry.get("upper_bounds")).error(fault, i);
    const variable = createVariable(type, label, parameters);
    if (variable.initial !== (parameters.initial_point ?? variable.initial)) {
      study.notice(
        entry.get("initial_point"),
        `"${label}" starts at its bound, ${variable.initial}, not at ${parameters.initial_point}`,
      );
    }
    return variable;
  });
}

export function boundsFault(
  type: VariableType,
  label: string,
  parameters: VariableParameters,
): string | undefined {
  const { lower_bounds: lower = -Infinity, upper_bounds: upper = Infinity } = parameters;
  const fixed = lower === upper && Number.isFinite(lower) && type.role !== "uncertain";
  if (lower < upper || fixed) return undefined;
  return `the lower bound of "${label}", ${lower}, is not below its upper bound, ${upper}`;
}

export function createVariable(type: VariableType, label: string, parameters: VariableParameters): Variable {
  const {
    lower_bounds: lower = -Infinity,
    upper_bounds: upper = Infinity,
    initial_point: given,
  } = parameters;
  const within = (value: number) => Math.min(Math.max(value, lower), upper);
  if (!type.distribution) {
    const middle = Number.isFinite(upper - lower) ? (lower + upper) / 2 : 0;
    return { label, type, parameters, initial: within(given ?? middle), lower, upper };
  }
  const spec = type.distribution(parameters);
  const distribution = createDistribution(spec);
  // As in Dakota, the default range and start come from the distribution before its bounds cut it.
  const isCut = spec.kind === "normal" || spec.kind === "lognormal";
  const { mean, deviation } = isCut
    ? createDistribution({ ...spec, lower: undefined, upper: undefined })
    : distribution;
  const initial = within(given ?? (isCut ? startNear(mean, deviation, distribution) : mean));
  // A bound far out in a tail must not leave the range empty.
  const centre = mean + 3 * deviation > lower && mean - 3 * deviation < upper ? mean : within(mean);
  return {
    label,
    type,
    parameters,
    initial,
    lower: Number.isFinite(distribution.lower) ? distribution.lower : centre - 3 * deviation,
    upper: Number.isFinite(distribution.upper) ? distribution.upper : centre + 3 * deviation,
    distribution,
  };
}

/** The mean, kept half a deviation inside the bounds. A normal's lone bound moves only a mean that it excludes. */
function startNear(mean: number, deviation: number, { spec, lower, upper }: Distribution): number {
  if (spec.kind === "normal" && upper - lower === Infinity && mean > lower && mean < upper) return mean;
  const inset = Math.min(deviation, upper - lower) / 2;
  return Math.min(Math.max(mean, lower + inset), upper - inset);
}
