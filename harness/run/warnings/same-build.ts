import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { findProgram } from "../../exec/find-program.ts";
import { type Case, commandsOf } from "../../project/case.ts";
import { hashOf } from "../../support/content.ts";
import { isFile } from "../../support/files.ts";
import { fill } from "../../support/placeholders.ts";

/** A build always agrees with itself. This is no error, as it can be meant as a test of repeatability. */
export async function sameBuildWarnings(cases: Case[], program: string): Promise<string[]> {
  const warnings = new Set<string>();
  for (const testCase of new Map(cases.map((testCase) => [testCase.scenario.suite, testCase])).values()) {
    const { name, projectRoot } = testCase.scenario.suite;
    const { PATH } = testCase.settings.env;
    const locate = (word: string) =>
      findProgram(word, projectRoot, PATH && fill(PATH, testCase.placeholders)) ?? resolve(projectRoot, word);
    const other = locate(program);
    for (const own of wordsOfEngine(testCase).map(locate)) {
      const likeness = isFile(own) && isFile(other) && (await likenessOf(own, other));
      if (likeness) warnings.add(`${program} ${likeness} of suite "${name}", and a build agrees with itself`);
    }
  }
  return [...warnings];
}

/** The program may stand behind another, as in `env A=1 ./solver`. */
function wordsOfEngine(testCase: Case): string[] {
  if (testCase.scenario.suite.engine === "study") return [fileURLToPath(import.meta.resolve("#dist/cli.js"))];
  return commandsOf(testCase)[0] ?? [];
}

async function likenessOf(own: string, other: string): Promise<string | undefined> {
  if (realpathSync(own) === realpathSync(other)) return "is the very program";
  // Our own cli.js only loads the rest, and is the same in every build.
  if (own === fileURLToPath(import.meta.resolve("#dist/cli.js"))) return undefined;
  if (statSync(own).size !== statSync(other).size) return undefined;
  const [ownHash, otherHash] = await Promise.all([hashOf({ path: own }), hashOf({ path: other })]);
  return ownHash === otherHash ? "has the same bytes as the program" : undefined;
}
