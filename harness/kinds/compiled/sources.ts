import { dirname, isAbsolute, resolve } from "node:path";
import type { Scenario } from "../../project/case.ts";
import { isFile, relativePath, staysInside } from "../../support/files.ts";

/** Turns the file names that a program was compiled with into paths from the project's folder. */
export function sourceFinder({ path, suite }: Pick<Scenario, "path" | "suite">): (name: string) => string {
  const { projectRoot } = suite;
  // A relative name starts wherever the compiler ran, which is likely to be on the way to the program.
  const folders = [projectRoot];
  for (let folder = dirname(path); folder.length > projectRoot.length; folder = dirname(folder))
    folders.push(folder);
  folders.push(dirname(path), suite.root);

  const find = (name: string) => {
    const found = isAbsolute(name) ? name : folders.map((folder) => resolve(folder, name)).find(isFile);
    if (found === undefined) return name;
    const below = relativePath(projectRoot, found);
    return staysInside(below) ? below : found;
  };
  const known = new Map<string, string>();
  return (name) => known.get(name) ?? (known.set(name, find(name)).get(name) as string);
}
