// An index such as a .pvd brings the files that it names. Each is one more output of the case, with the index's settings.
import { dirname, isAbsolute, join, posix, resolve } from "node:path";
import { namesIn } from "../compare/named-files/names-in.ts";
import { isIndexName } from "../compare/trees/names.ts";
import { orNone } from "../support/errors.ts";
import { isFile, relativePath, staysInside } from "../support/files.ts";
import type { Case } from "./case.ts";
import { type DeclaredOutput, declarationOf, followsNames, isBrought, OUTPUT_NAME } from "./outputs.ts";

/** Whether this output is an index whose files are outputs too. */
export function bringsFiles(testCase: Case, output: string): boolean {
  return (
    isIndexName(output) && followsNames(declarationOf(testCase, output) ?? testCase.outputDefaults, output)
  );
}

/** The files that the index at `path` names, by paths from the case's folder. Such a path may lead out of it. */
export function outputsNamedBy(index: string, path: string, workdir?: string): string[] {
  return namesIn(path).map((name) => {
    // A baseline has a mask where the engine wrote the folder's path.
    if (name.startsWith("<workdir>/")) return posix.normalize(name.slice("<workdir>/".length));
    if (!isAbsolute(name)) return posix.join(posix.dirname(index), name);
    return workdir === undefined ? name : relativePath(workdir, name);
  });
}

/** Where an entry's `baseline`, or a variant's form of it, puts the gold file of an output. */
export function goldPathOf(
  testCase: Case,
  declared: DeclaredOutput,
  template: string,
  output: string,
): string {
  if (template.includes(OUTPUT_NAME)) return resolve(template.replaceAll(OUTPUT_NAME, () => output));
  // A named file lies where the gold index says that it does.
  if (isBrought(testCase, output))
    return join(dirname(template), posix.relative(posix.dirname(declared.name), output));
  // The baseline of a folder is a folder.
  return join(template, declared.name === "." ? output : output.slice(declared.name.length));
}

/** The outputs that gold indexes name, at any depth, and that no entry covers. `pathsOf` gives an index's gold files. */
export function namedByGold(
  testCase: Case,
  outputs: string[],
  pathsOf: (index: string) => string[],
): string[] {
  const all = new Set(outputs);
  const named = new Set<string>();
  for (const index of all) {
    if (!bringsFiles(testCase, index)) continue;
    for (const path of pathsOf(index)
      .flatMap((plain) => [plain, `${plain}.gz`])
      .filter(isFile)) {
      // An index that cannot be read is reported when it is compared.
      for (const output of orNone(() => outputsNamedBy(index, path)).filter(staysInside)) {
        all.add(output);
        if (isBrought(testCase, output)) named.add(output);
      }
    }
  }
  return [...named];
}
