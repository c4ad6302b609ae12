import { plural, printable } from "../../support/text.ts";
import { addressOf } from "../formats/index.ts";
import { hasLimit, UNBOUNDED } from "../numbers/judge.ts";
import type { Rule } from "../settings.ts";
import type { Comparison, Difference, Pattern, ValuePair } from "../types.ts";
import { changedWords } from "./changed-words.ts";
import { describeVariable } from "./describe-variable.ts";
import { cut } from "./excerpt.ts";
import { countOfDiffering, roundedNumber, shortestText } from "./figures.ts";
import { allListed, changesText, differencesToShow, isMeasured, worstMeasuredIn } from "./selection.ts";
import { describeShare } from "./share.ts";

const LONGEST_QUOTE = 60;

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

function placeIn({ field, column, label, path }: ValuePair): string {
  if (path !== undefined) return path;
  if (column !== undefined) return `column ${JSON.stringify(column)}`;
  return label === undefined ? `column ${field}` : `${JSON.stringify(label)} in column ${field}`;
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
  if (value.flipped) facts.unshift("judged with the opposite sign, as is its whole vector");
  if (value.ulps !== undefined) facts.push(`${shortestText(value.ulps)} ulp`);
  const limits = [
    value.strict === "integers" && "integers must be equal",
    value.statistic === "mean" && `it may move by ${roundedNumber(value.tolerance.abs ?? 0, digits)}`,
    !value.strict &&
      !value.statistic &&
      hasLimit(value.tolerance) &&
      `tolerance ${describeRule(value.tolerance)}`,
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

/** What differs in the text of a difference, in a few words: `"converged" became "DIVERGED"`. */
export function describeTextChange({ base, tst, path, note = "the text differs" }: Difference): string {
  if (base === undefined || tst === undefined) return note;
  const short = (text: string) => cut(text, 0, LONGEST_QUOTE);
  if (path !== undefined) return base === tst ? note : `${path}: ${short(base)} became ${short(tst)}`;
  const words = note.startsWith("the text differs") ? changedWords(base, tst) : undefined;
  if (!words) return note;
  const [before, after] = words.map(({ text }) => text && JSON.stringify(short(text)));
  if (before && after) return `${before} became ${after}`;
  return before ? `${before} is gone` : `${after} is new`;
}

export function describePattern(pattern: Pattern, onlyNumbers = true): string {
  // Such a tidy pattern must not pass for the whole story.
  const but = onlyNumbers ? "" : "; but more than numbers differs";
  switch (pattern.kind) {
    case "rounding":
      return `only the last printed digit differs, as from rounding${but}`;
    case "sign":
      return `every differing value has flipped its sign${but}`;
    case "factor":
      return `every differing value is ${shortestText(pattern.factor)} times its baseline${but}`;
    case "offset":
      return `every differing value is off by ${shortestText(pattern.offset)}${but}`;
    case "nan":
      return `NaN from line ${pattern.line} of the result on`;
    case "growth": {
      const until = pattern.agreesUntil === undefined ? "" : `it agrees until ${pattern.agreesUntil}, then `;
      return `${until}the error grows from line ${pattern.line} of the result on`;
    }
  }
}

/** The values that a report names, each after its label: the worst, and the worst that a tolerance could cover. */
export function describeWorst(
  comparison: Comparison,
  placeOf: (value: ValuePair) => string,
): [string, string][] {
  const { same, worst } = comparison;
  if (!worst || (worst.agree && !same)) return [];
  const describe = (value: ValuePair) => {
    const place = placeOf(value);
    const size = value.share < UNBOUNDED ? `${describeShare(value.share)}, at ` : "";
    return `${size}${place && `${place}, `}${describeValue(value, comparison)}`;
  };
  const measured = worstMeasuredIn(comparison);
  const also: [string, string][] = measured && measured !== worst ? [["Also", describe(measured)]] : [];
  return [[same ? "Closest" : "Worst", describe(worst)], ...also];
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
    return `${none} Integers get a tolerance only if it has "integers"; then the smallest${where && `${where},`} is ${alone}${beside}.`;
  return `Smallest tolerance that would pass${where}: ${alone}${beside}.`;
}

/** The outcome in one line. */
export function summarizeComparison(comparison: Comparison): string {
  const { same, identical, counts, values, ignoredLines, largestShare } = comparison;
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
    const pooled = comparison.pooled ? `; ${comparison.pooled} of them only by mean and spread` : "";
    return `same: ${plural(values.compared, "value")} compared${use}${outliers}${pooled}${leftOut}`;
  }

  const lines = Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${plural(count, address)} ${kind}`);
  const norm = comparison.variables?.find(({ l2 }) => l2?.agree === false);
  if (norm?.l2 && values.differing === 0)
    return `${lines.join(", ")}; the L2 error of ${norm.name} is ${roundedNumber(norm.l2.error)}`;
  // Many numbers that differ would hide one word that does.
  const text = values.differing > 0 && address !== "variable" && allListed(comparison).find(changesText);
  const unpaired = comparison.unpairedValues && `, and ${comparison.unpairedValues} more could not be paired`;
  const numbers =
    countOfDiffering(values.differing, values.compared) + (unpaired || "") + sizeOfWorst(comparison);
  return [lines.join(", "), text && describeTextChange(text), values.compared > 0 && numbers]
    .filter(Boolean)
    .join("; ");
}

function sizeOfWorst(comparison: Comparison): string {
  const { worst } = comparison;
  if (!worst || worst.agree) return "";
  const error = `rel error ${roundedNumber(worst.relError)}`;
  if (isMeasured(worst)) return ` (worst: ${describeShare(worst.share)}, ${error})`;
  const measured = worstMeasuredIn(comparison);
  const size = worst.strict === "nonfinite" ? `${worst.base} became ${worst.tst}` : error;
  return ` (worst: ${size}${measured ? `; also ${describeShare(measured.share)}` : ""})`;
}

/** A report for people, as plain lines that are safe to print. */
export function describeComparison(comparison: Comparison): string[] {
  const { same, counts, values, pattern, onlyNumbers, alignmentGaveUp } = comparison;
  const differences = differencesToShow(comparison);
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
  if (!same && (values.differing > 1 || unlisted > 0))
    lines.push(
      ...describeWorst(comparison, (value) => places(value, comparison)).map((fact) => fact.join(": ")),
    );
  if (comparison.readAsText) lines.push(`Compared as text: ${comparison.readAsText}.`);
  const shared = comparison.files?.filter(({ isShared }) => isShared).map(({ name }) => name) ?? [];
  if (shared.length > 0)
    lines.push(
      `Both sides name the very same ${shared.length > 1 ? `${shared.length} files, such as` : "file,"} ${shared[0]}.`,
    );
  if (pattern) lines.push(`Pattern: ${describePattern(pattern, onlyNumbers)}.`);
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
