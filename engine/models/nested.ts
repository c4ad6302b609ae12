import type { StudyContext } from "../context.ts";
import type { Entry } from "../input/entry.ts";
import type { Request, Response } from "../interfaces/interface.ts";
import type { PreparedMethod } from "../methods/method.ts";
import { mapInOrder, runSubStudy } from "../methods/sub-study.ts";
import type { Responses } from "../problem/responses.ts";
import type { Scope } from "../problem/scope.ts";
import type { Model } from "./model.ts";
import { type ResponseSource, readResponseMapping } from "./response-mapping.ts";
import type { VariableMapping } from "./variable-mapping.ts";

export interface NestedParts {
  readonly id: string | undefined;
  /** `sub_method_pointer`. */
  readonly entry: Entry;
  readonly responses: Responses;
  readonly sub: PreparedMethod;
  readonly mapping: VariableMapping;
  readonly optional: { model: Model; responses: Responses } | undefined;
}

/** A model that runs a whole sub-study for each point. */
export function nestedModel(
  { id, entry, responses, sub, mapping, optional }: NestedParts,
  study: StudyContext,
): Model {
  const { finalResults } = sub.method;
  if (!finalResults)
    throw entry.error(
      `"${sub.entry.spelling}" gives no statistics and no best point here, so there is nothing to map`,
    );
  const sources = readResponseMapping(entry, responses, finalResults.labels, optional?.responses);
  for (const label of mapping.overridden(sub.problem)) {
    study.notice(
      entry,
      `the sub-method varies "${label}" whatever its value; "secondary_variable_mapping" can set its mean`,
    );
  }
  const servers = entry.find("iterator_servers")?.number ?? 1;
  const toOptional = (request: Request): Request => ({
    ...request,
    activeSet: request.activeSet.filter((_, i) => sources[i]?.optional !== undefined),
  });

  const answer = async (request: Request, scope: Scope): Promise<Response> => {
    // The optional interface goes first, because it may prepare files for the sub-study.
    if (optional) scope.progress.expect(1);
    const [optionalResponse] = (await optional?.model.respond([toOptional(request)], scope)) ?? [];
    let results: readonly number[] = [];
    if (sources.some(({ coefficients }, i) => coefficients && request.activeSet[i])) {
      const problem = { ...sub.problem, variables: mapping.apply(sub.problem.variables, request.point) };
      results = finalResults.of(
        await runSubStudy(sub, { problem, scope, signal: study.signal }, study.format),
      );
    }
    scope.progress.advance();
    return {
      values: sources.map((source) => combine(source, results, optionalResponse)),
      gradients: sources.map((source) => optionalResponse?.gradients?.[source.optional ?? -1]),
    };
  };
  return {
    id,
    interfaceId: optional?.model.interfaceId,
    lacksGradient: (i) =>
      sources[i]?.coefficients !== undefined ||
      optional?.responses.gradients?.[sources[i]?.optional ?? -1] !== "analytic",
    // One by one, each row of tabular data is written as soon as it is known.
    chunkSize: servers === 1 ? 1 : Infinity,
    respond: (requests, scope) => mapInOrder(requests, servers, { ...scope, record: undefined }, answer),
  };
}

function combine(
  { coefficients = [], optional }: ResponseSource,
  results: readonly number[],
  optionalResponse: Response | undefined,
): number {
  // A result that is not used must not spread its NaN or infinity.
  const mapped = coefficients.reduce(
    (sum, factor, k) => (factor === 0 ? sum : sum + factor * (results[k] as number)),
    0,
  );
  return mapped + (optionalResponse?.values[optional ?? -1] ?? 0);
}
