import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { runStudy, StudyError, type StudyOptions } from "../../../../engine/index.ts";
import type { Exit, PreparedJob } from "../../../exec/adapters/engine.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import type { StudyRun } from "../api/engine.ts";

/** Runs the study engine in this process, so that a scenario gets its results as data. */
export async function runStudyJob(
  job: PreparedJob,
  functions: StudyOptions["functions"],
): Promise<{ exit: Exit; study?: Partial<StudyRun> }> {
  const rows: number[][] = [];
  try {
    const study = await runStudy(readFileSync(job.input, "utf8"), {
      file: basename(job.input),
      cwd: job.workdir,
      write: job.stdout,
      functions,
      onEvaluation: (variables, responses) => rows.push([...variables, ...responses]),
    });
    const labels = [...study.variables, ...study.responses];
    const history = rows.map((row) =>
      Object.fromEntries(labels.map((label, at) => [label, row[at] ?? Number.NaN])),
    );
    const best = "best" in study.result ? study.result.best : undefined;
    return { exit: { code: 0 }, study: { ...study, history, ...(best && { best }) } };
  } catch (error) {
    if (!(error instanceof StudyError)) throw error;
    job.stderr(`${error.message}\n`);
    return { exit: { code: error.kind === "input" ? EXIT.unusable : EXIT.failed, note: error.message } };
  }
}
