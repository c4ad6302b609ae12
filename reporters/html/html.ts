// One file that needs nothing else: the page's script and style, and the results as JSON.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { distanceOf, worstFirst } from "../../harness/analyse/rank.ts";
import type { SidesReader } from "../../harness/judge/sides.ts";
import type { Reporter, RunSummary } from "../../harness/run/events.ts";
import type { CaseResult } from "../../harness/store/results/result.ts";
import { VERDICTS } from "../../harness/store/results/verdicts.ts";
import { plural, printableLine } from "../../harness/support/text.ts";
import { shownCauses } from "../causes.ts";
import { casesAndOrphans, describeCounts } from "../describe.ts";
import type { ReportOutput } from "../output.ts";
import type { HtmlReport, ListEntry } from "./data.ts";
import { detailsOf } from "./details.ts";

/** Without `readSides`, a case shows the differences that its result lists, and no plots. */
export function htmlReporter(output: ReportOutput, readSides: SidesReader = async () => []): Reporter {
  return async (event) => {
    if (event.type !== "end") return;
    const { summary } = event;
    const cases = inOrder(summary);
    const [style, script] = [built("html-page.css"), built("html-page.js")];
    output.write(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hashed(script)}; style-src ${hashed(style)}; img-src data:; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>basecheck report</title>
<link rel="icon" href="data:,">
<style>${style}</style>
<body>
<p id="fallback">${describeCounts(summary)}. The rest of this report needs JavaScript: if a CI service forbids that, download the file and open it.</p>
<script type="application/json" id="report">${inert(JSON.stringify(reportOf(summary, cases)))}</script>
<script type="application/x-ndjson" id="details">`);
    for await (const json of detailsOf(cases, summary, readSides)) output.write(`${inert(json)}\n`);
    output.write(`</script>\n<script>${script}</script>\n</html>\n`);
  };
}

/** The worst first, but what was accepted comes after all that still fails. */
function inOrder(summary: RunSummary): CaseResult[] {
  const accepted = new Set(summary.accepted);
  const groupOf = ({ id, verdict }: CaseResult) => (accepted.has(id) ? 1 : VERDICTS[verdict].fails ? 0 : 2);
  return worstFirst(casesAndOrphans(summary), (result) => result).sort((a, b) => groupOf(a) - groupOf(b));
}

function built(name: string): string {
  return readFileSync(new URL(import.meta.resolve(`#dist/${name}`)), "utf8");
}

function hashed(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** JSON that cannot end its element or start a comment. */
function inert(json: string): string {
  return json.replaceAll("<", String.raw`\u003c`);
}

function reportOf(summary: RunSummary, cases: CaseResult[]): HtmlReport {
  const { run, durationMs, warnings, exitCode } = summary;
  const causes = shownCauses(summary);
  const causeIndexes = new Map(causes.flatMap(({ results }, at) => results.map((result) => [result, at])));
  const accepted = new Set(summary.accepted);
  return {
    title: printableLine(basename(run.root)),
    headline: printableLine(summary.headline ?? headlineOf(summary)),
    // `drift` exits with 0 however far a baseline has moved, unless it is given a limit.
    ok: exitCode === 0 && !(summary.headline && summary.counts.diff > 0),
    startedAt: run.startedAt,
    durationMs,
    variant: run.variant,
    warnings: warnings.map(printableLine),
    cases: cases.map((result) => ({
      ...entryOf(result, accepted.has(result.id)),
      causeIndex: causeIndexes.get(result),
    })),
    causes: causes.map(({ title, results, example, command, byIds }) => ({
      title: printableLine(title),
      total: results.length,
      example: printableLine(example),
      command: printableLine(command),
      byIds: byIds && printableLine(byIds),
    })),
  };
}

function headlineOf({ cases, counts, orphans, faults, accepted, interrupted }: RunSummary): string {
  const failing =
    cases.filter(({ verdict }) => VERDICTS[verdict].fails).length - accepted.length - counts.notrun;
  const all = plural(cases.length, "case");
  const calm = counts.pass === cases.length ? `${all} passed` : `${all}, none failed`;
  const withoutFailures = counts.skip === cases.length ? "Nothing ran" : calm;
  return [
    failing > 0 ? `${failing} of ${all} failed` : withoutFailures,
    counts.notrun > 0 && `${counts.notrun} not run`,
    accepted.length > 0 && `${accepted.length} accepted`,
    orphans.length > 0 && plural(orphans.length, "unused baseline"),
    faults.length > 0 && `${plural(faults.length, "fault")} outside the cases`,
    interrupted && "interrupted",
  ]
    .filter(Boolean)
    .join(", ");
}

function entryOf(result: CaseResult, accepted: boolean): ListEntry {
  const { id, verdict, suite, tags, message } = result;
  const { share, size, cause } = distanceOf(result) ?? {};
  const firstLine = message?.split("\n", 1)[0]?.replace(/(?<=^.{200}).+/su, "…");
  return {
    id: printableLine(id),
    verdict,
    accepted: accepted || undefined,
    suite: printableLine(suite),
    tags: tags.map(printableLine),
    message: firstLine && printableLine(firstLine),
    share,
    size,
    cause,
  };
}
