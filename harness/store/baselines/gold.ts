// Baselines at paths of the user's choosing: one plain file for each output.

import { dirname, join, posix } from "node:path";
import type { Case } from "../../project/case.ts";
import type { Suite } from "../../project/config/project.ts";
import { goldPathOf, namedByGold } from "../../project/named-outputs.ts";
import type { DeclaredOutput } from "../../project/outputs.ts";
import { declarationOf, isBrought, isStream, OUTPUT_NAME } from "../../project/outputs.ts";
import { InputError, orNone } from "../../support/errors.ts";
import { isFile, isHiddenPath, relativePath, staysInside } from "../../support/files.ts";
import { findFiles, hasWildcards, literalGlob } from "../../support/find-files.ts";
import type { BaselineFile } from "./file.ts";
import { plainOrPacked } from "./file.ts";

/** The file for one output, if its settings name one. */
export function goldFileOf(testCase: Case, output: string, variant?: string): BaselineFile | undefined {
  const declared = declarationOf(testCase, output);
  if (declared?.baseline === undefined) return undefined;
  const { scenario, line } = testCase;
  const { projectRoot, root, baselines } = scenario.suite;
  const { baselineFault } = declared;
  if (baselineFault && !(baselineFault.isAbsent && declared.ifBaseline))
    throw new InputError(baselineFault.message, { file: scenario.file, line });
  const template = inVariant(declared.baseline, scenario.suite, variant);
  const plain = goldPathOf(testCase, declared, template, output);
  const isInProject = [projectRoot, root, baselines].some((home) => staysInside(relativePath(home, plain)));
  if (!isInProject || plain === scenario.path) {
    const fault = `the baseline of ${output} cannot be ${plain}, which is the scenario or outside the project`;
    throw new InputError(fault, { file: scenario.file, line });
  }
  const path = plainOrPacked(plain);
  const parts = [{ case: testCase.name, output }];
  return { path, file: relativePath(projectRoot, path), parts, single: true, gold: true };
}

/**
 * The files that exist for a case's outputs. A folder or a glob has one for each file that it covers. A hidden file
 * there is more likely git's or an editor's, so it counts only if one of the `produced` outputs has its last name.
 */
export function goldFilesOf(testCase: Case, variant?: string, produced: string[] = []): BaselineFile[] {
  const declared = testCase.outputs.filter(({ baseline }) => baseline !== undefined);
  const existing = (names: string[]) =>
    names.flatMap((name) => goldFileOf(testCase, name, variant) ?? []).filter(({ path }) => isFile(path));
  const named = existing(declared.filter((output) => !hasWildcards(output.glob)).map(({ name }) => name));
  const hidden = produced.filter(isHiddenPath);
  const hiddenNames = new Set(hidden.map((name) => posix.basename(name)).filter(isHiddenPath));
  const found = declared.flatMap((output) =>
    namesCovered(output, inVariant(output.baseline ?? "", testCase.scenario.suite, variant), hiddenNames),
  );
  const covered = existing([...found, ...hidden, ...broughtOutputs(testCase, variant, found, produced)]);
  // A file in a gold folder that another output names, such as the screen's, is that output's alone.
  const byPath = new Map(covered.map((baselineFile) => [baselineFile.path, baselineFile]));
  for (const { path } of named) byPath.delete(path);
  return [...named, ...byPath.values()];
}

/** The files that a run's indexes named, and those that the gold ones name. A variant may lack an index of its own. */
function broughtOutputs(
  testCase: Case,
  variant: string | undefined,
  found: string[],
  produced: string[],
): string[] {
  const outputs = [...testCase.outputs.map(({ name }) => name), ...found, ...produced];
  const pathsOf = (index: string) =>
    [...new Set([undefined, variant])].flatMap((layer) => goldFileOf(testCase, index, layer)?.path ?? []);
  return [
    ...namedByGold(testCase, outputs, pathsOf),
    ...produced.filter((name) => isBrought(testCase, name)),
  ];
}

/** The gold files that exist for a case, and those that it names outright and may lack so far. One may come twice. */
export function possibleGoldFilesOf(testCase: Case, variant?: string): BaselineFile[] {
  return [
    ...orNone(() => goldFilesOf(testCase, variant)),
    ...orNone(() => testCase.outputs.flatMap(({ name }) => goldFileOf(testCase, name, variant) ?? [])),
  ];
}

/** The names of the outputs that have a file where the template says. */
function namesCovered(output: DeclaredOutput, template: string, hiddenNames: Set<string>): string[] {
  if (isStream(output.name)) return [];
  const isWantedHidden = (file: string) =>
    hiddenNames.has(posix.basename(file)) && !isHiddenPath(posix.dirname(file));
  const search = (folder: string, glob: string) => [
    ...findFiles(folder, glob, { skipDotFiles: true }),
    ...(hiddenNames.size > 0 ? findFiles(folder, glob).filter(isWantedHidden) : []),
  ];
  const [before = "", after] = template.split(OUTPUT_NAME);
  if (after === undefined) return search(template, "**").map((file) => posix.join(output.name, file));
  const folder = dirname(`${before}x`);
  const prefix = before.slice(folder.length + 1);
  const glob = hasWildcards(output.glob) ? output.glob : posix.join(output.glob, "**/*");
  const found = search(folder, literalGlob(prefix) + glob + literalGlob(after));
  return found.map((file) => file.slice(prefix.length, file.length - after.length));
}

/** A variant mirrors the project's paths in its own folder. */
export function inVariant(path: string, { projectRoot, baselines }: Suite, variant?: string): string {
  if (variant === undefined) return path;
  return join(baselines, `@${variant}`, relativePath(projectRoot, path).replaceAll("../", "%2E%2E/"));
}
