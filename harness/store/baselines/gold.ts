// Baselines at paths of the user's choosing: one plain file for each output.

import { existsSync } from "node:fs";
import { basename, dirname, join, posix, resolve } from "node:path";
import { type Case, placeholdersOf } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import type { OutputSettings } from "../../project/config/settings.ts";
import { declarationOf, declaredOutputs, isStream } from "../../project/outputs.ts";
import { InputError } from "../../support/errors.ts";
import { isFile, isFolder, relativePath, staysInside } from "../../support/files.ts";
import { findFiles, isGlob, literalGlob } from "../../support/find-files.ts";
import { fill } from "../../support/placeholders.ts";
import type { BaselineFile } from "./file.ts";

/** No path holds this, so it can mark the place of `{output}`. */
const HOLE = "\0";

/** What git, editors, file systems and our own writes leave in a folder of baselines. */
const HOUSEKEEPING = ["**/.{git*,keep,DS_Store,_*,#*,nfs*,*.sw?,*.tmp}", "**/.{git,svn,basecheck}/**"];

/** The file for one output, if its settings name one. */
export function goldFileOf(
  testCase: Case,
  output: string,
  project: Project,
  variant?: string,
): BaselineFile | undefined {
  const declared = declarationOf(output, testCase);
  if (declared?.baseline === undefined) return undefined;
  const template = templateOf(testCase, declared, project, variant);
  const below = declared.name === "." ? output : output.slice(declared.name.length);
  const plain = template.includes(HOLE)
    ? resolve(template.replaceAll(HOLE, () => output))
    : join(template, below);
  const { scenario, line } = testCase;
  const homes = [project.root, scenario.suite.root, scenario.suite.baselines];
  if (!homes.some((home) => staysInside(relativePath(home, plain))) || plain === scenario.path) {
    const fault = `the baseline of ${output} cannot be ${plain}, which is the scenario or outside the project`;
    throw new InputError(fault, { file: scenario.file, line });
  }
  const path = !existsSync(plain) && existsSync(`${plain}.gz`) ? `${plain}.gz` : plain;
  const main = { case: testCase.name, output };
  return { path, file: relativePath(project.root, path), main, single: true, order: () => [], gold: true };
}

/** The files that exist for a case's outputs. A folder or a glob has one for each file that it covers. */
export function goldFilesOf(testCase: Case, project: Project, variant?: string): BaselineFile[] {
  const declared = declaredOutputs(testCase).filter(({ baseline }) => baseline !== undefined);
  const filesOf = (names: string[]) =>
    names
      .flatMap((name) => goldFileOf(testCase, name, project, variant) ?? [])
      .filter(({ path }) => isFile(path));
  const named = filesOf(declared.map(({ name }) => name).filter((name) => !isGlob(name)));
  const covered = filesOf(
    declared.flatMap((output) => namesCovered(output, templateOf(testCase, output, project, variant))),
  );
  // A file in a gold folder that another output names, such as the screen's, is that output's alone.
  const byPath = new Map(covered.map((baselineFile) => [baselineFile.path, baselineFile]));
  for (const { path } of named) byPath.delete(path);
  return [...named, ...byPath.values()];
}

function namesCovered({ name }: OutputSettings, template: string): string[] {
  if (isStream(name)) return [];
  const [before = "", after] = template.split(HOLE);
  if (after === undefined) {
    return isFolder(template)
      ? findFiles(template, "**", { ignore: HOUSEKEEPING }).map((file) => posix.join(name, file))
      : [];
  }
  const cwd = dirname(`${before}x`);
  if (!isFolder(cwd)) return [];
  const start = before.slice(cwd.length + 1);
  const pattern = isGlob(name) ? name : posix.join(name, "**/*");
  return findFiles(cwd, literalGlob(start) + pattern + literalGlob(after), { ignore: HOUSEKEEPING }).map(
    (file) => file.slice(start.length, file.length - after.length),
  );
}

/** The absolute path, from the scenario's folder. A variant mirrors it in its own folder. */
function templateOf(
  testCase: Case,
  { baseline = "" }: OutputSettings,
  project: Project,
  variant?: string,
): string {
  const { path, suite } = testCase.scenario;
  const placeholders = { ...placeholdersOf(testCase, project), input: basename(path), output: HOLE };
  const common = resolve(dirname(path), fill(baseline, placeholders));
  if (variant === undefined) return common;
  return join(
    suite.baselines,
    `@${variant}`,
    relativePath(project.root, common).replaceAll("../", "%2E%2E/"),
  );
}
