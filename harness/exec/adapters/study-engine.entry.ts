// The built-in study engine, as a module engine like any other.
import { basename } from "node:path";
import { runStudy, StudyError } from "../../../engine/index.ts";
import { EXIT } from "../../support/exit-codes.ts";
import type { EngineResult, Job } from "./engine.ts";

export async function run(job: Job): Promise<EngineResult> {
  try {
    await runStudy(job.text, { file: basename(job.input), cwd: job.workdir, write: job.stdout });
    return {};
  } catch (error) {
    if (!(error instanceof StudyError)) throw error;
    return { stderr: `${error.message}\n`, exitCode: error.kind === "input" ? EXIT.unusable : EXIT.failed };
  }
}
