import { type Evaluation, GRADIENT, type InterfaceSetup, VALUE } from "../interface.ts";
import type { EvaluationParameters } from "../protocol/parameters.ts";

/** Dakota writes 16 digits. */
const DECIMALS = 15;

/** An evaluation as its parameters file states it, without the components, which depend on the driver. */
export function parametersOf(
  evaluation: Evaluation,
  batch: number | undefined,
  { study, variables, responses }: InterfaceSetup,
): EvaluationParameters {
  return {
    variables: variables.map((label, j) => [
      label,
      study.format.scientific(evaluation.point[j] as number, DECIMALS),
    ]),
    functions: responses.map((label, i) => [label, String(evaluation.activeSet[i])]),
    derivatives: evaluation.derivativeVariables.map((j) => [variables[j] as string, String(j + 1)]),
    components: [],
    evaluation: batch ? `${batch}:${evaluation.id}` : String(evaluation.id),
    metadata: [],
  };
}

/** What the results file should hold, in words. */
export function describeExpectedResults(evaluations: readonly Evaluation[]): string {
  if (evaluations.length > 1) return `the results of ${evaluations.length} evaluations`;
  const amount = (bit: number, noun: string): string[] => {
    const count = evaluations[0]?.activeSet.filter((bits) => bits & bit).length;
    return count ? [`${count} ${noun}${count === 1 ? "" : "s"}`] : [];
  };
  return [...amount(VALUE, "value"), ...amount(GRADIENT, "gradient")].join(" and ");
}
