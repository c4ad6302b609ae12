import { formatPlace } from "../../support/errors.ts";
import { groupBy } from "../../support/group-by.ts";
import { plural } from "../../support/text.ts";
import { describeLeftOut } from "../left-out.ts";
import { type Audit, type Finding, HEADINGS } from "./findings.ts";
import { PERTURBATIONS } from "./perturbations.ts";

const MOST_OF_A_KIND = 20;
const MOST_OF_A_SETTING = 5;

/** Rounded down, so that 100% means all. */
export const percent = (share: number): string => `${Math.floor(Number((share * 1000).toFixed(6))) / 10}%`;

export function describeAudit(audit: Audit, all = false): string[] {
  const { by, cases, values, guarded, share, zeros, results, findings } = audit;
  const size = `${Number((by * 100).toPrecision(12))}%`;
  const most = all ? Infinity : MOST_OF_A_KIND;
  const lines = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const found = findings
      .filter((finding) => finding.kind === kind)
      .sort((a, b) => (b.count ?? 0) - (a.count ?? 0));
    // The setting to blame is what a maintainer can change, so its values are listed together.
    const items =
      kind === "unguarded"
        ? [...groupBy(found, ({ blame }) => blame).values()]
            .sort((a, b) => countOf(b) - countOf(a))
            .map((findings) => describeUnguarded(findings, size, all ? Infinity : MOST_OF_A_SETTING))
        : found.map((finding) => [`  ${headOf(finding)}${finding.message}`]);
    return items.length === 0 ? [] : [heading, ...firstOf(items, most, "  "), ""];
  });
  const where = `in ${plural(cases, "case")}`;
  lines.push(
    share === null
      ? `There are no values to change ${where}.`
      : `${percent(share)} guarded: ${guarded} of ${plural(values, "value")} ${where} would fail a change by ${size}, in sign and to zero.`,
  );
  lines.push(...describeFiltering(audit));
  if (zeros > 0) lines.push(`Not counted: ${plural(zeros, "zero")}, which these changes do not alter.`);
  if (results === 0)
    lines.push('No stored results show the noise; "basecheck calibrate" or --from gives some.');
  return lines;
}

function describeFiltering(audit: Audit): string[] {
  const { values, guarded, filteredValues, unseenOutputs } = audit;
  const leftOut = describeLeftOut([{ filtered: audit }]);
  const compared = values - filteredValues;
  return [
    leftOut && `Taken out before the comparison: ${leftOut}.`,
    filteredValues > 0 &&
      compared > 0 &&
      `Of the ${plural(compared, "value")} that the filters leave, ${percent(guarded / compared)} is guarded.`,
    unseenOutputs > 0 &&
      `Not counted: what filters take out of ${plural(unseenOutputs, "output")}; "basecheck run" stores the raw text.`,
  ].flatMap((line) => line || []);
}

const countOf = (findings: Finding[]): number => findings.reduce((sum, { count = 0 }) => sum + count, 0);
const headOf = (finding: Finding): string =>
  `${formatPlace(finding)}: ${finding.case ? `${finding.case}: ` : ""}`;

function firstOf(items: string[][], most: number, indent: string): string[] {
  const rest = items.length > most ? [`${indent}... and ${items.length - most} more; --all lists them`] : [];
  return [...items.slice(0, most).flat(), ...rest];
}

function describeUnguarded(findings: Finding[], size: string, most: number): string[] {
  const count = countOf(findings);
  const words = { size: `by ${size}`, sign: "in sign", zero: "to zero" };
  const changes = PERTURBATIONS.flatMap((change) => {
    const missed = findings.reduce((sum, finding) => sum + (finding.missed?.[change] ?? 0), 0);
    return missed === 0 ? [] : words[change] + (missed === count ? "" : ` (${missed})`);
  });
  const places = findings.map(({ examples: [first] = [], count = 1, ...finding }) => [
    `    ${headOf(finding)}${first?.place} is ${first?.value}${count > 1 ? `, the first of ${count}` : ""}`,
  ]);
  const head = `  ${plural(count, "value")} could change ${changes.join(", ")} under ${findings[0]?.blame}`;
  return [head, ...firstOf(places, most, "    ")];
}
