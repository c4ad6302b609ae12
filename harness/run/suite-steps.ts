import { failureOf, faultOfRun, runSideCommand } from "../exec/side-command.ts";
import type { Suite } from "../project/config/project.ts";
import { resolveSettings } from "../project/config/settings.ts";
import type { Session } from "./session.ts";

/** Runs a suite's set-up or tear-down commands in the project's folder, and says why they failed if they did. */
export async function runSuiteSteps(
  suite: Suite,
  kind: "setup" | "teardown",
  { project, workspace, interrupt }: Pick<Session, "project" | "workspace" | "interrupt">,
): Promise<string | undefined> {
  let failure: string | undefined;
  for (const command of suite[kind]) {
    const run = await runSideCommand({
      command,
      params: { project: project.root },
      workdir: project.root,
      settings: resolveSettings([suite.settings]),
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
