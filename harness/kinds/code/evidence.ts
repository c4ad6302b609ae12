import { cpSync, readdirSync } from "node:fs";
import { tailOf } from "../../exec/tail.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import { sizeOf } from "../../support/content.ts";
import type { SectionContext, SectionRun } from "./section-run.ts";

/** Keeps what the section run printed and, after a failure, what it left in its folder. */
export function keepEvidence(
  result: CaseResult,
  { streams, workdir }: SectionRun,
  { files, results, workspace }: SectionContext,
) {
  const printed = (["stderr", "stdout"] as const)
    .filter((stream) => sizeOf(streams[stream]) > 0)
    .map((stream) => ({ stream, content: streams[stream], target: results.pathOf(result, stream) }));
  for (const { target, content } of printed) files.set(target, content);
  if (!VERDICTS[result.verdict].fails || result.verdict === "new" || result.verdict === "notrun") return;

  [result.tail, result.stdoutTail] = printed
    .map(({ stream, content, target }) => ({ stream, text: tailOf(content), file: results.shown(target) }))
    .filter(({ text }) => text !== "");
  try {
    if (readdirSync(workdir).length === 0) return;
    // A copy, because the next leaf or a dependent case may still need the folder.
    const copy = workspace.tempPath();
    cpSync(workdir, copy, { recursive: true, verbatimSymlinks: true });
    files.set(results.pathOf(result, "work"), { path: copy });
    result.folder = results.shown(results.pathOf(result, "work"));
  } catch {
    // The verdict stands without it.
  }
}
