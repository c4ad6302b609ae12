import { basename, dirname, resolve } from "node:path";
import { CaseError } from "../support/errors.ts";
import { isFile, isFolder, relativePath, staysInside } from "../support/files.ts";
import { findFiles } from "../support/find-files.ts";
import type { Case, PathPattern, Scenario } from "./case.ts";

export interface DeclaredFile {
  path: string;
  /** Its path in the case's folder. */
  name: string;
}

/** The files that a case reads besides its input. One from outside the scenario's folder goes by its last name. */
export function declaredFiles({ files, stdinFile, scenario }: Case): DeclaredFile[] {
  return (stdinFile ? [...files, stdinFile] : files).flatMap((pattern) => filesMatching(pattern, scenario));
}

export function filesMatching(pattern: PathPattern, scenario: Scenario): DeclaredFile[] {
  const folder = dirname(scenario.path);
  const exact = resolve(folder, pattern.name);
  const found =
    isFile(exact) || isFolder(exact) ? [exact] : findFiles(folder, pattern.glob, { skipDotFiles: true });
  if (found.length === 0)
    throw new CaseError(`the declared file "${pattern.name}" is not beside ${scenario.file}`);
  return found.flatMap((match) => {
    const path = resolve(folder, match);
    const below = relativePath(folder, path);
    const name = staysInside(below) ? below || "." : basename(path);
    if (!isFolder(path)) return { path, name };
    const inside = findFiles(path, "**", { ignore: ["**/.basecheck/**"] });
    return inside.map((file) => ({ path: resolve(path, file), name: `${name}/${file}` }));
  });
}
