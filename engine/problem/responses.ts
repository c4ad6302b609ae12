import type { Entry } from "../input/entry.ts";
import type { Range } from "../numerics/optimization/program.ts";
import { readLabels, refuseDuplicateLabels } from "./labels.ts";
import { readRanges } from "./linear-constraints.ts";

export interface Responses {
  /** What the primary responses are. */
  readonly kind: "objective_functions" | "calibration_terms" | "response_functions";
  /** The primary responses, then the inequality constraints, then the equalities. */
  readonly labels: readonly string[];
  readonly primaryCount: number;
  /** One for each response after the primary ones. */
  readonly constraints: readonly Range[];
  readonly inequalityCount: number;
  /** Unset where the input gives none. */
  readonly weights: readonly number[] | undefined;
  /** For each primary response, 1 to minimise it or -1 to maximise it. */
  readonly signs: readonly number[];
  /** Where each response's gradient comes from. Unset: there are none. */
  readonly gradients: readonly ("analytic" | "numerical")[] | undefined;
}

const PREFIXES = {
  objective_functions: "obj_fn",
  calibration_terms: "least_sq_term",
  response_functions: "response_fn",
};

export function readResponses(block: Entry): Responses {
  const kind = block.which("objective_functions", "calibration_terms") ?? "response_functions";
  const primary = block.get(kind);
  const primaryCount = primary.number;
  const [inequalities = [], equalities = []] = ["inequality", "equality"].map((type) => {
    const entry = primary.find(`nonlinear_${type}_constraints`);
    return entry ? readRanges(entry, entry.number) : [];
  });
  const numbered = (prefix: string, length: number) => Array.from({ length }, (_, i) => `${prefix}_${i + 1}`);
  const defaults = [
    ...(kind === "objective_functions" && primaryCount === 1
      ? ["obj_fn"]
      : numbered(PREFIXES[kind], primaryCount)),
    ...numbered("nln_ineq_con", inequalities.length),
    ...numbered("nln_eq_con", equalities.length),
  ];

  const labels = readLabels(block.find("descriptors"), defaults, "response");
  refuseDuplicateLabels(block, labels);
  return {
    kind,
    labels,
    primaryCount,
    constraints: [...inequalities, ...equalities],
    inequalityCount: inequalities.length,
    weights: primary
      .find("weights")
      ?.requireCount(primaryCount, kind === "calibration_terms" ? "term" : "objective").numbers,
    signs: readSigns(primary.find("sense"), primaryCount),
    gradients: readGradientSources(block, labels.length),
  };
}

function readSigns(sense: Entry | undefined, count: number): number[] {
  if (!sense) return Array<number>(count).fill(1);
  return sense.broadcast(count, "objective").strings.map((text, i) => {
    if (/^m(in|ax)/i.test(text)) return /^min/i.test(text) ? 1 : -1;
    throw sense.error(`a sense is 'min' or 'max', not '${text}'`, i);
  });
}

function readGradientSources(block: Entry, count: number): Responses["gradients"] {
  if (block.has("analytic_gradients")) return Array<"analytic">(count).fill("analytic");
  if (block.has("numerical_gradients")) return Array<"numerical">(count).fill("numerical");
  const mixed = block.find("mixed_gradients");
  if (!mixed) return undefined;
  const [analytic, numerical] = [
    mixed.get("id_analytic_gradients").numbers,
    mixed.get("id_numerical_gradients").numbers,
  ];
  const ids = [...analytic, ...numerical];
  if (ids.length !== count || new Set(ids).size !== count || Math.max(...ids) !== count) {
    throw mixed.error(
      `the two lists of "mixed_gradients" must name each of the responses 1 to ${count} once`,
    );
  }
  return Array.from({ length: count }, (_, i) => (analytic.includes(i + 1) ? "analytic" : "numerical"));
}
