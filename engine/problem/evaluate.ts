import { setImmediate } from "node:timers/promises";
import type { Entry } from "../input/entry.ts";
import { GRADIENT, type Request, type Response, VALUE } from "../interfaces/interface.ts";
import { planDifferences } from "./differences.ts";
import { fullPoint, type Problem } from "./problem.ts";
import type { Scope } from "./scope.ts";

/** The most points that a method may ask for, and the most numbers that they and their responses may hold. */
const MAX_POINTS = 10_000_000;
const MAX_NUMBERS = 100_000_000;

/** Refuses a study that is too large, before anything is allocated. `what` is such as "the grid". */
export function checkSize(
  entry: Entry,
  what: string,
  count: number,
  problem: Problem,
  { gradients = false } = {},
): void {
  const [inputs, outputs] = [problem.activeIndexes.length, problem.responses.labels.length];
  const width = inputs + outputs + (gradients ? inputs * outputs : 0);
  const limit = Math.min(MAX_POINTS, Math.floor(MAX_NUMBERS / width));
  if (count <= limit) return;
  const [size, most] = [count, limit].map((value) =>
    value < 1e15 ? value.toLocaleString("en-US") : value.toPrecision(3),
  );
  throw entry.error(`${what} has ${size} points; the limit is ${most}`);
}

/** The responses at a batch of points, row by row. */
export interface ResponseArrays {
  /** Response `i` at point `p` is at `p * responses + i`. */
  readonly values: Float64Array;
  /** Its derivative by active variable `j` is at `(p * responses + i) * active + j`. Empty unless asked for. */
  readonly gradients: Float64Array;
}

/** Direct functions never yield to the event loop, so `evaluate` does so this often, to notice an interrupt. */
const YIELD_INTERVAL_MS = 50;
let lastYield = 0;

/**
 * Evaluates a batch of points, which may run at once. `points` holds the active variables row by row.
 * Only a chunk of them exists as objects at any time.
 */
export async function evaluate(
  { problem, scope, signal }: { problem: Problem; scope: Scope; signal: AbortSignal },
  points: ArrayLike<number>,
  { gradients: wantsGradients = false } = {},
): Promise<ResponseArrays> {
  const { activeIndexes: derivativeVariables, responses, model } = problem;
  const [width, outputs] = [derivativeVariables.length, responses.labels.length];
  const count = points.length / width;
  const activeSet = responses.labels.map(() => (wantsGradients ? VALUE | GRADIENT : VALUE));
  const values = new Float64Array(count * outputs);
  const gradients = new Float64Array(wantsGradients ? values.length * width : 0);
  scope.progress.expect(count);
  // Finite differences turn each point into many.
  const chunk = Math.ceil(model.chunkSize / (wantsGradients && problem.differences ? width + 1 : 1));
  for (let start = 0; start < count; start += chunk) {
    if (performance.now() - lastYield > YIELD_INTERVAL_MS) {
      await setImmediate();
      lastYield = performance.now();
    }
    signal.throwIfAborted();
    const requests: Request[] = [];
    for (let p = start; p < Math.min(count, start + chunk); p++) {
      requests.push({ point: fullPoint(problem, points, p * width), activeSet, derivativeVariables });
    }
    const answers = await (wantsGradients
      ? differentiate(problem, requests, scope)
      : model.respond(requests, scope));
    answers.forEach((answer, k) => {
      const row = (start + k) * outputs;
      for (let i = 0; i < outputs; i++) values[row + i] = answer.values[i] as number;
      if (wantsGradients)
        answer.gradients?.forEach((slopes = [], i) => gradients.set(slopes, (row + i) * width));
    });
    scope.record?.(
      answers.map(({ values, gradients }, k) => {
        return {
          point: (requests[k] as Request).point,
          values,
          gradients: wantsGradients ? gradients : undefined,
        };
      }),
    );
  }
  return { values, gradients };
}

/** Answers requests for gradients, with all their finite differences in one batch. */
async function differentiate(problem: Problem, requests: Request[], scope: Scope): Promise<Response[]> {
  const { variables, responses, differences, model } = problem;
  const sources = responses.gradients;
  if (!differences || !sources) return model.respond(requests, scope);
  const plans = requests.map((request) => planDifferences(request, variables, sources, differences));
  const probes = plans.flatMap((plan) => plan.requests);
  scope.progress.expect(probes.length - requests.length);
  const answers = await model.respond(probes, scope);
  let end = 0;
  return plans.map((plan) => {
    const start = end;
    end += plan.requests.length;
    return plan.combine(answers.slice(start, end));
  });
}

/** How to get the gradients at a point whose values are known, and how many evaluations that takes. */
export function gradientsAt(problem: Problem, point: readonly number[], values: readonly number[]) {
  const { variables, activeIndexes: derivativeVariables, responses, differences, model } = problem;
  const request = { point, derivativeVariables, activeSet: values.map(() => GRADIENT) };
  const sources = responses.gradients ?? [];
  const plan = differences && planDifferences(request, variables, sources, differences);
  const needsCentre = sources.includes("analytic");
  const requests = (plan?.requests ?? [request]).slice(needsCentre ? 0 : 1);
  return {
    cost: requests.length,
    async run(scope: Scope): Promise<(readonly number[])[]> {
      scope.progress.expect(requests.length);
      const answers = await model.respond(requests, scope);
      const centre = { ...(needsCentre ? answers.shift() : undefined), values };
      const { gradients = [] } = plan?.combine([centre, ...answers]) ?? centre;
      return gradients.map((row = []) => row);
    },
  };
}
