// A `baseline` path may cover files that are no baselines, above all through a glob or a folder.

import { existsSync } from "node:fs";
import type { Project } from "../../project/config/project.ts";
import { scenarioPaths } from "../../project/discover.ts";
import { InputFiles } from "../../project/input-files.ts";
import { declarationOf } from "../../project/outputs.ts";
import { folderLinkInGold } from "../../store/baselines/links.ts";
import type { BaselineReaders } from "../../store/baselines/readers.ts";
import { relativePath } from "../../support/files.ts";
import { isLink } from "../../support/links.ts";
import type { Change } from "./changes.ts";

const ANOTHER_PATH = "give the baseline another path";

/** The changes that would replace or delete a file which is no baseline, each with the reason. */
export async function changesToOtherFiles(
  changes: Change[],
  readers: BaselineReaders,
  project: Project,
  { variant, force }: { variant?: string; force?: boolean },
): Promise<[Change, string][]> {
  // Both search the disk, and most accepts need neither.
  let inputs: InputFiles | undefined;
  let included: Set<string> | undefined;

  const faultOf = async ({ baselineFile: { path, gold }, proposal: { testCase }, output, part }: Change) => {
    const isNamed = !gold || declarationOf(testCase, output.name)?.name === output.name;
    const cure = isNamed ? ANOTHER_PATH : `narrow "outputs", or ${ANOTHER_PATH}`;
    const link = gold && folderLinkInGold({ testCase, output: output.name, variant });
    // Where a case has it as a baseline without such a link, it is a shared file like any other.
    if (link && readers.of(path).every(folderLinkInGold))
      return `lies through the link ${relativePath(project.root, link)}, so it may be no baseline; remove the link, or put a copy in its place`;
    if (!existsSync(path)) return undefined;

    if (gold || isLink(path) || readers.scenarioAt(path)) {
      inputs ??= new InputFiles(project, readers.scenarios);
      const input = inputs.at(path);
      // `files=*` takes in the gold files too, and says nothing of which are inputs.
      const isOnlyBeside = input?.declared === "with all beside the scenario" && (part || isNamed);
      // A restart test may be meant to start from another case's gold file.
      const mayBeBoth = input?.isData && part && isNamed;
      if (input && !isOnlyBeside && !(mayBeBoth && force))
        return `is ${input.role}; ${cure}${mayBeBoth ? ", or use --force if it is meant as both" : ""}`;
    }
    if (part || isNamed) return undefined;
    included ??= new Set(await scenarioPaths(project));
    if (!included.has(path)) return undefined;
    return `may be a scenario, as "include" matches it; move it, or put it in "exclude" if it is a baseline`;
  };

  const faults: [Change, string][] = [];
  for (const change of changes) {
    const fault = await faultOf(change);
    if (fault) faults.push([change, `${change.baselineFile.file} ${fault}`]);
  }
  return faults;
}
