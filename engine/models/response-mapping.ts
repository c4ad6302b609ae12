import type { Entry } from "../input/entry.ts";
import { unit } from "../numerics/optimization/dense.ts";
import type { Responses } from "../problem/responses.ts";

/** One response of a nested model is the sum of these two parts. Either may be absent. */
export interface ResponseSource {
  /** Multiplies the sub-method's results. */
  readonly coefficients: readonly number[] | undefined;
  /** Which response of the optional interface. */
  readonly optional: number | undefined;
}

/**
 * Primary responses add the optional interface's to the mapped ones. Constraints stand side by side: among the
 * inequalities, and again among the equalities, the optional interface's come first. `entry` is `sub_method_pointer`.
 */
export function readResponseMapping(
  entry: Entry,
  outer: Responses,
  results: readonly string[],
  optional: Responses | undefined,
): ResponseSource[] {
  const itemName = `result of the sub-method (${results.join(", ")})`;
  const identity = entry.find("identity_response_mapping");
  const [primary, secondary] = ["primary", "secondary"].map((name) => entry.find(`${name}_response_mapping`));
  if (identity) {
    if (primary ?? secondary ?? optional)
      throw identity.error(`"${identity.name}" allows no other response mapping and no optional interface`);
    if (results.length === outer.labels.length)
      return results.map((_, i) => ({ coefficients: unit(results.length, i), optional: undefined }));
    throw identity.error(
      `the model needs ${results.length} responses, one for each ${itemName}, but has ${outer.labels.length}`,
    );
  }
  if (!primary && !secondary)
    throw entry.error(`a nested model needs "primary_response_mapping", with a number for each ${itemName}`);
  const primaryRows = primary?.rows(results.length, itemName) ?? [];
  const secondaryRows = secondary?.rows(results.length, itemName) ?? [];
  const given = countsOf(optional);
  const wanted = countsOf(outer);

  const primaryCount = Math.max(primaryRows.length, given.primary);
  if (primaryCount !== wanted.primary) {
    throw (primary ?? entry).error(
      `the mappings give ${primaryCount} primary responses, but the model has ${wanted.primary}`,
    );
  }
  const inequalities = wanted.inequalities - given.inequalities;
  const equalities = wanted.equalities - given.equalities;
  if (inequalities < 0 || equalities < 0)
    throw entry.error("the optional interface has constraints that the model lacks");
  if (secondaryRows.length !== inequalities + equalities) {
    const fault = `"secondary_response_mapping" needs ${inequalities + equalities} rows, one for each constraint that it gives`;
    throw (secondary ?? entry).error(`${fault}, but has ${secondaryRows.length}`);
  }
  const passed = (length: number, first: number) =>
    Array.from({ length }, (_, i) => ({ coefficients: undefined, optional: first + i }));
  const mapped = (rows: number[][]) => rows.map((coefficients) => ({ coefficients, optional: undefined }));
  return [
    ...outer.signs.map((_, i) => ({
      coefficients: primaryRows[i],
      optional: i < given.primary ? i : undefined,
    })),
    ...passed(given.inequalities, given.primary),
    ...mapped(secondaryRows.slice(0, inequalities)),
    ...passed(given.equalities, given.primary + given.inequalities),
    ...mapped(secondaryRows.slice(inequalities)),
  ];
}

function countsOf(responses: Responses | undefined) {
  const { primaryCount = 0, inequalityCount = 0, constraints = [] } = responses ?? {};
  return {
    primary: primaryCount,
    inequalities: inequalityCount,
    equalities: constraints.length - inequalityCount,
  };
}
