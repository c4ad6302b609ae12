import { readParts } from "../../store/baselines/read.ts";
import { findSideFile } from "../../store/baselines/side-files.ts";
import { describeIgnored, gitIgnoreRules } from "../../support/git-ignored.ts";
import { groupBy } from "../../support/group-by.ts";
import type { Change } from "./changes.ts";

/** Gives a note to the changes that were written to a file which git ignores, and which no clone will therefore have. */
export async function noteIgnoredByGit(written: Change[]): Promise<void> {
  const files: { path: string; file: string; change: Change }[] = [];
  for (const changes of groupBy(written, ({ baselineFile }) => baselineFile.path).values()) {
    const [first] = changes;
    if (!first) continue;
    const { path, file, gold } = first.baselineFile;
    files.push({ path, file, change: first });
    const byCase = new Map(changes.map((change) => [change.proposal.result.name, change]));
    for (const part of gold ? [] : await readParts(first.baselineFile)) {
      if (part.sideFile === undefined) continue;
      files.push({
        path: findSideFile(path, part.sideFile),
        file: part.file,
        change: byCase.get(part.case) ?? first,
      });
    }
  }
  const rules = gitIgnoreRules(files.map(({ path }) => path));
  const ignored = files.filter(({ path }) => rules.has(path));
  for (const [change, [first, ...rest]] of groupBy(ignored, (entry) => entry.change)) {
    if (!first) continue;
    const what = rest.length > 0 ? `${first.file} and ${rest.length} more` : first.file;
    const warning = describeIgnored(what, rules.get(first.path));
    change.note = change.note ? `${change.note}; ${warning}` : warning;
  }
}
