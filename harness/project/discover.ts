import { resolve } from "node:path";
import picomatch from "picomatch";
import type { CodeFiles } from "../kinds/code/collect.ts";
import { codeGlob, ownsCodeFile } from "../kinds/code/files.ts";
import { casesOfInputFile, casesOfListed } from "../kinds/input/cases.ts";
import { causeOf, InputError } from "../support/errors.ts";
import { relativePath, staysInside } from "../support/files.ts";
import { findFiles } from "../support/find-files.ts";
import { type Case, CODE_FILE, type Scenario, withoutEnding } from "./case.ts";
import { type Project, STATE_FOLDER, type Suite } from "./config/project.ts";
import type { Layer } from "./config/settings.ts";
import { listedCases } from "./listed-cases.ts";

const NEVER_SCENARIOS = [`${STATE_FOLDER}/**`, "**/node_modules/**"];

/** Every scenario of the project with its cases, suite by suite and then by path. */
export async function discover(project: Project): Promise<Scenario[]> {
  const code: CodeFiles = new Map();
  const scenarios = (
    await Promise.all(project.suites.map((suite) => scenariosOf(suite, project, code)))
  ).flat();
  if (code.size > 0) await (await import("../kinds/code/collect.ts")).collectCases(code, project);
  refuseCollisions(scenarios);
  return scenarios;
}

/** The cases that a scenario would have with the text at `path`, or with `layer` as its suite's last override. */
export async function rediscover(
  scenario: Scenario,
  project: Project,
  { path = scenario.path, layer = {} }: { path?: string; layer?: Layer },
): Promise<Case[]> {
  const draft = { ...scenario, path };
  const inherited = [...inheritance(scenario.suite)(scenario), layer];
  if (scenario.isCode) {
    await (await import("../kinds/code/collect.ts")).collectCases(new Map([[draft, inherited]]), project);
    return draft.cases;
  }
  const entries = (await listedCases(scenario.suite, project)).get(scenario.path);
  return entries ? casesOfListed(draft, inherited, entries) : casesOfInputFile(draft, inherited);
}

/** Gives the settings that the config has for each scenario of a suite, from the farthest on. */
function inheritance(suite: Suite): (scenario: Scenario) => Layer[] {
  const overrides = suite.overrides.map(({ match, settings }) => ({ matches: picomatch(match), settings }));
  return ({ file, id }) => [
    suite.settings,
    ...overrides.filter(({ matches }) => matches(file) || matches(id)).map((override) => override.settings),
  ];
}

/** Code files go into `code`, and get their cases later, all in one go. */
async function scenariosOf(suite: Suite, project: Project, code: CodeFiles): Promise<Scenario[]> {
  const listed = await listedCases(suite, project);
  const inheritedBy = inheritance(suite);
  return [...new Set([...listed.keys(), ...pathsOf(suite, project)])].map((path) => {
    const file = relativePath(project.root, path);
    const scenario: Scenario = { id: idOf(path, file, suite), suite, path, file, cases: [] };
    const inherited = inheritedBy(scenario);
    if (CODE_FILE.test(path)) {
      code.set(Object.assign(scenario, { isCode: true }), inherited);
      return scenario;
    }
    const entries = listed.get(path);
    scenario.cases = entries
      ? casesOfListed(scenario, inherited, entries)
      : casesOfInputFile(scenario, inherited);
    return scenario;
  });
}

function pathsOf(suite: Suite, project: Project): string[] {
  try {
    const found = findFiles(
      project.root,
      [...suite.include, ...(suite.dialect ? [] : [codeGlob(suite, project)])],
      {
        skipDotFiles: true,
        ignore: [...NEVER_SCENARIOS, ...suite.exclude],
      },
    );
    const paths = [...new Set(found.map((match) => resolve(project.root, match)))].sort();
    return paths.filter((path) => !CODE_FILE.test(path) || ownsCodeFile(suite, path, project));
  } catch (error) {
    const path = error instanceof Error && "path" in error ? String(error.path) : "a folder";
    throw new InputError(`cannot search ${path} for scenarios: ${causeOf(error)}`, suite.placeOf("include"));
  }
}

function idOf(path: string, file: string, suite: Suite): string {
  const below = relativePath(suite.root, path);
  if (!staysInside(below)) {
    const fault = `${file} is not below the root of suite "${suite.name}"; set "root" to a folder that holds it`;
    throw new InputError(fault, suite.placeOf("include"));
  }
  return suite.prefix + withoutEnding(below);
}

/** Ids name files, so those that differ only in letter case would share a baseline on macOS and Windows. */
function refuseCollisions(scenarios: Scenario[]): void {
  const owners = new Map<string, Scenario>();
  const cases = new Map<string, Case>();
  const refuse = (id: string, scenario: Scenario, other: Scenario) => {
    const remedy = other.suite === scenario.suite ? "rename one" : 'give one suite a "prefix"';
    const fault =
      other === scenario
        ? `two cases have the id "${id}"`
        : `the id "${id}" is also that of ${other.file} in suite "${other.suite.name}"; ${remedy}`;
    return new InputError(fault, { file: scenario.file, line: 1 });
  };
  for (const scenario of scenarios) {
    const key = scenario.id.normalize().toLowerCase();
    const other = owners.get(key);
    if (other) throw refuse(scenario.id, scenario, other);
    owners.set(key, scenario);
    for (const testCase of scenario.cases) {
      const twin = cases.get(testCase.id);
      if (twin) throw refuse(testCase.id, scenario, twin.scenario);
      cases.set(testCase.id, testCase);
    }
  }
}
