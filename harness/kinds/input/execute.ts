import { StringDecoder } from "node:string_decoder";
import type { PreparedJob } from "../../exec/adapters/engine.ts";
import { failureOf, faultOfRun, runSideCommand } from "../../exec/side-command.ts";
import { type Ending, INTERRUPTED, type Stream, type Supervision, supervise } from "../../exec/supervise.ts";
import { wrongExit } from "../../judge/checks.ts";
import type { Folders } from "../../judge/extract/folders.ts";
import type { Case } from "../../project/case.ts";
import type { RunContext } from "../../run/context.ts";
import { type Content } from "../../support/content.ts";
import { fill } from "../../support/placeholders.ts";
import { SMALL_OUTPUT_BYTES, Spool } from "../../support/spool.ts";
import { type Inputs, prepareJob } from "./prepare-job.ts";
import { collectOutputs, markOldOutputs, type RawOutput } from "./written-files.ts";

/** All that judging needs to know of a run of the engine. */
export interface Execution {
  ending: Ending;
  durationMs: number;
  /** The folders that it ran with, which must not show in a baseline. */
  folders: Folders;
  streams: Record<Stream, Content>;
  raw: RawOutput[];
  /** The files that it should have written, and did not. */
  missing: string[];
  cached?: true;
}

/** Fills the case's folder, runs the engine there between the case's steps, and gathers what it produced. */
export async function execute(
  testCase: Case,
  inputs: Inputs,
  folder: string,
  context: RunContext,
): Promise<Execution> {
  const { project, workspace, options } = context;
  const job = prepareJob(testCase, inputs, folder, context);
  const { workdir, params } = job;
  const tempPath = () => workspace.tempPath();
  const folders = { project: project.root, run: workspace.folder, workdir };
  const started = performance.now();
  const ended = (ending: Ending, streams: Execution["streams"]): Execution => {
    const produced =
      "code" in ending ? collectOutputs(testCase, workdir, streams, tempPath) : { raw: [], missing: [] };
    return { ending, durationMs: performance.now() - started, folders, streams, ...produced };
  };

  const unready = await runSteps("before", testCase, job, context);
  if (unready) return ended(unready.ending, unready.streams);
  markOldOutputs(testCase, workdir);
  const adapter = context.adapterOf(testCase.scenario.suite);
  const wrapper = (options.wrapper ?? testCase.settings.wrapper ?? []).map((word) => fill(word, params));
  const { ending, streams } = await supervise(supervisionOf(testCase, context), (sinks, signal) =>
    adapter.run({ ...job, ...sinks }, signal, wrapper),
  );
  const clean = "code" in ending && !wrongExit(ending, testCase.settings);
  const unfinished = clean ? await runSteps("after", testCase, job, context) : undefined;
  return ended(unfinished?.ending ?? ending, streams);
}

/** Runs the commands before or after the engine, up to the first that fails. */
async function runSteps(
  when: "before" | "after",
  { settings }: Case,
  { workdir, params }: Pick<PreparedJob, "workdir" | "params">,
  { workspace, interrupt }: RunContext,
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

export function supervisionOf(
  { id, settings }: Case,

  context: RunContext,
): Supervision {
  const supervision = {
    limits: settings,
    tempPath: () => context.workspace.tempPath(),
    interrupt: context.interrupt,
  };
  if (!context.options.verbose) return supervision;
  const decoders = { stdout: new StringDecoder(), stderr: new StringDecoder() };
  const onOutput = (stream: Stream, chunk: Uint8Array) =>
    context.emit({ type: "output", id, stream, text: decoders[stream].write(chunk) });
  return { ...supervision, onOutput };
}
