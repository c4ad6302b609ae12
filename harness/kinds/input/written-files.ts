import { constants, copyFileSync, statSync, utimesSync } from "node:fs";
import { join, posix } from "node:path";
import type { Stream } from "../../exec/supervise.ts";
import type { Case } from "../../project/case.ts";
import { declaredOutputs, fillName, isStream } from "../../project/outputs.ts";
import type { Content } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { isFile, isFolder, staysInside } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";

/** The time stamp of a file that was there before the engine ran. Zip archives know no earlier year. */
const BEFORE_THE_RUN = new Date("1980-01-02T00:00:00Z");

/** One output of a run, as the engine left it. */
export interface RawOutput {
  name: string;
  content: Content;
}

/** The names and globs of all the files that the engine must write. */
function expectedFiles(testCase: Case): string[] {
  const required = (testCase.settings.mustExist ?? []).map((name) => fillName(name, testCase));
  return [
    ...declaredOutputs(testCase)
      .map(({ name }) => name)
      .filter((name) => !isStream(name)),
    ...required,
  ];
}

/** Marks the outputs that exist already, so that a file left by an earlier case cannot pass for this one's. */
export function markOldOutputs(testCase: Case, workdir: string): void {
  for (const file of expectedFiles(testCase).flatMap((name) => filesOf(name, workdir))) {
    utimesSync(join(workdir, file), BEFORE_THE_RUN, BEFORE_THE_RUN);
  }
}

/** Copies the files that the engine wrote to `tempPath` paths, and names those that it should have written too. */
export function collectOutputs(
  testCase: Case,
  workdir: string,
  streams: Record<Stream, Content>,
  tempPath: () => string,
): { raw: RawOutput[]; missing: string[] } {
  const written = (name: string) => filesOf(name, workdir).filter((file) => isNew(join(workdir, file)));
  const raw = new Map<string, Content>();
  for (const { name } of declaredOutputs(testCase)) {
    if (isStream(name)) raw.set(name, streams[name]);
    for (const file of isStream(name) ? [] : written(name)) {
      const path = tempPath();
      copyFileSync(join(workdir, file), path, constants.COPYFILE_FICLONE);
      raw.set(isStream(file) ? `./${file}` : file, { path });
    }
  }
  const missing = expectedFiles(testCase).filter((name) => written(name).length === 0);
  return { raw: [...raw].map(([name, content]) => ({ name, content })), missing };
}

function filesOf(pattern: string, workdir: string): string[] {
  if (!staysInside(pattern)) throw new CaseError(`the output "${pattern}" is outside the case's folder`);
  const path = join(workdir, pattern);
  if (isFile(path)) return [posix.normalize(pattern)];
  const found = isFolder(path)
    ? findFiles(path, "**").map((file) => posix.join(pattern, file))
    : findFiles(workdir, pattern).map((file) => posix.normalize(file));
  return found.filter(staysInside).sort();
}

function isNew(path: string): boolean {
  return statSync(path).mtimeMs !== BEFORE_THE_RUN.getTime();
}
