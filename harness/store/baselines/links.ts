// The links among baselines that must not be taken at face value.

import { existsSync, readlinkSync } from "node:fs";
import { dirname, join, posix, resolve, sep } from "node:path";
import type { Suite } from "../../project/config/project.ts";
import { declarationOf, isBrought, OUTPUT_NAME } from "../../project/outputs.ts";
import { InputError } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { hasWildcards } from "../../support/find-files.ts";
import { isLink, realPath } from "../../support/links.ts";
import type { BaselineFile } from "./file.ts";
import { goldFileOf, inVariant } from "./gold.ts";
import type { Reader } from "./readers.ts";

/** A baseline behind a broken link is out of reach, as in a submodule that is not checked out. It is not missing. */
export function refuseBrokenLink({ path, file }: BaselineFile): void {
  if (existsSync(path)) return;
  const missing = [path];
  for (let folder = dirname(path); folder !== missing.at(-1) && !existsSync(folder); folder = dirname(folder))
    missing.push(folder);
  const link = [...missing, `${path}.gz`].find(isLink);
  if (link === undefined) return;
  const fault = `it is a link to ${readlinkSync(link)}, which leads nowhere; restore that, or delete the link`;
  throw new InputError(fault, { file: posix.join(file, relativePath(path, link)) });
}

/** A link to a folder on the way to a gold file, below the folder that the settings name. */
export function folderLinkInGold({ testCase, output, variant }: Reader): string | undefined {
  const declared = output === undefined ? undefined : declarationOf(testCase, output);
  if (output === undefined || declared?.baseline === undefined || declared.name === output) return undefined;
  const [before = "", after] = inVariant(declared.baseline, testCase.scenario.suite, variant).split(
    OUTPUT_NAME,
  );
  const firstWildcard = declared.glob.split("/").findIndex(hasWildcards);
  const named = declared.name.split("/").slice(0, firstWildcard < 0 ? undefined : firstWildcard);
  const folderOfGold = isBrought(testCase, output) ? dirname(before) : before;
  const top = resolve(after === undefined ? folderOfGold : dirname(before + [...named, "x"].join("/")));
  let folder = dirname(goldFileOf(testCase, output, variant)?.path ?? top);
  for (; folder.startsWith(top + sep); folder = dirname(folder)) if (isLink(folder)) return folder;
  return undefined;
}

/** Whether the real file lies in a variant's own folder, so that any other reaches it by a link. */
export function liesInVariant(path: string, { baselines }: Suite, variant: string): boolean {
  return realPath(path).startsWith(join(realPath(baselines), `@${variant}`) + sep);
}
