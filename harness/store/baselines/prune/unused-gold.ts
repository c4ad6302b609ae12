// Gold files that no case reads. Only their names suggest what they are, so they are listed and never deleted.

import { dirname, join } from "node:path";
import { allCases, type Case } from "../../../project/case.ts";
import type { Project } from "../../../project/config/project.ts";
import { type DeclaredOutput, isStream, OUTPUT_NAME } from "../../../project/outputs.ts";
import { isFolder, relativePath, staysInside } from "../../../support/files.ts";
import { findFiles, hasWildcards, IN_TOOL_FOLDERS, literalGlob } from "../../../support/find-files.ts";
import { groupBy } from "../../../support/group-by.ts";
import { escapeRegex } from "../../../support/wildcard.ts";
import type { BaselineReaders } from "../readers.ts";

/** The paths of the files that are named like the gold files of some case, and are no baseline or scenario. */
export function findUnusedGold(project: Project, readers: BaselineReaders): string[] {
  const options = { ignore: [IN_TOOL_FOLDERS], skipDotFiles: true, skipUnreadable: true };
  const paths = new Set<string>();
  for (const [suite, cases] of groupBy(allCases(readers.scenarios), ({ scenario }) => scenario.suite)) {
    const globs = [
      ...new Set(
        cases.flatMap((testCase) => testCase.outputs.flatMap((output) => globFor(output, testCase))),
      ),
    ];
    if (globs.length === 0) continue;
    const inVariants = globs.map((glob) => `@*/${glob}`);
    for (const file of findFiles(project.root, globs, options)) paths.add(join(project.root, file));
    for (const file of findFiles(suite.baselines, inVariants, options))
      paths.add(join(suite.baselines, file));
  }
  return [...paths].filter((path) => !readers.isUsed(path) && !readers.scenarioAt(path)).sort();
}

/** Where the same setting would put the baseline of any other scenario or output, from the project's folder. */
function globFor(
  { baseline, name, glob }: DeclaredOutput,
  { scenario, placeholders, params }: Case,
): string[] {
  if (baseline === undefined) return [];
  const { root, projectRoot } = scenario.suite;
  const fromScenario = relativePath(dirname(scenario.path), baseline);
  const isBeside = staysInside(fromScenario);
  const path = isBeside ? fromScenario : relativePath(projectRoot, baseline);
  const words = [scenario.id, placeholders.name, ...Object.values(params)].flatMap((word) =>
    word ? escapeRegex(word) : [],
  );
  const varying = new RegExp(`${OUTPUT_NAME}|(?<![a-z\\d])(?:${words.join("|")})(?![a-z\\d])`, "i");
  const fixed = path.split(varying);
  // Without any fixed text, it would match every file.
  if (/^[./]*$/.test(fixed.join(""))) return [];
  const isGoldFolder =
    !path.includes(OUTPUT_NAME) && !isStream(name) && (hasWildcards(glob) || isFolder(baseline));
  const pattern = fixed
    .map(literalGlob)
    .join("*")
    .replace(/\*+/g, "*")
    .replace(/\/\*(?=[^/]*$)/, "/**/*");
  const top = relativePath(projectRoot, root);
  const start = isBeside ? `${top === "" ? "" : `${literalGlob(top)}/`}**/` : "";
  return [start + pattern + (isGoldFolder ? "/**" : "")];
}
