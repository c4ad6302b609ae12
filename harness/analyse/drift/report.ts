import { atLine } from "../../compare/index.ts";
import { plural } from "../../support/text.ts";
import { rough } from "../evidence/describe.ts";
import type { Drift, DriftReport } from "./drift.ts";
import { hasMoved, type Movement } from "./movement.ts";

const MOST_BASELINES = 20;
const MOST_STEPS = 8;

/** Where text changed, the values cannot all be followed, so the limit is not known to hold. */
export const isBeyond = ({ total }: Drift, max: number): boolean => total.rel > max || total.text;

export function describeDrift(report: DriftReport, all = false): string[] {
  const { moved, warnings } = report;
  const shown = all ? moved : moved.slice(0, MOST_BASELINES);
  const lines = shown.flatMap((drift) => [...describeBaseline(drift, all), ""]);
  if (shown.length < moved.length)
    lines.push(`... and ${moved.length - shown.length} more; --all lists them`, "");
  lines.push(describeTotals(report));
  return [...lines, ...warnings.flatMap((warning) => `warning: ${warning}`.split("\n"))];
}

export function describeTotals({ revision, baselines, moved, removed }: DriftReport): string {
  const failing = moved.filter(({ total }) => !total.withinTolerance).length;
  const since = revision === undefined ? "their first commit" : revision;
  const beyond = moved.length > 0 ? `, ${failing} beyond today's tolerance` : "";
  const gone = removed ? `; ${removed.length} removed` : "";
  return `${moved.length} of ${plural(baselines, "baseline")} moved since ${since}${beyond}${gone}.`;
}

export function describeBaseline({ id, output, file, since, total, steps }: Drift, all: boolean): string[] {
  const { worst, rel, withinTolerance } = total;
  const largest = steps.toSorted((a, b) => b.rel - a.rel);
  const kept = all ? steps : steps.filter((step) => largest.indexOf(step) < MOST_STEPS);
  const extent = hasMoved(total)
    ? `${describeMovement(total)}${withinTolerance ? ", within tolerance" : ""}`
    : "back where it was";
  const lines = [
    `${id}${output === "stdout" ? "" : ` (${output})`}: ${extent}, in ${plural(steps.length, "step")} since ${since.slice(0, 7)}`,
  ];
  if (worst) lines.push(`  ${atLine(file, worst.line)}, ${worst.place}: ${worst.from} became ${worst.to}`);
  const step = largest[0]?.rel ?? 0;
  if (step > 0 && rel >= 1.5 * step)
    lines.push(`  The steps add up: this is ${rough(rel / step)} times the largest of them.`);
  for (const { commit, ...movement } of kept) {
    const who = commit ? `${commit.hash.slice(0, 7)} ${commit.date}` : "not committed".padEnd(18);
    lines.push(
      `  ${who}  ${describeMovement(movement).padEnd(10)}${commit ? `  ${commit.subject} (${commit.author})` : ""}`.trimEnd(),
    );
  }
  if (kept.length < steps.length) lines.push(`  and ${plural(steps.length - kept.length, "smaller step")}`);
  return lines;
}

function describeMovement({ rel, changed, text }: Movement): string {
  return [changed > 0 && describeSize(rel), text && "text"].filter(Boolean).join(" and ");
}

function describeSize(rel: number): string {
  if (rel === Number.MAX_VALUE) return "NaN or infinity";
  return rel > 0 ? `rel ${rough(rel)}` : "near zero";
}
