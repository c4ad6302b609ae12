import { constants, copyFileSync } from "node:fs";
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
import { checkNamed, namedInFolder } from "./named-files.ts";
import type { OldOutputs } from "./old-outputs.ts";

/** All that the engine must write. */
export function expectedFiles({ outputs, requiredFiles }: Case): PathPattern[] {
  return [...outputs.filter(({ name }) => !isStream(name)), ...requiredFiles];
}

/** Copies the files that the engine wrote to free paths, and names those that it should have written too. */
export function collectOutputs(
  testCase: Case,
  workdir: string,
  streams: Record<Stream, Content>,
  oldOutputs: Pick<OldOutputs, "wasWritten" | "mayBring">,
  tempPath: () => string,
): { raw: RawOutput[]; missing: string[] } {
  const written = (pattern: PathPattern, options?: FindOptions) =>
    filesInFolder(pattern, workdir, options).filter((file) => oldOutputs.wasWritten(join(workdir, file)));
  const raw = new Map<string, Content>();
  const take = (file: string) => {
    const path = tempPath();
    copyFileSync(join(workdir, file), path, constants.COPYFILE_FICLONE);
    raw.set(isStream(file) ? `./${file}` : file, { path });
  };
  for (const output of testCase.outputs) {
    const { name } = output;
    if (isStream(name)) raw.set(name, streams[name]);
    for (const file of isStream(name) ? [] : written(output)) take(file);
  }
  // A hidden file that a glob happens to match may be only the draft of the one that is wanted.
  const missing = expectedFiles(testCase)
    .filter((pattern) => written(pattern, { skipDotFiles: true }).length === 0)
    .map(({ name }) => name);
  for (const named of namedInFolder(testCase, raw.keys(), workdir)) {
    checkNamed(testCase, named, workdir);
    if (oldOutputs.mayBring(join(workdir, named.name))) take(named.name);
    else missing.push(`${named.name} (named by ${named.index})`);
  }
  return { raw: [...raw].map(([name, content]) => ({ name, content })), missing };
}

/** What a name or a glob stands for in the case's folder, by paths from there. */
export function filesInFolder({ name, glob }: PathPattern, workdir: string, options?: FindOptions): string[] {
  if (!staysInside(name)) throw new CaseError(`the output "${name}" is outside the case's folder`);
  const path = join(workdir, name);
  if (isFile(path)) return [posix.normalize(name)];
  const found = isFolder(path)
    ? findFiles(path, "**").map((file) => posix.join(name, file))
    : findFiles(workdir, glob, options).map((file) => posix.normalize(file));
  return found.filter(staysInside).sort();
}
