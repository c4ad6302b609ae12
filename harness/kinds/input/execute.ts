import type { Adapter, PreparedJob } from "../../exec/adapters/engine.ts";
import { failureOf, faultOfRun, runSideCommand } from "../../exec/side-command.ts";
import { type Ending, INTERRUPTED, supervise } from "../../exec/supervise.ts";
import { wrongExit } from "../../judge/checks.ts";
import type { Execution } from "../../judge/execution.ts";
import type { Case } from "../../project/case.ts";
import type { Session } from "../../run/session.ts";
import { supervisionOf } from "../../run/supervision.ts";
import { fill } from "../../support/placeholders.ts";
import { type Inputs, prepareJob } from "./prepare-job.ts";
import { backdateOldOutputs, collectOutputs } from "./written-files.ts";

/** Fills the case's folder, runs the engine there between the case's steps, and gathers what it produced. */
export async function execute(
  testCase: Case,
  inputs: Inputs,
  folder: string,
  adapter: Adapter,
  session: Session,
): Promise<Execution> {
  const { project, workspace, options } = session;
  const job = prepareJob(testCase, inputs, folder, session);
  const { workdir, params } = job;
  const tempPath = () => workspace.tempPath();
  const folders = { project: project.root, run: workspace.folder, workdir };
  const started = performance.now();
  const ended = (ending: Ending, streams: Execution["streams"]): Execution => {
    const produced =
      "code" in ending ? collectOutputs(testCase, workdir, streams, tempPath) : { raw: [], missing: [] };
    return { ending, durationMs: performance.now() - started, folders, streams, ...produced };
  };

  const failedBefore = await runSteps("before", testCase, job, session);
  if (failedBefore) return ended(failedBefore.ending, failedBefore.streams);
  backdateOldOutputs(testCase, workdir);

  const wrapper = (options.wrapper ?? testCase.settings.wrapper ?? []).map((word) => fill(word, params));
  const { ending, streams } = await supervise(supervisionOf(testCase, session), (sinks, signal) =>
    adapter.run({ ...job, ...sinks }, signal, wrapper),
  );
  const clean = "code" in ending && !wrongExit(ending, testCase.settings);
  const failedAfter = clean ? await runSteps("after", testCase, job, session) : undefined;
  return ended(failedAfter?.ending ?? ending, streams);
}

/** Runs the commands before or after the engine, up to the first that fails. */
async function runSteps(
  when: "before" | "after",
  { settings }: Case,
  { workdir, params }: Pick<PreparedJob, "workdir" | "params">,
  { workspace, interrupt }: Session,
): Promise<Pick<Execution, "ending" | "streams"> | undefined> {
  for (const command of settings[when] ?? []) {
    const tempPath = () => workspace.tempPath();
    const run = await runSideCommand({ command, params, workdir, settings, tempPath, interrupt });
    const fault = faultOfRun(run);
    if (fault === undefined) continue;
    const { message, hasLog } = failureOf(`a step ${when} the engine`, run, fault);
    const outcome = interrupt.aborted ? INTERRUPTED : ({ verdict: "error" } as const);
    return { ending: { ...outcome, message, hasLog }, streams: run.streams };
  }
  return undefined;
}
