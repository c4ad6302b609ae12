import { join } from "node:path";
import type { Case } from "../../project/case.ts";
import type { Suite } from "../../project/config/project.ts";
import { baselineFileOf } from "../../store/baselines/file.ts";
import { InputError } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import { entriesOf, entryPath, realPath } from "../../support/links.ts";

/**
 * `--baseline-overwrite` asks no other test, so it must not write a file that another reads through a link. Only the
 * named tests are loaded, so the folder itself tells who shares a file.
 */
export function refuseSharedBaselines(cases: Case[], { baselines, projectRoot }: Suite): void {
  const names = entriesOf(baselines).filter(({ name }) => /\.p?base(\.gz)?$/.test(name));
  const byRealPath = groupBy(
    names.map(({ name }) => join(baselines, name)),
    realPath,
  );
  for (const scenario of new Set(cases.map((testCase) => testCase.scenario))) {
    const { path, file } = baselineFileOf(scenario);
    const other = byRealPath.get(realPath(path))?.find((twin) => entryPath(twin) !== entryPath(path));
    if (other === undefined) continue;
    const both = `it and ${relativePath(projectRoot, other)} are one file`;
    throw new InputError(`${both}, so overwriting it would change both; replace the link with a copy`, {
      file,
    });
  }
}
