// Asks a program for its tests, and makes each a case.

import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { findProgram } from "../../exec/find-program.ts";
import { faultOfRun, logOf, runSideCommand } from "../../exec/side-command.ts";
import { type Layer, resolveSettings } from "../../project/config/settings.ts";
import type { DeclaredCase, ScenarioFile } from "../../project/kind.ts";
import { caseOverrides } from "../../project/override-match.ts";
import { DEFAULT_SEED } from "../../project/seed.ts";
import { InputError } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { withTempFolder } from "../../support/temp-folder.ts";
import { type Framework, type ListedTest, namesakes } from "./framework.ts";
import { sourceFinder } from "./sources.ts";

/** A suite's `timeout` may be far shorter than a large program takes to list its tests. */
const LEAST_SECONDS = 60;

export async function casesOf(file: ScenarioFile, framework: Framework): Promise<DeclaredCase<ListedTest>[]> {
  for (const layer of [...file.inherited, ...file.suite.overrides.map(({ settings }) => settings)]) {
    const word = layer.args?.find((argument) => framework.reserved.test(argument));
    if (!word) continue;
    const fault = `"args" must not have ${word}: basecheck chooses, orders and reports the tests itself`;
    throw new InputError(fault, file.suite.places.suite ?? file.suite.places.include);
  }
  const tests = await testsOf(file, framework);
  const names = caseNames(tests);
  const sourceOf = sourceFinder(file);
  const overridesOf = caseOverrides(file.suite.overrides);
  return tests.map((test, index) => {
    const name = names[index] as string;
    const layers: Layer[] = [...file.inherited, test.settings, ...overridesOf(`${file.id}#${name}`)];
    const place = { file: test.file && sourceOf(test.file), line: test.line || 1 };
    return { name, ...place, params: {}, settings: resolveSettings(layers), details: test };
  });
}

async function testsOf({ path, file, id, suite, inherited }: ScenarioFile, framework: Framework) {
  if (!findProgram(path, suite.projectRoot))
    throw new InputError('it is not executable; if it is no test program, put it in "exclude"', { file });
  const settings = resolveSettings(inherited);
  const env = { ...settings.env, ...framework.env };
  const folder = dirname(path);
  const params = { project: suite.projectRoot, dir: folder, workdir: folder, id, slots: "1" };
  let fault: string | undefined;
  let log: string[] = [];
  const tests = await withTempFolder((tempPath) =>
    framework.list(async (argsFor) => {
      const listing = tempPath();
      const run = await runSideCommand({
        command: [path, ...settings.args, ...argsFor(listing)],
        params: { ...params, seed: String(DEFAULT_SEED) },
        workdir: folder,
        settings: { ...settings, env, timeout: Math.max(settings.timeout, LEAST_SECONDS) },
        tempPath,
      });
      fault = faultOfRun(run);
      log = logOf(run);
      return { ...run, written: isFile(listing) ? readFileSync(listing, "utf8") : "" };
    }),
  );
  if (tests) return tests;
  const title = `it did not list its tests as a ${framework.title} program does${fault ? ` (${fault})` : ""}`;
  throw new InputError([`${title}; check "kind" and "include"`, ...log].join("\n"), { file });
}

/** A test goes by its own name. Those that share one also get their qualifier, or else a number. */
function caseNames(tests: ListedTest[]): string[] {
  const shared = namesakes(tests, ({ name }) => name);
  const taken = new Set(tests.filter((test) => !shared.has(test)).map(({ name }) => name));
  return tests.map((test) => {
    if (test.name && !shared.has(test)) return test.name;
    const plain = `${test.name || "unnamed"}${test.qualifier ? ` (${test.qualifier})` : ""}`;
    let name = plain;
    for (let copy = 2; taken.has(name); copy++) name = `${plain} (${copy})`;
    taken.add(name);
    return name;
  });
}
