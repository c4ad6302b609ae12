import { plural, printable } from "../../support/text.ts";
import { addressOf } from "../formats/index.ts";
import { UNBOUNDED } from "../numbers/judge.ts";
import type { Rule } from "../settings.ts";
import type { Comparison, Difference, Pattern, ValuePair } from "../types.ts";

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

/** The shortest text that gives the number back, with an exponent where zeros would have to be counted. */
function shortestText(value: number): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? value.toExponential() : String(value);
}

export function roundedNumber(value: number, digits = 4): string {
  if (value === UNBOUNDED) return "above 1e+308";
  return value === Number.MIN_VALUE ? "below 1e-323" : shortestText(Number(value.toPrecision(digits)));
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
    value.strict === undefined && `tolerance ${describeRule(value.tolerance)}`,
    rule && `rule ${describeRule(rule)}`,
    / and [+-]/.test(value.readAs?.base ?? "") && "numbers=fortran reads only the exponent",
  ];
  return `${pair} (${[facts.join(", "), ...limits].filter(Boolean).join("; ")})`;
}

function places(
  { baseLine, tstLine }: Pick<Difference, "baseLine" | "tstLine">,
  comparison: Comparison,
): string {
  const base = baseLine === undefined ? [] : [`${comparison.baseName}:${baseLine}`];
  const tst = tstLine === undefined ? [] : [`${comparison.tstName}:${tstLine}`];
  return [...base, ...tst].join(" vs ") || `${comparison.baseName} vs ${comparison.tstName}`;
}

function describeDifference(difference: Difference, comparison: Comparison): string[] {
  const { kind, base, tst, path, note, values, moreValues } = difference;
  const what = note ?? (kind === "changed" ? undefined : `${path ?? "line"} ${kind}`);
  const lines = [what ? `${places(difference, comparison)}: ${what}` : places(difference, comparison)];
  if (base !== undefined) lines.push(`  - ${base}`);
  if (tst !== undefined) lines.push(`  + ${tst}`);
  for (const value of values) lines.push(`  ${describeValue(value, comparison)}`);
  if (moreValues) lines.push(`  and ${plural(moreValues, "more value")} on this line`);
  return lines;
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

export function describeRemedy({ wouldPass, wouldPassWithIntegers, rules }: Comparison): string {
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
    const use =
      largestShare > 0 ? `, using at most ${roundedNumber(100 * largestShare, 2)}% of the tolerance` : "";
    const ignored = [
      values.ignored && plural(values.ignored, "value"),
      ignoredLines && plural(ignoredLines, "line"),
    ].filter(Boolean);
    const leftOut = ignored.length > 0 ? `; ${ignored.join(" and ")} ignored` : "";
    return `same: ${plural(values.compared, "value")} compared${use}${leftOut}`;
  }

  const lines = Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${plural(count, address)} ${kind}`);
  const verb = values.differing === 1 ? "differs" : "differ";
  const error = worst && !worst.agree && worst.strict !== "nonfinite";
  const numbers = `${values.differing} of ${plural(values.compared, "value")} ${verb}`;
  const tail = error ? ` (worst: rel error ${roundedNumber(worst.relError)})` : "";
  return values.compared > 0 ? `${lines.join(", ")}; ${numbers}${tail}` : lines.join(", ");
}

/** A report for people, as plain lines that are safe to print. */
export function describeComparison(comparison: Comparison): string[] {
  const { same, differences, counts, values, worst, pattern, alignmentGaveUp } = comparison;
  const hasValues = addressOf(comparison) !== "offset";
  const lines = differences.flatMap((difference) => describeDifference(difference, comparison));
  const unlisted = counts.changed + counts.added + counts.removed - differences.length;
  if (unlisted > 0) lines.push(`... and ${plural(unlisted, "more difference")}`);
  if (hasValues || differences.length === 0) lines.push(summarizeComparison(comparison));
  if (worst && !worst.agree && (values.differing > 1 || unlisted > 0)) {
    lines.push(`Worst: ${places(worst, comparison)}, ${describeValue(worst, comparison)}`);
  }
  if (comparison.readAsText) lines.push(`Compared as text, not by path: ${comparison.readAsText}.`);
  if (pattern) lines.push(`Pattern: ${describePattern(pattern)}.`);
  if (alignmentGaveUp) {
    const place = places(alignmentGaveUp, comparison);
    lines.push(`Alignment gave up at ${place}: no nearby lines agree, so lines are paired in order.`);
  }
  if (!same && hasValues) lines.push(describeRemedy(comparison));
  // Escape is spelt out here, because a colour code that `printable` drops may be the very difference.
  return lines.map((line) => printable(line.replaceAll("\x1b", "\\x1b").replaceAll("\n", "\\n")));
}
