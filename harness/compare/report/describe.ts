import { plural, printable } from "../../support/text.ts";
import { addressOf } from "../formats/index.ts";
import { hasLimit, UNBOUNDED } from "../numbers/judge.ts";
import type { Rule } from "../settings.ts";
import type { Comparison, Difference, Pattern, ValuePair } from "../types.ts";
import { describeVariable } from "./describe-variable.ts";
import { countOfDiffering, roundedNumber, shortestText } from "./figures.ts";
import { describeShare } from "./share.ts";

/** A rule or a tolerance, as a scenario's header would give it: `lines="^residual" abs=1e-8`. */
export function describeRule(rule: Rule): string {
  const word = (value: string | number): string => {
    if (typeof value === "number") return shortestText(value);
    if (/^[A-Za-z_][\w.-]*$/.test(value)) return value;
    return value.includes('"') ? `'${value}'` : `"${value}"`;
  };
  return Object.entries(rule)
    .flatMap(([key, value]) => {
      if (value === undefined || value === false) return [];
      return value === true ? key : `${key}=${[value].flat().map(word).join(",")}`;
    })
    .join(" ");
}

function placeIn({ field, column, path }: ValuePair): string {
  return path ?? (column === undefined ? `column ${field}` : `column ${JSON.stringify(column)}`);
}

export function describeValue(value: ValuePair, { rules }: Comparison): string {
  const pair = `${placeIn(value)}: ${value.base} became ${value.tst}`;
  if (value.strict === "nonfinite") return `${pair} (no tolerance covers NaN or an infinity)`;
  // A pair just past its limit needs more digits to look so.
  const digits = Math.abs(value.share - 1) < 1e-3 ? 15 : 4;
  const rule = value.rule === undefined ? undefined : rules[value.rule];
  const facts = [
    `abs error ${roundedNumber(value.absError, digits)}`,
    `rel error ${roundedNumber(value.relError, digits)}`,
  ];
  if (value.readAs) facts.unshift(`may also be read as ${value.readAs.base} against ${value.readAs.tst}`);
  if (value.ulps !== undefined) facts.push(`${shortestText(value.ulps)} ulp`);
  const limits = [
    value.strict === "integers" && "integers must be equal",
    value.strict === undefined && hasLimit(value.tolerance) && `tolerance ${describeRule(value.tolerance)}`,
    rule && `rule ${describeRule(rule)}`,
    / and [+-]/.test(value.readAs?.base ?? "") && "numbers=fortran reads only the exponent",
  ];
  return `${pair} (${[facts.join(", "), ...limits].filter(Boolean).join("; ")})`;
}

/** Such as `heat.base:12`. An array file has no lines, which a pair shows as line 0. */
export const atLine = (file: string, line?: number): string => (line ? `${file}:${line}` : file);

function places(
  { baseLine, tstLine }: Pick<Difference, "baseLine" | "tstLine">,
  comparison: Comparison,
): string {
  const base = baseLine === undefined ? [] : [atLine(comparison.baseName, baseLine)];
  const tst = tstLine === undefined ? [] : [atLine(comparison.tstName, tstLine)];
  return [...base, ...tst].join(" vs ") || `${comparison.baseName} vs ${comparison.tstName}`;
}

function describeDifference(difference: Difference, comparison: Comparison): string[] {
  const { kind, base, tst, path, note, values, moreValues } = difference;
  const what = note ?? (kind === "changed" ? undefined : `${path ?? "line"} ${kind}`);
  const lines = [what ? `${places(difference, comparison)}: ${what}` : places(difference, comparison)];
  if (base !== undefined) lines.push(`  - ${base}`);
  if (tst !== undefined) lines.push(`  + ${tst}`);
  for (const value of values) lines.push(`  ${describeValue(value, comparison)}`);
  if (moreValues) lines.push(`  ${describeMoreValues(moreValues, difference)}`);
  return lines;
}

export function describeMoreValues(count: number, { variable }: Pick<Difference, "variable">): string {
  return `and ${plural(count, "more value")} ${variable === undefined ? "on this line" : "in this variable"}`;
}

export function describePattern(pattern: Pattern): string {
  switch (pattern.kind) {
    case "rounding":
      return "only the last printed digit differs, as from rounding";
    case "sign":
      return "every differing value has flipped its sign";
    case "factor":
      return `every differing value is ${shortestText(pattern.factor)} times its baseline`;
    case "offset":
      return `every differing value is off by ${shortestText(pattern.offset)}`;
    case "nan":
      return `NaN from line ${pattern.line} of the result on`;
    case "growth":
      return `the error grows from line ${pattern.line} of the result on`;
  }
}

export function describeRemedy({ wouldPass, wouldPassWithIntegers, rules, variables }: Comparison): string {
  const norms = variables?.flatMap(({ l2 }) => (l2?.agree === false ? l2.error : [])) ?? [];
  if (norms.length > 0) return `Largest L2 error above its limit: ${roundedNumber(Math.max(...norms))}.`;
  const limits = wouldPass ?? wouldPassWithIntegers;
  const none = "No rel or abs would make this pass.";
  if (!limits) return none;
  const { rel, abs, raisedRel } = limits;
  const alone = `rel=${shortestText(rel)}${abs === UNBOUNDED ? "" : ` or abs=${shortestText(abs)}`}`;
  const beside = raisedRel < rel ? `; beside the other limits in force, rel=${shortestText(raisedRel)}` : "";
  const where = Object.keys(rules).length > 0 ? ", in the rules too" : "";
  if (!wouldPass)
    return `${none} Integers get a tolerance only if it has "integers"; then the smallest${where} is ${alone}${beside}.`;
  return `Smallest tolerance that would pass${where}: ${alone}${beside}.`;
}

/** The outcome in one line. */
export function summarizeComparison(comparison: Comparison): string {
  const { same, identical, counts, values, ignoredLines, largestShare, worst } = comparison;
  if (comparison.nothingCompared) return "ignored";
  if (identical) return "identical";
  const address = addressOf(comparison);
  if (address === "offset") return comparison.differences[0]?.note ?? "the bytes differ";
  if (same) {
    const use = largestShare > 0 ? `, using at most ${describeShare(largestShare)}` : "";
    const ignored = [
      values.ignored && plural(values.ignored, "value"),
      ignoredLines && plural(ignoredLines, "line"),
    ].filter(Boolean);
    const leftOut = ignored.length > 0 ? `; ${ignored.join(" and ")} ignored` : "";
    const outliers = comparison.outliers ? `; ${plural(comparison.outliers, "outlier")} allowed` : "";
    return `same: ${plural(values.compared, "value")} compared${use}${outliers}${leftOut}`;
  }

  const lines = Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${plural(count, address)} ${kind}`);
  const norm = comparison.variables?.find(({ l2 }) => l2?.agree === false);
  if (norm?.l2 && values.differing === 0)
    return `${lines.join(", ")}; the L2 error of ${norm.name} is ${roundedNumber(norm.l2.error)}`;
  const error = worst && !worst.agree && worst.strict !== "nonfinite";
  const numbers = countOfDiffering(values.differing, values.compared);
  const tail = error ? ` (worst: rel error ${roundedNumber(worst.relError)})` : "";
  return values.compared > 0 ? `${lines.join(", ")}; ${numbers}${tail}` : lines.join(", ");
}

/** A report for people, as plain lines that are safe to print. */
export function describeComparison(comparison: Comparison): string[] {
  const { same, differences, counts, values, worst, pattern, alignmentGaveUp } = comparison;
  const hasValues = addressOf(comparison) !== "offset";
  const lines = differences.flatMap((difference) => describeDifference(difference, comparison));
  // A variable keeps its one line past the end of the list, and has one if it passes only by a rule for the whole.
  const listed = new Set(differences.map(({ variable }) => variable));
  const brief = (comparison.variables ?? []).filter(
    ({ name, same, l2 }) => !listed.has(name) && (!same || l2),
  );
  lines.push(...brief.map(describeVariable));
  const shown = differences.length + brief.filter((variable) => !variable.same).length;
  const unlisted = counts.changed + counts.added + counts.removed - shown;
  if (unlisted > 0) lines.push(`... and ${plural(unlisted, "more difference")}`);
  if (hasValues || differences.length === 0) lines.push(summarizeComparison(comparison));
  if (worst && !worst.agree && (values.differing > 1 || unlisted > 0)) {
    lines.push(`Worst: ${places(worst, comparison)}, ${describeValue(worst, comparison)}`);
  }
  if (comparison.readAsText) lines.push(`Compared as text: ${comparison.readAsText}.`);
  const shared = comparison.files?.filter(({ isShared }) => isShared).map(({ name }) => name) ?? [];
  if (shared.length > 0)
    lines.push(
      `Both sides name the very same ${shared.length > 1 ? `${shared.length} files, such as` : "file,"} ${shared[0]}.`,
    );
  if (pattern) lines.push(`Pattern: ${describePattern(pattern)}.`);
  if (alignmentGaveUp) {
    const place = places(alignmentGaveUp, comparison);
    lines.push(`Alignment gave up at ${place}: no nearby lines agree, so lines are paired in order.`);
  }
  if (!same && hasValues) lines.push(describeRemedy(comparison));
  // Escape is spelt out here, because a colour code that `printable` drops may be the very difference.
  const own = lines.map((line) => printable(line.replaceAll("\x1b", "\\x1b").replaceAll("\n", "\\n")));
  // Of the files that an index names, the first that differs is shown in full. Later steps mostly follow from it.
  const first = comparison.files?.find((file) => file.comparison?.same === false)?.comparison;
  return first ? [...describeComparison(first), "", ...own] : own;
}
