import type { StudyContext } from "../context.ts";
import { StudyRunError } from "../errors.ts";
import type { Entry } from "../input/entry.ts";
import { GRADIENT, type Request, type Response, VALUE } from "../interfaces/interface.ts";
import { activeVariables, type Differences, type Problem } from "./problem.ts";
import type { Responses } from "./responses.ts";
import type { Variable } from "./variables.ts";

/** The points of one gradient exist together, and their memory grows with the square of this. */
const MAX_VARIABLES = 1000;
/** A small central difference, which stands in for an analytic gradient. */
const STAND_IN = { central: true, scale: "relative", ignoreBounds: false, size: 1e-5 } as const;

/** Adds the finite differences that the responses block asks for, or that its model turns out to need. */
export function withDifferences(
  problem: Omit<Problem, "differences">,
  block: Entry,
  study: StudyContext,
): Problem {
  const { responses, model } = problem;
  const active = activeVariables(problem);
  const differences = readDifferences(block, active);
  const gradients = responses.gradients?.map((source, i) =>
    model.lacksGradient?.(i) ? "numerical" : source,
  );
  if (gradients?.join() === responses.gradients?.join()) return { ...problem, differences };
  const entry = block.find("analytic_gradients") ?? block.get("mixed_gradients");
  study.notice(entry, "a sub-study has no analytic gradients, so finite differences stand in for them");
  const standIn = { ...STAND_IN, sizes: active.map(() => STAND_IN.size) };
  return { ...problem, responses: { ...responses, gradients }, differences: differences ?? standIn };
}

function readDifferences(responses: Entry, active: readonly Variable[]): Differences | undefined {
  const entry = responses.find("numerical_gradients") ?? responses.find("mixed_gradients");
  if (!entry) return undefined;
  if (active.length > MAX_VARIABLES) {
    throw entry.error(
      `there are ${active.length} variables to take differences by; the limit is ${MAX_VARIABLES}`,
    );
  }
  const source = entry.find("dakota");
  const unbounded = active.find(({ lower, upper }) => !Number.isFinite(upper - lower));
  if (source?.has("bounds") && unbounded) {
    throw source
      .get("bounds")
      .error(`steps cannot be scaled by the bounds of "${unbounded.label}", which lacks them`);
  }
  return {
    central: entry.has("central"),
    scale: source?.which("absolute", "bounds") ?? "relative",
    ignoreBounds: source?.has("ignore_bounds") ?? false,
    sizes:
      entry.find("fd_step_size")?.broadcast(active.length, "active variable").numbers ??
      active.map(() => 1e-3),
  };
}

/** Offsets from `x` at which to evaluate: one for a forward difference, two for a central one, none if it is fixed. */
function offsetsFor(
  x: number,
  variable: Variable,
  size: number,
  { central, scale, ignoreBounds }: Differences,
) {
  const unit = {
    relative: Math.max(Math.abs(x), 0.01),
    absolute: 1,
    bounds: variable.upper - variable.lower,
  }[scale];
  const { lower, upper } = ignoreBounds
    ? { lower: -Infinity, upper: Infinity }
    : (variable.distribution ?? variable);
  const fits = (offset: number) => x + offset >= lower && x + offset <= upper;
  // Like Dakota, step away from zero first.
  const step = size * unit * (x < 0 ? -1 : 1);
  // If the point itself is outside the bounds, its steps need not stay inside them.
  if (!fits(0)) return central ? [step, -step] : [step];
  const first = [step, -step].find(fits) ?? (upper - x > x - lower ? upper - x : lower - x);
  if (first === 0) return [];
  if (!central) return [first];
  return [first, [-first, 2 * first].find(fits) ?? first / 2];
}

/** Turns a request for gradients into finite-difference requests, and says how to combine their responses. */
export function planDifferences(
  request: Request,
  variables: readonly Variable[],
  sources: NonNullable<Responses["gradients"]>,
  differences: Differences,
): { requests: Request[]; combine(responses: readonly Response[]): Response } {
  const { point, activeSet, derivativeVariables } = request;
  const estimated = activeSet.map((bits, i) => (bits & GRADIENT) !== 0 && sources[i] === "numerical");
  const centre = { ...request, activeSet: activeSet.map((bits, i) => (estimated[i] ? VALUE : bits)) };
  const probeSet = estimated.map((wanted) => (wanted ? VALUE : 0));
  const requests = [centre];
  const stencils = derivativeVariables.map((index, j) => {
    const x = point[index] as number;
    return offsetsFor(x, variables[index] as Variable, differences.sizes[j] as number, differences).map(
      (offset) => {
        if (x + offset === x) {
          throw new StudyRunError(
            `a step of ${offset} does not change "${variables[index]?.label}" from ${x}; raise "fd_step_size"`,
          );
        }
        const at = requests.length;
        requests.push({ ...request, point: point.with(index, x + offset), activeSet: probeSet });
        // The step that the rounded sum really took.
        return { at, step: x + offset - x };
      },
    );
  });
  const combine = (responses: readonly Response[]): Response => {
    const { values, gradients } = responses[0] as Response;
    const estimate = (i: number) =>
      stencils.map((stencil) => {
        const [a, b] = stencil.map(({ at, step }) => {
          return { step, slope: ((responses[at]?.values[i] as number) - (values[i] as number)) / step };
        });
        // Two secants, weighted so that their errors of first order cancel.
        return a && b ? (a.slope * b.step - b.slope * a.step) / (b.step - a.step) : (a?.slope ?? 0);
      });
    return { values, gradients: estimated.map((wanted, i) => (wanted ? estimate(i) : gradients?.[i])) };
  };
  return { requests, combine };
}
