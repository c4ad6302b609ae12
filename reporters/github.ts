import { appendFileSync } from "node:fs";
import type { SidesReader } from "../harness/judge/sides.ts";
import type { Reporter, RunSummary } from "../harness/run/events.ts";
import type { CaseResult } from "../harness/store/results/result.ts";
import { VERDICTS } from "../harness/store/results/verdicts.ts";
import { causeOf, InputError } from "../harness/support/errors.ts";
import { printable } from "../harness/support/text.ts";
import { describeAny, describeCounts, needingAttention, shorten } from "./describe.ts";
import { harmlessInLogs } from "./logs.ts";
import { markdownOf } from "./markdown/markdown.ts";
import type { ReportOutput } from "./output.ts";
import { repositoryPaths } from "./repository-path.ts";

const LONGEST_TEXT = 4000;

/** Annotations for GitHub Actions, and a step summary when the runner offers a file for one. */
export function githubReporter(output: ReportOutput, readSides?: SidesReader): Reporter {
  const summaryFile = process.env.GITHUB_STEP_SUMMARY;
  const append = (text: string) => {
    try {
      if (summaryFile) appendFileSync(summaryFile, text);
    } catch (error) {
      throw new InputError(`cannot write the step summary: ${causeOf(error)}`, { file: summaryFile ?? "" });
    }
  };
  append("");
  return async (event) => {
    if (event.type !== "end") return;
    const { summary } = event;
    const notable = needingAttention(summary);
    // GitHub shows only the first few annotations, so those of cases that never ran go last.
    notable.sort((a, b) => Number(a.verdict === "notrun") - Number(b.verdict === "notrun"));
    const pathOf = repositoryPaths(summary.run.root, process.env.GITHUB_WORKSPACE);
    for (const result of notable) output.write(annotation(result, pathOf(result.file), summary));
    for (const warning of summary.warnings) output.write(`::warning::${escapeData(warning)}\n`);
    output.write(`${describeCounts(summary)}\n`);
    if (summaryFile) append(await markdownOf(summary, readSides));
  };
}

function textOf(result: CaseResult, { run }: RunSummary): string {
  return shorten(printable(describeAny(result, run).join("\n")), LONGEST_TEXT);
}

function annotation(result: CaseResult, file: string, summary: RunSummary): string {
  const properties = {
    file,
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
