import type { Suite } from "../project/config/project.ts";
import { resolveSettings } from "../project/config/settings.ts";
import { InputError } from "../support/errors.ts";
import { currentInterrupt, InterruptedError } from "../support/interrupt.ts";
import { withTempFolder } from "../support/temp-folder.ts";

interface StepContext {
  workspace: { tempPath(): string };
  interrupt?: AbortSignal;
}

/** A suite's `timeout` is meant for its tests, and building them takes far longer. */
const BUILD_SECONDS = 3600;

/** The suites that were set up before discovery, and are not yet torn down. */
const alreadySetUp = new WeakSet<Suite>();

/** Runs a suite's set-up or tear-down commands in the project's folder, and says why they failed if they did. */
export async function runSuiteSteps(
  suite: Suite,
  kind: "setup" | "teardown",
  { workspace, interrupt }: StepContext,
): Promise<string | undefined> {
  if (kind === "setup" && alreadySetUp.has(suite)) return undefined;
  if (kind === "teardown") alreadySetUp.delete(suite);
  const settings = resolveSettings([suite.settings]);
  if (suite.traits.asksPrograms) settings.timeout = Math.max(settings.timeout, BUILD_SECONDS);
  // On demand, as `list` needs this file and seldom starts a program.
  const { failureOf, faultOfRun, runSideCommand } = await import("../exec/side-command.ts");
  let failure: string | undefined;
  for (const command of suite[kind]) {
    const run = await runSideCommand({
      command,
      params: { project: suite.projectRoot },
      workdir: suite.projectRoot,
      settings,
      tempPath: () => workspace.tempPath(),
      // Tear-down frees what set-up took, so neither an interrupt nor a failed command stops it.
      interrupt: kind === "setup" ? interrupt : undefined,
    });
    const fault = faultOfRun(run);
    failure ??= fault && failureOf(`the ${kind} of suite "${suite.name}"`, run, fault).message;
    if (failure && kind === "setup") break;
  }
  return failure;
}

/**
 * Sets up suites whose programs must be built before they can name their cases. A run within `work` does not set them
 * up again, and those that no run has torn down are torn down afterwards, also when `interrupt` ends a set-up.
 */
export async function withSuitesSetUp<Result>(
  suites: Suite[],
  work: () => Promise<Result>,
  interrupt = currentInterrupt(),
): Promise<Result> {
  const step = async (suite: Suite, kind: "setup" | "teardown") => {
    if (suite[kind].length === 0) return undefined;
    const failure = await withTempFolder((tempPath) =>
      runSuiteSteps(suite, kind, { workspace: { tempPath }, interrupt }),
    );
    return failure && new InputError(failure, suite.places.suite);
  };
  const tearDown = async () => {
    const failures = [];
    for (const suite of suites.toReversed())
      if (alreadySetUp.delete(suite)) failures.push(await step(suite, "teardown"));
    return failures.find(Boolean);
  };

  let result: Result;
  try {
    for (const suite of suites) {
      const failure = await step(suite, "setup");
      alreadySetUp.add(suite);
      if (failure) throw interrupt.aborted ? new InterruptedError() : failure;
    }
    result = await work();
  } catch (error) {
    await tearDown();
    throw error;
  }
  const failure = await tearDown();
  if (failure) throw failure;
  return result;
}
