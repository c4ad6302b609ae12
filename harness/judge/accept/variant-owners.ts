// A baseline without a case's name belongs to whichever case is first. An accept gives it that name in the common
// file, and must do so in the variants' files too, or a new order of the cases would hand those to another.

import { checkIsOutput } from "../../compare/input/not-output.ts";
import { discover } from "../../project/discover.ts";
import {
  type BaselineFile,
  baselineFileOf,
  foreignFormatOf,
  mainPartOf,
  variantsIn,
} from "../../store/baselines/file.ts";
import { type Part, readParts } from "../../store/baselines/read.ts";
import { BaselineReaders } from "../../store/baselines/readers.ts";
import { changeParts } from "../../store/baselines/write.ts";
import { InputError } from "../../support/errors.ts";
import { groupBy } from "../../support/group-by.ts";
import { sourceOf } from "../baselines.ts";
import type { Change } from "./changes.ts";
import type { Stores } from "./objections.ts";

/** Gives headings to the variants' baselines of the scenarios whose common file was written. Their text stays. */
export async function nameOwnersInVariants(written: Change[], { project, baselines, selected }: Stores) {
  if (baselines.variant !== undefined) return;
  const named = written.filter(({ baselineFile }) => !baselineFile.gold && hasNamedOwner(baselineFile));
  const byScenario = groupBy(named, ({ proposal }) => proposal.testCase.scenario);
  const variants = variantsIn([...byScenario.keys()].map(({ suite }) => suite.baselines));
  let readers: BaselineReaders | undefined;
  for (const [scenario, [change]] of byScenario) {
    if (!change || (await foreignFormatOf(change.baselineFile))) continue;
    for (const baselineFile of variants.map((variant) => baselineFileOf(scenario, variant))) {
      try {
        if (!(await readParts(baselineFile)).some(lacksHeading)) continue;
        readers ??= new BaselineReaders(selected?.scenarios ?? (await discover(project)));
        if (readers.isGold(baselineFile.path)) continue;
        if (readers.ownersOf(baselineFile.path).some((owner) => owner.scenario.id !== scenario.id))
          throw new InputError("another scenario shares it", { file: baselineFile.file });
        await writeHeadings(baselineFile);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const note = `a variant's baseline may not name its case, so keep the cases in their order: ${error.message}`;
        change.note = change.note ? `${change.note}; ${note}` : note;
      }
    }
  }
}

function hasNamedOwner(baselineFile: BaselineFile): boolean {
  const main = mainPartOf(baselineFile);
  return main.case !== "" || main.output !== "stdout" || !baselineFile.single;
}

/** The reader gave it its owner, and the file does not. */
const lacksHeading = (part: Part): boolean => part.stored === undefined;

function writeHeadings(baselineFile: BaselineFile): Promise<void> {
  return changeParts(baselineFile, async (parts) => {
    // Below a new heading, the damage would look like output.
    for (const part of parts.filter(lacksHeading)) await checkIsOutput(sourceOf(part));
    return parts;
  });
}
