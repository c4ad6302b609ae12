import { appendFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Reporter, RunSummary } from "../harness/run/events.ts";
import type { CaseResult } from "../harness/store/results/result.ts";
import { VERDICTS } from "../harness/store/results/verdicts.ts";
import { causeOf, InputError } from "../harness/support/errors.ts";
import { relativePath } from "../harness/support/files.ts";
import { plural, printable, printableLine } from "../harness/support/text.ts";
import { casesAndOrphans, describeAny, describeCounts, shorten } from "./describe.ts";
import { harmlessInLogs } from "./logs.ts";
import type { ReportOutput } from "./output.ts";

const LONGEST_TEXT = 4000;
// GitHub drops a step summary of more than 1 MiB.
const MOST_IN_SUMMARY = 40;

/** Annotations for GitHub Actions, and a step summary when the runner offers a file for one. */
export function githubReporter(output: ReportOutput): Reporter {
  const summaryFile = process.env.GITHUB_STEP_SUMMARY;
  const append = (text: string) => {
    try {
      if (summaryFile) appendFileSync(summaryFile, text);
    } catch (error) {
      throw new InputError(`cannot write the step summary: ${causeOf(error)}`, { file: summaryFile ?? "" });
    }
  };
  append("");
  return (event) => {
    if (event.type !== "end") return;
    const { summary } = event;
    const notable = casesAndOrphans(summary).filter(
      ({ verdict }) => VERDICTS[verdict].fails || verdict === "flaky",
    );
    // GitHub shows only the first few annotations, so those of cases that never ran go last.
    notable.sort((a, b) => Number(a.verdict === "notrun") - Number(b.verdict === "notrun"));
    for (const result of notable) output.write(annotation(result, summary));
    for (const warning of summary.warnings) output.write(`::warning::${escapeData(warning)}\n`);
    output.write(`${describeCounts(summary)}\n`);
    append(markdown(notable, summary));
  };
}

function textOf(result: CaseResult, { run }: RunSummary): string {
  return shorten(printable(describeAny(result, run).join("\n")), LONGEST_TEXT);
}

function annotation(result: CaseResult, summary: RunSummary): string {
  const { root } = summary.run;
  const properties = {
    file: relativePath(process.env.GITHUB_WORKSPACE ?? root, resolve(root, result.file)),
    line: String(result.line),
    title: `${result.verdict}: ${result.id}`,
  };
  const list = Object.entries(properties).map(
    ([key, value]) => `${key}=${escapeData(value).replace(/[:,]/g, encodeURIComponent)}`,
  );
  const level = VERDICTS[result.verdict].fails ? "error" : "warning";
  return `::${level} ${list.join(",")}::${escapeData(textOf(result, summary))}\n`;
}

function escapeData(text: string): string {
  return harmlessInLogs(printable(text)).replace(/[%\r\n]/g, encodeURIComponent);
}

function markdown(notable: CaseResult[], summary: RunSummary): string {
  const sections = notable.slice(0, MOST_IN_SUMMARY).map((result) => {
    const text = textOf(result, summary);
    // A fence longer than any run of backticks inside cannot be closed early.
    const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
    const id = printableLine(result.id).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    return `<details><summary>${result.verdict}: <code>${id}</code></summary>\n\n${fence}text\n${text}\n${fence}\n\n</details>`;
  });
  const more =
    notable.length > MOST_IN_SUMMARY ? [`And ${plural(notable.length - MOST_IN_SUMMARY, "more case")}.`] : [];
  const title = `### basecheck ${summary.exitCode === 0 ? "passed" : "failed"}`;
  return `${[title, describeCounts(summary), ...sections, ...more].join("\n\n")}\n`;
}
