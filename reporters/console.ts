import { styleText } from "node:util";
import { describeLeftOut } from "../harness/analyse/left-out.ts";
import type { Reporter, RunSummary } from "../harness/run/events.ts";
import { type CaseResult, canBeAccepted } from "../harness/store/results/result.ts";
import { VERDICTS, type Verdict } from "../harness/store/results/verdicts.ts";
import { plural, printable, printableLine } from "../harness/support/text.ts";
import { type ShownCause, shownCauses } from "./causes.ts";
import { command, describeCounts, describeOrphan, describeResult, indent, pruneHint } from "./describe.ts";
import { harmlessInLogs } from "./logs.ts";
import type { ReportOutput } from "./output.ts";
import { Progress } from "./progress.ts";

/** Limits on the details, as more would be too much to read. */
const MOST_DETAILED = 50;
/** Past this many failures, only the worst few of each cause are shown in full. */
const MOST_UNGROUPED = 10;
const MOST_OF_A_CAUSE = 3;
const MOST_DIFFERENCES = 5;
const LONGEST_LIVE_LINE = 1 << 16;

type Style = Parameters<typeof styleText>[0];
type Paint = (style: Style, text: string) => string;

/** A line for each case as it ends, then the failures in full. A terminal also gets a line of live progress. */
export function consoleReporter(output: ReportOutput): Reporter {
  const paint: Paint = (style, text) =>
    output.colour ? styleText(style, text, { validateStream: false }) : text;
  const unfinishedLines = new Map<string, Record<string, string>>();
  let progress: Progress | undefined;
  let printsNames = false;
  const print = (lines: string[]) => {
    progress?.clear();
    if (lines.length > 0) output.write(harmlessInLogs(`${lines.join("\n")}\n`));
  };
  const printLive = (id: string, lines: string[]) =>
    print(lines.map((line) => `${paint("dim", `[${printableLine(id)}]`)} ${printable(line)}`));

  return (event) => {
    if (event.type === "start") {
      progress = output.terminal && new Progress(output.terminal, event.run.total);
      printsNames = event.run.printNames ?? false;
    } else if (event.type === "caseStart") {
      progress?.started(event.id);
      if (printsNames) print([paint("dim", `start   ${printableLine(event.id)}`)]);
    } else if (event.type === "output") {
      const rest = unfinishedLines.get(event.id) ?? {};
      const lines = ((rest[event.stream] ?? "") + event.text).split(/\r?\n/);
      const last = (lines.at(-1)?.length ?? 0) < LONGEST_LIVE_LINE ? lines.pop() : "";
      unfinishedLines.set(event.id, { ...rest, [event.stream]: last ?? "" });
      printLive(event.id, lines);
    } else if (event.type === "caseEnd") {
      const { id, verdict, notes = [] } = event.result;
      printLive(id, Object.values(unfinishedLines.get(id) ?? {}).filter(Boolean));
      unfinishedLines.delete(id);
      progress?.ended(id, VERDICTS[verdict].fails);
      // An interrupt can leave thousands of these, and they would push the results off the screen.
      if (!(verdict === "notrun" && progress)) print([caseLine(event.result, paint)]);
      // A failure's notes are printed later, with its details.
      if (!VERDICTS[verdict].fails && verdict !== "xfail")
        print(indent(notes.map(printableLine), " ".repeat(8)));
    } else {
      progress?.stop();
      const { summary } = event;
      const causes = shownCauses(summary);
      print([
        ...details(summary, causes, paint),
        ...causeLines(causes, paint),
        "",
        ...closingLines(summary, paint),
      ]);
    }
  };
}

function styleOf(verdict: Verdict): Style {
  if (verdict === "pass") return "green";
  return VERDICTS[verdict].fails && verdict !== "new" ? "red" : "yellow";
}

function caseLine({ id, verdict, durationMs, message, cached }: CaseResult, paint: Paint): string {
  const time = durationMs > 0 ? paint("dim", ` (${cached ? "cached" : seconds(durationMs)})`) : "";
  const reason =
    message === undefined ? "" : `  ${printableLine(message.split("\n")[0] ?? "").slice(0, 200)}`;
  return `${paint(styleOf(verdict), verdict.padEnd(7))} ${printableLine(id)}${time}${reason}`;
}

function details({ cases, accepted, run }: RunSummary, causes: ShownCause[], paint: Paint): string[] {
  const settled = new Set(accepted);
  const open = cases.filter(
    ({ id, verdict }) => VERDICTS[verdict].fails && verdict !== "notrun" && !settled.has(id),
  );
  // When many cases are new, one command serves them all.
  const fresh = open.filter(({ verdict }) => verdict === "new").length;
  const failures = open.filter(({ verdict }) => verdict !== "new" || fresh <= 3);
  const worstFew = causes.flatMap(({ results }) => results.slice(0, MOST_OF_A_CAUSE));
  const chosen = new Set(causes.length > 0 && failures.length > MOST_UNGROUPED ? worstFew : failures);
  const shown = failures.filter((result) => chosen.has(result)).slice(0, MOST_DETAILED);
  const lines = shown.flatMap((result) => {
    const { id, verdict, file, line } = result;
    const title = paint("bold", `${paint(styleOf(verdict), verdict.toUpperCase())} ${printableLine(id)}`);
    const place = paint("dim", printableLine(`${file}:${line}`));
    return [
      "",
      `${title}  ${place}`,
      ...indent(describeResult(result, run, MOST_DIFFERENCES).map(printableLine)),
    ];
  });
  const more = failures.length - shown.length;
  return more > 0
    ? [...lines, "", `${plural(more, "more failure")}: select fewer cases, or use a report file`]
    : lines;
}

function causeLines(causes: ShownCause[], paint: Paint): string[] {
  if (causes.length === 0) return [];
  const total = causes.reduce((sum, { results }) => sum + results.length, 0);
  const width = String(total).length + 2;
  return [
    "",
    paint("bold", `${plural(total, "failure")} by cause`),
    ...causes.flatMap(({ title, results, example, command }) => [
      paint("bold", `${String(results.length).padStart(width)}  ${printableLine(title)}`),
      ...indent([`such as ${example}`, command].map(printableLine), " ".repeat(width + 2)),
    ]),
  ];
}

function closingLines(summary: RunSummary, paint: Paint): string[] {
  const { cases, orphans, warnings, accepted, interrupted, exitCode, durationMs, run } = summary;
  const waiting = cases.filter(canBeAccepted).length;
  const leftOut = describeLeftOut(cases.flatMap(({ outputs }) => outputs));
  const notes = [
    ...(leftOut ? [`not compared: ${leftOut}`] : []),
    ...cases.filter(({ verdict }) => verdict === "flaky").map(({ id, message }) => `flaky: ${id} ${message}`),
    ...summary.faults.flatMap((fault) => `error: ${fault}`.split("\n")),
    ...warnings.map((warning) => `warning: ${warning}`),
    ...orphans.map(describeOrphan),
    ...(orphans.length > 0 ? [pruneHint(run)] : []),
    ...(accepted.length > 0 ? [`${plural(accepted.length, "case")} accepted`] : []),
    ...(waiting > 1 && accepted.length === 0 ? nextSteps(summary) : []),
    ...(interrupted ? ["interrupted"] : []),
  ];
  const total = `${describeCounts(summary)} (${seconds(durationMs)})`;
  return [...notes.map(printableLine), paint(["bold", exitCode === 0 ? "green" : "red"], total)];
}

function nextSteps({ run, acceptSelection }: RunSummary): string[] {
  // A stand-in for another harness has no config, which `review` needs.
  const review = run.verbs ? [] : [`decide one by one:  ${command("review", run, acceptSelection)}`];
  return [...review, `accept all that are new or differ:  ${command("accept", run, acceptSelection)}`];
}

function seconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(2)} s`;
}
