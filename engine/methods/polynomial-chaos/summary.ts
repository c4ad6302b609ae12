import { multiIndices } from "../../numerics/quadrature/tensor-grid.ts";
import type { Format } from "../../output/format.ts";
import { activeVariables } from "../../problem/problem.ts";
import type { Variable } from "../../problem/variables.ts";
import { type MethodSetup, VERBOSITY } from "../method.ts";
import { describeLevels, labelledRow, momentColumns, SEPARATOR_LINE } from "../uncertainty/tables.ts";
import type { ChaosSettings } from "./expand.ts";
import type { ChaosStatistics, PolynomialChaosResult, Refinement } from "./result.ts";

/** Beyond this, the coefficients belong in a file and not on a screen. */
const MAX_PRINTED = 100_000;

export function describeChaos(
  result: PolynomialChaosResult,
  settings: ChaosSettings,
  setup: MethodSetup,
): string {
  const { statistics, emulator, refinement } = result;
  const { requests, sobol } = settings;
  const { format } = setup.study;
  const variables = activeVariables(setup.problem);
  const detailed = setup.verbosity >= VERBOSITY.normal;
  const each = (title: string, describe: (response: ChaosStatistics) => string): string =>
    `\n${title}:\n${statistics.map(describe).join("")}`;
  const levels = describeLevels(statistics, requests.complementary, format);
  const source = emulator
    ? `${emulator.count} samples performed on polynomial expansion`
    : "projection of analytic moments";
  return [
    refinement ? describeRefinement(refinement, format) : "",
    detailed ? SEPARATOR_LINE + describeCoefficients(result, variables, settings.normalized, format) : "",
    `${SEPARATOR_LINE}Statistics derived analytically from polynomial expansion:\n`,
    describeMoments(statistics, requests.moments === "central", format),
    describeCovariance(result, format),
    detailed
      ? each(
          "Local sensitivities for each response function evaluated at uncertain variable means",
          ({ label, sensitivities }) => `${label}:\n [ ${wrapped(sensitivities, format)} ]\n`,
        )
      : "",
    sobol
      ? each("Global sensitivity indices for each response function", (response) =>
          describeSobol(response, variables, sobol, format),
        )
      : "",
    levels && `${SEPARATOR_LINE}Statistics based on ${source}:\n${levels}`,
    SEPARATOR_LINE,
  ].join("");
}

function describeRefinement({ metrics, converged, obstacle }: Refinement, format: Format): string {
  const lines = metrics.map(
    (metric, i) =>
      `<<<<< Refinement iteration ${i + 1} completed: convergence metric = ${format.scientific(metric)}\n`,
  );
  const reason =
    obstacle ??
    (Number.isNaN(metrics.at(-1))
      ? "the statistics are not finite"
      : '"max_refinement_iterations" was reached');
  return (
    lines.join("") + (converged ? "" : `Warning: refinement stopped short of its tolerance: ${reason}.\n`)
  );
}

function describeCoefficients(
  { dimensions, statistics }: PolynomialChaosResult,
  variables: Variable[],
  normalized: boolean,
  format: Format,
): string {
  const count = statistics.reduce((sum, { coefficients }) => sum + coefficients.length, 0);
  if (count > MAX_PRINTED) return `The ${count} coefficients are not listed here; "--json" gives them.\n`;
  const line = (first: string, cells: string[]): string =>
    `  ${first.padStart(format.width)}${cells.map((cell) => ` ${cell.padStart(4)}`).join("")}\n`;
  // Columns are numbered within their kind: d1 for design, u1 for uncertain, s1 for state.
  const kinds = variables.map(({ type }) => type.role[0] as string);
  const headings = kinds.map((kind, index) => `${kind}${index - kinds.indexOf(kind) + 1}`);
  const head =
    line("coefficient", headings) +
    line(
      "-----------",
      headings.map(() => "----"),
    );
  const tables = statistics.map((response) => {
    const coefficients = normalized ? response.normalizedCoefficients : response.coefficients;
    const rows = Array.from(multiIndices(dimensions.map(({ degree }) => degree + 1)), (degrees, term) => {
      const polynomials = dimensions.map(({ polynomial }, dimension) => `${polynomial}${degrees[dimension]}`);
      return line(format.scientific(coefficients[term] as number), polynomials);
    });
    const title = normalized ? "Normalized coefficients" : "Coefficients";
    return `${title} of Polynomial Chaos Expansion for ${response.label}:\n${head}${rows.join("")}`;
  });
  return tables.join("");
}

/** Where a variance is not positive, standard moments do not exist, and central ones stand in under their own headings. */
function describeMoments(statistics: ChaosStatistics[], central: boolean, format: Format): string {
  const degenerate = ({ variance, integration }: ChaosStatistics) =>
    variance <= 0 || (integration?.variance ?? 1) <= 0;
  let previous: boolean | undefined;
  const rows = statistics.map((response) => {
    const { label, mean, deviation, variance, integration } = response;
    const isCentral = central || degenerate(response);
    const { headings, of } = momentColumns(isCentral);
    const head = isCentral || previous !== false ? labelledRow("", headings, format) : "";
    previous = isCentral;
    const expansion = [mean, isCentral ? variance : deviation];
    if (!integration) return head + labelledRow(label, expansion, format);
    return `${head}${label}\n${labelledRow("expansion:  ", expansion, format)}${labelledRow("integration:", of(integration), format)}`;
  });
  const note =
    !central && statistics.some(degenerate)
      ? "\nNote: central moments are shown where a variance is not positive.\n"
      : "";
  return `\nMoment statistics for each response function:\n${rows.join("")}${note}`;
}

function describeCovariance({ statistics, covariance }: PolynomialChaosResult, format: Format): string {
  if (covariance) {
    const rows = covariance.map((row) => wrapped(row, format));
    return `\nCovariance matrix for response functions:\n[[ ${rows.join("\n   ")} ]]\n`;
  }
  const variances = statistics.map(({ variance }) => variance);
  return `\nVariance vector for response functions:\n [ ${wrapped(variances, format)} ]\n`;
}

function describeSobol(
  { label, sobol }: ChaosStatistics,
  variables: Variable[],
  { maxSetSize, dropTolerance }: NonNullable<ChaosSettings["sobol"]>,
  format: Format,
): string {
  if (!sobol) return `${label} Sobol' indices not available due to negligible variance\n`;
  const indent = " ".repeat(21);
  const heading = (...names: string[]): string =>
    `${indent}${names.map((name) => name.padStart(format.width)).join(" ")}\n`;
  const line = (shares: number[], set: number[]): string => {
    if (!shares.some((share) => share > dropTolerance)) return "";
    const cells = shares.map((share) => format.column(share));
    const labels = set.map((index) => variables[index]?.label);
    return `${indent}${[...cells, ...labels].join(" ")}\n`;
  };
  return [
    `${label} Sobol' indices:\n${heading("Main", "Total")}`,
    ...sobol.main.map((main, index) => line([main, sobol.total[index] as number], [index])),
    maxSetSize > 1 ? heading("Interaction") : "",
    ...sobol.interactions.map(({ variables: set, share }) => line([share], set)),
  ].join("");
}

/** Four numbers to a line. */
function wrapped(values: readonly number[], format: Format): string {
  return values
    .map((value, i) => (i === 0 ? "" : i % 4 === 0 ? "\n   " : " ") + format.column(value))
    .join("");
}
