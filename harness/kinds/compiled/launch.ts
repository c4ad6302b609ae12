// Runs a test program once, for one case or for a batch.

import { dirname } from "node:path";
import { runCommand } from "../../exec/adapters/command.ts";
import { type Abort, type Stream, type Supervised, supervise, timedOut } from "../../exec/supervise.ts";
import type { Case } from "../../project/case.ts";
import { LONGEST_SECONDS } from "../../project/config/settings.ts";
import { DEFAULT_SEED } from "../../project/seed.ts";
import type { Session } from "../../run/session.ts";
import { supervisionOf, wrapperOf } from "../../run/supervision.ts";
import { isSystemError } from "../../support/errors.ts";
import { statOf } from "../../support/file-stamp.ts";
import { relativePath, remove } from "../../support/files.ts";
import { fill, fillEach } from "../../support/placeholders.ts";
import { quoteArgument } from "../../support/shell-words.ts";
import type { Framework, ListedTest } from "./framework.ts";
import type { Report, ReportReader } from "./report.ts";

export type CompiledCase = Case<ListedTest>;

/** Cases of one program that have the same settings, but for their tags and marks. */
export type Batch = [CompiledCase, ...CompiledCase[]];

export interface Launched extends Supervised {
  report: Report;
  durationMs: number;
  /** Something besides the framework had a say in the exit code. */
  hasWrapper: boolean;
  /** What the report says that a test printed came through stdout, and is not the framework's own copy. */
  printsLive: boolean;
}

export const testOf = ({ details }: CompiledCase) => details as ListedTest;

/** The program's arguments and environment, without what only we need. */
function invocation(
  batch: Batch,
  sections: string[],
  workdir: string,
  framework: Framework,
  session: Session,
) {
  const [{ settings, placeholders }] = batch;
  const { seed = DEFAULT_SEED, success } = session.options;
  const params = { ...placeholders, workdir, slots: String(settings.slots), seed: String(seed) };
  // Only the user's words are filled. A test's name may have braces of its own.
  const given = settings.args.map((word) => fill(word, params));
  const options = framework.options?.({ seed, success }, given) ?? [];
  const args = [...given, ...framework.select(batch.map(testOf), sections), ...options];
  return { args, params, env: fillEach(settings.env, params) };
}

/** The command that runs one case, from the project's folder, for a person to copy or to give to a debugger. */
export function programCommand(
  testCase: CompiledCase,
  sections: string[],
  framework: Framework,
  session: Session,
) {
  const { path, file } = testCase.scenario;
  const inPlace = testCase.settings.workdir === "scenario";
  const workdir = inPlace ? dirname(path) : session.project.root;
  const { args, env } = invocation([testCase], sections, workdir, framework, session);
  const program = relativePath(workdir, path);
  return [
    ...(inPlace ? ["cd", quoteArgument(dirname(file)), "&&"] : []),
    ...Object.entries(env).map(([name, value]) => `${name}=${quoteArgument(value)}`),
    ...[program.includes("/") ? program : `./${program}`, ...args].map(quoteArgument),
  ].join(" ");
}

export async function launch(
  batch: Batch,
  sections: string[],
  workdir: string,
  framework: Framework,
  session: Session,
): Promise<Launched> {
  const [first] = batch;
  const { timeout, idleTimeout, maxOutput } = first.settings;
  const { args, params, env } = invocation(batch, sections, workdir, framework, session);
  const wrapper = wrapperOf(first, session, params);
  const reportPath = session.workspace.tempPath();
  const command = [...wrapper, first.scenario.path, ...args, ...framework.reportTo(reportPath)];
  const reader = framework.readReport(reportPath);

  // Each case of a batch has the whole timeout, so the clock starts again whenever the report moves on.
  const started = performance.now();
  const stopper = new AbortController();
  let last = { progress: 0, at: started };
  const look = () => {
    if ((statOf(reportPath)?.size ?? 0) > maxOutput * 2 ** 20) {
      const message = `reported more than the ${maxOutput} MB that maxOutput allows`;
      stopper.abort({ verdict: "error", message, stoppedBy: "maxOutput" } satisfies Abort);
    }
    const progress = progressOf(reader) ?? last.progress;
    if (progress !== last.progress) last = { progress, at: performance.now() };
    else if (batch.length > 1 && performance.now() - last.at > timeout * 1000)
      stopper.abort(timedOut(timeout));
  };
  const watch = setInterval(look, Math.min(timeout * 100, 500));
  const supervision = supervisionOf(first, session);
  const onOutput = (stream: Stream, chunk: Uint8Array) => {
    if (stream === "stdout") reader.onStdout?.(chunk);
    supervision.onOutput?.(stream, chunk);
  };
  const limits = { maxOutput, idleTimeout, timeout: batch.length > 1 ? LONGEST_SECONDS : timeout };
  const job = { workdir, params, env: { ...env, ...framework.env } };
  const supervised = await supervise({ ...supervision, limits, onOutput }, (sinks, signal) =>
    runCommand(command, { ...job, ...sinks }, AbortSignal.any([signal, stopper.signal])),
  ).finally(() => clearInterval(watch));

  const durationMs = performance.now() - started;
  const report = reader.finish();
  remove(reportPath);
  const ending = stopper.signal.aborted ? (stopper.signal.reason as Abort) : supervised.ending;
  return {
    ...supervised,
    ending,
    report,
    durationMs,
    hasWrapper: wrapper.length > 0,
    printsLive: reader.onStdout !== undefined,
  };
}

/** Nothing while the report cannot be opened, as for want of descriptors. Thrown in a timer, that would end the run. */
function progressOf(reader: ReportReader): number | undefined {
  try {
    return reader.progress();
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}
