// The words that every reporter uses for a result.

import { describeLeftOut, describeStaleMask } from "../harness/analyse/left-out.ts";
import { describeComparison, withFirstDifferences } from "../harness/compare/index.ts";
import { ownCommand } from "../harness/exec/own-command.ts";
import { vanishedMessage } from "../harness/judge/outputs.ts";
import type { Orphan, RunInfo, RunSummary } from "../harness/run/events.ts";
import { describeGrowth } from "../harness/run/growth.ts";
import { worstOutputsFirst } from "../harness/store/results/distance.ts";
import { type CaseResult, canBeAccepted, tailsOf } from "../harness/store/results/result.ts";
import { isAcceptable, VERDICTS } from "../harness/store/results/verdicts.ts";
import { quoteArgument } from "../harness/support/shell-words.ts";
import { plural } from "../harness/support/text.ts";

export const indent = (lines: string[], by = "  "): string[] =>
  lines.map((line) => (line ? by + line : line));

/** Why a case did not pass, and the commands that reproduce and accept it. */
export function describeResult(
  result: CaseResult,
  run: RunInfo,
  mostDifferences = Number.POSITIVE_INFINITY,
): string[] {
  const { verdict, message, outputs, folder } = result;
  const { notes = [], seed } = result;
  const isSaid = verdict === "diff" || message === undefined || notes.includes(message);
  const lines = [...(isSaid ? [] : message.split("\n")), ...notes];
  for (const output of worstOutputsFirst(outputs)) {
    const { name, state, comparison, report, tst } = output;
    if (state === "vanished") lines.push(vanishedMessage(name));
    if (state === "new")
      lines.push(`${name}${verdict === "new" ? "" : " has no baseline yet, and"} is in ${tst?.file}`);
    if (state !== "diff") continue;
    if (outputs.length > 1) lines.push(`${name}:`);
    const shown = comparison && withFirstDifferences(comparison, mostDifferences);
    const leftOut = describeLeftOut([output]);
    const remarks = [leftOut && `Not compared: ${leftOut}.`, describeStaleMask(output)].flatMap(
      (text) => text ?? [],
    );
    const details = [...(shown ? describeComparison(shown) : (report ?? [])), ...remarks];
    lines.push(...indent(details, outputs.length > 1 ? "  " : ""));
  }
  for (const tail of tailsOf(result))
    lines.push(`the end of ${tail.stream} (${tail.file}):`, ...indent(tail.text.split("\n"), "  | "));
  lines.push(...(result.growth ?? []).map(describeGrowth));
  if (result.cached) lines.push("the output came from the cache");
  if (!VERDICTS[verdict].fails) return lines;
  if (folder && verdict !== "diff") lines.push(`its folder: ${folder}`);
  lines.push(`reproduce:  ${command("run", withSeed(run, seed), result.id)}`);
  if (result.programCommand) lines.push(`       or:  ${result.programCommand}`);
  if (canBeAccepted(result)) lines.push(`accept:     ${command("accept", run, result.id)}`);
  return lines;
}

/** The run whose `command` repeats a result that had this seed. */
export function withSeed(run: RunInfo, seed?: number): RunInfo {
  return seed === undefined ? run : { ...run, flags: [...run.flags, "--seed", String(seed)] };
}

/** A command to copy into a shell, for one id or for the arguments of a selection. */
export function command(
  verb: string,
  { flags, runFlags = [], verbs }: Pick<RunInfo, "flags" | "runFlags" | "verbs">,
  selection: string | string[] = [],
): string {
  const program = ownCommand().map(quoteArgument).join(" ");
  const target = Array.isArray(selection)
    ? selection
    : [...(selection.startsWith("-") ? ["--"] : []), selection];
  const words = [...flags, ...(verb === "run" ? runFlags : []), ...target];
  return [program, verbs?.[verb] ?? verb, ...words.map(quoteArgument)].join(" ");
}

export function describeOrphan(orphan: Orphan): string {
  const gone = orphan.case === undefined ? "its scenario" : `its case "${orphan.case}"`;
  return `${orphan.file}: ${gone} is gone`;
}

export function pruneHint({ flags }: RunInfo): string {
  const config = flags.indexOf("--config");
  return `list and delete unused baselines with: ${command("prune", { flags: config < 0 ? [] : flags.slice(config, config + 2) })}`;
}

/** The cases, and a failed case for whatever else fails the run, for formats in which only a case can fail. */
export function casesAndOrphans(summary: RunSummary): CaseResult[] {
  const { cases, orphans, faults, run } = summary;
  const standIn = (id: string, file: string, message: string): CaseResult => {
    const place = { suite: "(whole run)", scenario: "", name: "", file, line: 1 };
    return { id, verdict: "error", message, ...place, tags: [], durationMs: 0, outputs: [] };
  };
  const unused = orphans.map((orphan) => {
    const id = orphan.case === undefined ? orphan.file : `${orphan.file}#${orphan.case}`;
    return standIn(id, orphan.file, `${describeOrphan(orphan)}; ${pruneHint(run)}`);
  });
  const all = [
    ...cases,
    ...unused,
    ...faults.map((fault, index) => standIn(`fault ${index + 1}`, ".", fault)),
  ];
  const { exitCode, interrupted, warnings } = summary;
  if (exitCode === 0 || all.some(({ verdict }) => VERDICTS[verdict].fails)) return all;
  // The warnings of a run that is unusable say why.
  const why = interrupted ? "the run was interrupted" : warnings.join("\n");
  return [...all, standIn(`exit code ${exitCode}`, ".", why)];
}

/** Those of `casesAndOrphans` that still fail, or are flaky. */
export function needingAttention(summary: RunSummary): CaseResult[] {
  const accepted = new Set(summary.accepted);
  return casesAndOrphans(summary).filter(
    ({ id, verdict }) => (VERDICTS[verdict].fails && !accepted.has(id)) || verdict === "flaky",
  );
}

/** `describeResult` for any of `casesAndOrphans`. */
export function describeAny(result: CaseResult, run: RunInfo, mostDifferences?: number): string[] {
  return result.scenario === ""
    ? (result.message ?? "").split("\n")
    : describeResult(result, run, mostDifferences);
}

/** Such as `12 cases: 10 pass, 2 diff`. */
export function describeCounts({ cases, counts, orphans }: RunSummary): string {
  const parts = Object.entries(counts).flatMap(([verdict, count]) =>
    count > 0 ? `${count} ${verdict}` : [],
  );
  const unused = orphans.length > 0 ? `; ${plural(orphans.length, "unused baseline")}` : "";
  const cached = cases.filter((result) => result.cached).length;
  return `${plural(cases.length, "case")}: ${parts.join(", ") || "none to run"}${cached > 0 ? `; ${cached} cached` : ""}${unused}`;
}

/** Text cut to a length, keeping its start and its end, and never half a character. */
export function shorten(text: string, most: number): string {
  if (text.length <= most) return text;
  const start = text.slice(0, Math.floor(most * 0.8));
  const end = text.slice(-Math.floor(most * 0.15));
  const cut = `${start}\n[... ${text.length - start.length - end.length} characters left out ...]\n${end}`;
  return cut.replace(/\p{Surrogate}/gu, "");
}

/** What a result says that its outputs do not, such as its failed assertions. */
export function remarksOn({ verdict, message, notes = [] }: CaseResult): string[] {
  return message === undefined || isAcceptable(verdict) || notes.includes(message)
    ? notes
    : [message, ...notes];
}
