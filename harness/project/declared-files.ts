import { basename, dirname, resolve } from "node:path";
import { CaseError } from "../support/errors.ts";
import { isFile, isFolder, relativePath, staysInside } from "../support/files.ts";
import { findFiles, literalGlob } from "../support/find-files.ts";
import { type Case, inputNameOf, type PathPattern, type Scenario } from "./case.ts";
import { GoldIndex } from "./gold-index.ts";
import { readInputFile } from "./input-file.ts";
import { namedInInput } from "./named-in-input.ts";
import { isListed } from "./outputs.ts";

export interface DeclaredFile {
  path: string;
  /** Its path in the case's folder. */
  name: string;
  /** Only its gzipped form exists, which is unpacked there. */
  isPacked?: boolean;
}

/** The files that a case reads besides its input. One from outside the scenario's folder goes by its last name. */
export function declaredFiles(testCase: Case): DeclaredFile[] {
  const { files, stdinFile, scenario, settings } = testCase;
  const listed = (stdinFile ? [...files, stdinFile] : files).flatMap((pattern) =>
    filesMatching(pattern, scenario),
  );
  if (!settings.namedFiles) return listed;
  const taken = new Set(listed.map(({ name }) => name));
  return [...listed, ...filesNamedByInput(testCase).filter(({ name }) => !taken.has(name))];
}

/** An input names its outputs too, and the engine must find neither an old one nor its baseline. */
function filesNamedByInput(testCase: Case): DeclaredFile[] {
  const { scenario } = testCase;
  const folder = dirname(scenario.path);
  const gold = new GoldIndex([testCase]);
  const isLeftOut = (name: string) =>
    !staysInside(name) ||
    name === inputNameOf(scenario) ||
    isListed(testCase, name) ||
    gold.names(resolve(folder, name.replace(/\.gz$/, "")));
  const files = namedInInput(readInputFile(scenario).lines.join(""), folder, isLeftOut)
    .flatMap((name) => filesMatching({ name, glob: literalGlob(name) }, scenario))
    .filter(({ name }) => !isLeftOut(name));
  return [...new Map(files.map((file) => [file.name, file])).values()];
}

export function filesMatching(pattern: PathPattern, scenario: Scenario): DeclaredFile[] {
  const folder = dirname(scenario.path);
  const exact = resolve(folder, pattern.name);
  const found =
    isFile(exact) || isFolder(exact) ? [exact] : findFiles(folder, pattern.glob, { skipDotFiles: true });
  if (found.length === 0 && isFile(`${exact}.gz`))
    return [{ path: `${exact}.gz`, name: nameInFolder(folder, exact), isPacked: true }];
  if (found.length === 0)
    throw new CaseError(`the declared file "${pattern.name}" is not beside ${scenario.file}`);
  return found.flatMap((match) => {
    const path = resolve(folder, match);
    const name = nameInFolder(folder, path);
    if (!isFolder(path)) return { path, name };
    const inside = findFiles(path, "**", { ignore: ["**/.basecheck/**"] });
    return inside.map((file) => ({ path: resolve(path, file), name: `${name}/${file}` }));
  });
}

function nameInFolder(folder: string, path: string): string {
  const below = relativePath(folder, path);
  return staysInside(below) ? below || "." : basename(path);
}
