import { basename, dirname, resolve } from "node:path";
import { CaseError } from "../support/errors.ts";
import { isFile, isFolder, relativePath, staysInside } from "../support/files.ts";
import { findFiles } from "../support/find-files.ts";
import { fill } from "../support/placeholders.ts";
import { type Case, placeholdersOf } from "./case.ts";
import type { Project } from "./config/project.ts";

export interface DeclaredFile {
  path: string;
  /** Its path in the case's folder. */
  name: string;
}

/** The files that a case reads besides its input. One from outside the scenario's folder goes by its last name. */
export function declaredFiles(testCase: Case, project: Project): DeclaredFile[] {
  const { files, stdin } = testCase.settings;
  const entries = typeof stdin === "string" ? [...files, stdin] : files;
  return entries.flatMap((entry) => expand(entry, testCase, project));
}

export function expand(entry: string, testCase: Case, project: Project): DeclaredFile[] {
  const folder = dirname(testCase.scenario.path);
  const pattern = fill(entry, placeholdersOf(testCase, project));
  const exact = resolve(folder, pattern);
  const found =
    isFile(exact) || isFolder(exact) ? [exact] : findFiles(folder, pattern, { skipDotFiles: true });
  if (found.length === 0)
    throw new CaseError(`the declared file "${pattern}" is not beside ${testCase.scenario.file}`);
  return found.flatMap((match) => {
    const path = resolve(folder, match);
    const below = relativePath(folder, path);
    const name = staysInside(below) ? below || "." : basename(path);
    if (!isFolder(path)) return { path, name };
    const inside = findFiles(path, "**", { ignore: ["**/.basecheck/**"] });
    return inside.map((file) => ({ path: resolve(path, file), name: `${name}/${file}` }));
  });
}
