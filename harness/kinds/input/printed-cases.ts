import { failureOf, faultOfRun, runSideCommand } from "../../exec/side-command.ts";
import type { Suite } from "../../project/config/project.ts";
import { resolveSettings } from "../../project/config/settings.ts";
import { bytesOf } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import { withTempFolder } from "../../support/temp-folder.ts";
import { decodeText } from "../../support/text.ts";

/** What the command of a suite's `cases` prints. It runs in the project's folder. */
export function printedBy(command: string[], { projectRoot, places }: Suite): Promise<string> {
  return withTempFolder(async (tempPath) => {
    const place = { params: { project: projectRoot }, workdir: projectRoot };
    const run = await runSideCommand({ command, ...place, settings: resolveSettings([]), tempPath });
    const fault = faultOfRun(run);
    if (fault) throw new InputError(failureOf("the command for the cases", run, fault).message, places.cases);
    return decodeText(await bytesOf(run.streams.stdout));
  });
}
