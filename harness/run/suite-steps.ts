import { describeFailure, faultOfEnding, runSideCommand } from "../exec/side-command.ts";
import type { Suite } from "../project/config/project.ts";
import { resolveSettings } from "../project/config/settings.ts";
import type { RunContext } from "./context.ts";

/** Runs a suite's set-up or tear-down commands in the project's folder, and says why they failed if they did. */
export async function runSuiteSteps(
  suite: Suite,
  kind: "setup" | "teardown",
  { project, workspace, interrupt }: Pick<RunContext, "project" | "workspace" | "interrupt">,
): Promise<string | undefined> {
  let failure: string | undefined;
  for (const command of suite[kind]) {
    const tool = {
      command,
      params: { project: project.root },
      workdir: project.root,
      settings: resolveSettings([suite.settings]),
      paths: { stdout: workspace.tempPath(), stderr: workspace.tempPath() },
      // Tear-down frees what set-up took, so it runs to its end after an interrupt and after a failure.
      interrupt: kind === "setup" ? interrupt : undefined,
    };
    const fault = faultOfEnding(await runSideCommand(tool));
    failure ??= fault && describeFailure(`the ${kind} of suite "${suite.name}"`, tool, fault);
    if (failure && kind === "setup") break;
  }
  return failure;
}
