import { constants, copyFileSync, statSync, utimesSync } from "node:fs";
import { join, posix } from "node:path";
import type { Stream } from "../../exec/supervise.ts";
import type { RawOutput } from "../../judge/execution.ts";
import type { Case, PathPattern } from "../../project/case.ts";
import { isStream } from "../../project/outputs.ts";
import type { Content } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { isFile, isFolder, staysInside } from "../../support/files.ts";
import type { FindOptions } from "../../support/find-files.ts";
import { findFiles } from "../../support/find-files.ts";

/** The time stamp of a file that was there before the engine ran. Zip archives know no earlier year. */
const BEFORE_THE_RUN = new Date("1980-01-02T00:00:00Z");

/** All that the engine must write. */
function expectedFiles({ outputs, requiredFiles }: Case): PathPattern[] {
  return [...outputs.filter(({ name }) => !isStream(name)), ...requiredFiles];
}

/** Backdates the outputs that exist already, so that a file left by an earlier case cannot pass for this one's. */
export function backdateOldOutputs(testCase: Case, workdir: string): void {
  for (const file of expectedFiles(testCase).flatMap((pattern) => filesOf(pattern, workdir))) {
    utimesSync(join(workdir, file), BEFORE_THE_RUN, BEFORE_THE_RUN);
  }
}

/** Copies the files that the engine wrote to free paths, and names those that it should have written too. */
export function collectOutputs(
  testCase: Case,
  workdir: string,
  streams: Record<Stream, Content>,
  tempPath: () => string,
): { raw: RawOutput[]; missing: string[] } {
  const written = (pattern: PathPattern, options?: FindOptions) =>
    filesOf(pattern, workdir, options).filter((file) => isNew(join(workdir, file)));
  const raw = new Map<string, Content>();
  for (const output of testCase.outputs) {
    const { name } = output;
    if (isStream(name)) raw.set(name, streams[name]);
    for (const file of isStream(name) ? [] : written(output)) {
      const path = tempPath();
      copyFileSync(join(workdir, file), path, constants.COPYFILE_FICLONE);
      raw.set(isStream(file) ? `./${file}` : file, { path });
    }
  }
  // A hidden file that a glob happens to match may be only the draft of the one that is wanted.
  const missing = expectedFiles(testCase)
    .filter((pattern) => written(pattern, { skipDotFiles: true }).length === 0)
    .map(({ name }) => name);
  return { raw: [...raw].map(([name, content]) => ({ name, content })), missing };
}

function filesOf({ name, glob }: PathPattern, workdir: string, options?: FindOptions): string[] {
  if (!staysInside(name)) throw new CaseError(`the output "${name}" is outside the case's folder`);
  const path = join(workdir, name);
  if (isFile(path)) return [posix.normalize(name)];
  const found = isFolder(path)
    ? findFiles(path, "**").map((file) => posix.join(name, file))
    : findFiles(workdir, glob, options).map((file) => posix.normalize(file));
  return found.filter(staysInside).sort();
}

function isNew(path: string): boolean {
  return statSync(path).mtimeMs !== BEFORE_THE_RUN.getTime();
}
