import { join } from "node:path";
import type { Adapter, PreparedJob } from "../../exec/adapters/engine.ts";
import { crashOfRun, failureOf, faultOfRun, runSideCommand } from "../../exec/side-command.ts";
import type { Stream } from "../../exec/supervise.ts";
import { INTERRUPTED, supervise } from "../../exec/supervise.ts";
import { wrongExit } from "../../judge/checks.ts";
import type { Execution } from "../../judge/execution.ts";
import type { Case } from "../../project/case.ts";
import { isStream } from "../../project/outputs.ts";
import type { Session } from "../../run/session.ts";
import { supervisionOf, wrapperOf } from "../../run/supervision.ts";
import type { BaselineGuard } from "../../store/baselines/guard/guard.ts";
import type { FolderHistory } from "./old-outputs.ts";
import { OldOutputs } from "./old-outputs.ts";
import type { Inputs } from "./prepare-job.ts";
import { prepareJob } from "./prepare-job.ts";
import { collectOutputs } from "./written-files.ts";

/** What the runs of the engine in one session share. */
export interface ExecutionContext extends Session {
  guard: BaselineGuard;
  history: FolderHistory;
}

type JobInFolder = Omit<PreparedJob, Stream>;

/** Fills the case's folder, runs the engine there between the case's steps, and gathers what it produced. */
export async function execute(
  testCase: Case,
  inputs: Inputs,
  folder: string,
  adapter: Adapter,
  context: ExecutionContext,
): Promise<Execution> {
  const { project, workspace, results, history, guard } = context;
  const job = prepareJob(testCase, inputs, folder, context);
  const { workdir } = job;
  if (testCase.settings.workdir === "scenario") {
    const lastWritten = results.runOf(testCase)?.raw.filter((name) => !isStream(name)) ?? [];
    for (const name of lastWritten) history.written.add(join(workdir, name));
  }
  const usersFiles = () => [
    testCase.scenario.path,
    ...inputs.files.map(({ path }) => path),
    ...guard.pathsOf(testCase, workdir),
  ];
  const folders = { project: project.root, run: workspace.folder, workdir };

  // A second round comes only when the first has shown a left-over file to be an output.
  for (;;) {
    const started = performance.now();
    const oldOutputs = new OldOutputs(testCase, workdir, history, () => workspace.tempPath());
    try {
      oldOutputs.clear(usersFiles);
      const outcome = await runInFolder(testCase, job, adapter, oldOutputs, context);
      if ("code" in outcome.ending && oldOutputs.mayHoldOldBytes) continue;
      return { ...outcome, durationMs: performance.now() - started, folders };
    } finally {
      oldOutputs.restore();
    }
  }
}

async function runInFolder(
  testCase: Case,
  job: JobInFolder,
  adapter: Adapter,
  oldOutputs: OldOutputs,
  context: ExecutionContext,
): Promise<Omit<Execution, "durationMs" | "folders">> {
  const { workspace, guard } = context;
  const { workdir, params } = job;
  const nothing = { raw: [], missing: [] };
  const failedBefore = await runSteps("before", testCase, job, context);
  if (failedBefore) return { ...failedBefore, ...nothing };
  oldOutputs.mark();
  // Only now, because a step before the engine may be meant to make the baseline.
  const checkBaselines = guard.watch(testCase, workdir);

  const wrapper = wrapperOf(testCase, context, params);
  const started = performance.now();
  const { ending, streams, usage } = await supervise(supervisionOf(testCase, context), (sinks, signal) =>
    adapter.run({ ...job, ...sinks }, signal, wrapper),
  );
  const engineMs = performance.now() - started;
  const clean = "code" in ending && !wrongExit(ending, testCase.settings);
  const failedAfter = clean ? await runSteps("after", testCase, job, context) : undefined;
  const hasOutputs = "code" in ending && !failedAfter;
  const produced = hasOutputs
    ? collectOutputs(testCase, workdir, streams, oldOutputs, () => workspace.tempPath())
    : nothing;

  const outputs = [streams.stdout, streams.stderr, ...produced.raw.map(({ content }) => content)];
  const message = await checkBaselines({ workdir, outputs });
  if (message) return { ending: { verdict: "error", message }, streams, ...nothing };
  return { ending: failedAfter?.ending ?? ending, streams, engineMs, usage, ...produced };
}

/** Runs the commands before or after the engine, up to the first that fails. */
async function runSteps(
  when: "before" | "after",
  { settings }: Case,
  { workdir, params }: JobInFolder,
  { workspace, interrupt }: Session,
): Promise<Pick<Execution, "ending" | "streams"> | undefined> {
  for (const command of settings[when] ?? []) {
    const tempPath = () => workspace.tempPath();
    const run = await runSideCommand({ command, params, workdir, settings, tempPath, interrupt });
    const fault = faultOfRun(run);
    if (fault === undefined) continue;
    const { message, hasLog } = failureOf(`a step ${when} the engine`, run, fault);
    const outcome = interrupt.aborted
      ? INTERRUPTED
      : ({ verdict: crashOfRun(run) ? "crash" : "error" } as const);
    return { ending: { ...outcome, message, hasLog }, streams: run.streams };
  }
  return undefined;
}
