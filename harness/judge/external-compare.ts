import { writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { failureOf, logOf, runSideCommand } from "../exec/side-command.ts";
import { type Case, placeholdersOf } from "../project/case.ts";
import type { Project } from "../project/config/project.ts";
import { declarationOf } from "../project/outputs.ts";
import { type Content, chunksOf } from "../support/content.ts";
import { CaseError } from "../support/errors.ts";
import { folderAt, withTempFolder } from "../support/scratch.ts";

export interface Agreement {
  same: boolean;
  /** What the command said, when they differ. */
  report?: string[];
}

export type ExternalCompare = (base: Content, tst: Content) => Promise<Agreement>;

/** Lets the output's command, if it has one, judge it by its exit code. It works on copies, so it can spoil neither side. */
export function externalCompare(name: string, testCase: Case, project: Project): ExternalCompare | undefined {
  const command = declarationOf(name, testCase)?.compareWith;
  if (!command) return undefined;
  return (base, tst) =>
    withTempFolder(async (tempPath) => {
      const workdir = folderAt(tempPath());
      const files = { base: `base-${basename(name)}`, tst: `tst-${basename(name)}` };
      await writeFile(join(workdir, files.base), chunksOf(base));
      await writeFile(join(workdir, files.tst), chunksOf(tst));
      const params = { ...placeholdersOf(testCase, project), output: name, ...files };
      const run = await runSideCommand({ command, params, workdir, settings: testCase.settings, tempPath });
      const { ending } = run;
      if ("verdict" in ending) throw failureOf(`comparing ${name}`, run, ending.message);
      if (ending.code === 0) return { same: true };
      const title = `${basename(command[0] ?? "")} finds a difference (exit code ${ending.code})`;
      return { same: false, report: [title, ...logOf(run)] };
    });
}
