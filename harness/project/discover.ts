import { resolve } from "node:path";
import { causeOf, InputError } from "../support/errors.ts";
import { relativePath, staysInside } from "../support/files.ts";
import { findFiles } from "../support/find-files.ts";
import { groupBy } from "../support/group-by.ts";
import type { Listings } from "./baseline-pattern.ts";
import { linkPartners } from "./between/partners.ts";
import type { Case, Scenario, Scenarios } from "./case.ts";
import { allCases } from "./case.ts";
import type { Project, Suite } from "./config/project.ts";
import { STATE_FOLDER } from "./config/project.ts";
import type { Layer } from "./config/settings.ts";
import type { FoundFile } from "./kind.ts";
import { kinds } from "./kind.ts";
import { listedCases } from "./listed-cases.ts";
import { namingOf } from "./name-pattern.ts";
import { overrideMatcher, type ScenarioNames } from "./override-match.ts";
import { resolveScenario, withoutEnding } from "./resolve.ts";
import { checkSuite } from "./warnings/check-suite.ts";
import { ignoreWarnings, type Warn, type Warning } from "./warnings/warning.ts";
import { declareWithoutBaselines } from "./without-baselines.ts";

const NEVER_SCENARIOS = [
  `${STATE_FOLDER}/**`,
  "**/node_modules/**",
  "**/*.base{,.gz}.files/**",
  "*.known-failures.json",
];

/**
 * Every scenario of the suites with its cases, suite by suite and then by path. `warn` hears of doubtful settings.
 * A suite that asks programs for its cases must be set up first, so it is searched only when it is named.
 */
export async function discover(
  project: Project,
  warn?: Warn,
  suites = project.suites.filter(({ traits }) => !traits.asksPrograms),
): Promise<Scenarios> {
  const files = (await Promise.all(suites.map((suite) => filesOf(suite, project)))).flat();
  // With only a warning, a run would pass without the tests that nobody built.
  const unbuilt = suites.find(
    (suite) => suite.traits.runsInBatches && !files.some((file) => file.suite === suite),
  );
  if (unbuilt) {
    const fault = `suite "${unbuilt.name}" finds no program by ${unbuilt.include.join(", ")}; build it, or give the suite a "setup" that does`;
    throw new InputError(fault, unbuilt.places.include);
  }
  let warnings: Warning[] = [];
  const scenarios = await declareWithoutBaselines(
    files,
    (kept) => {
      // There may be several tries, and the last one counts.
      warnings = [];
      return scenariosIn(kept, (fault, place) => warnings.push({ fault, place }));
    },
    warn,
  );
  refuseCollisions(scenarios);
  linkPartners(scenarios);
  if (!warn) return scenarios;

  // What looks like a slip in a gold file is only the engine's output.
  const baselines = new Set(files.map(({ file }) => file));
  for (const { file } of scenarios.keys()) baselines.delete(file);
  for (const { fault, place } of warnings) if (!baselines.has(place.file)) warn(fault, place);
  await checkSuites(suites, scenarios, warn);
  return scenarios;
}

/** The files that the suites take for scenarios, before any is left out as another's baseline. */
export async function scenarioPaths(project: Project): Promise<string[]> {
  const files = await Promise.all(project.suites.map((suite) => filesOf(suite, project)));
  return files.flat().map(({ path }) => path);
}

async function checkSuites(suites: Suite[], scenarios: Scenarios, warn: Warn): Promise<void> {
  const bySuite = groupBy([...scenarios.keys()], ({ suite }) => suite);
  for (const suite of suites) {
    const finds = (glob: string) => pathsMatching([glob], suite).length > 0;
    await checkSuite(suite, bySuite.get(suite) ?? [], finds, warn);
  }
}

/** The cases that a scenario would have with these bytes, or with `layer` as its suite's last override. */
export async function rediscover(
  scenario: Scenario,
  project: Project,
  { bytes, layer = {}, warn }: { bytes?: Buffer; layer?: Layer; warn?: Warn },
): Promise<Case[]> {
  const { suite, path } = scenario;
  const inherited = [...inheritance(suite)(scenario), layer];
  const all = (await listedCases(suite, project)).get(path);
  const files = all?.some(({ id }) => id !== undefined) ? await filesOf(suite, project) : [];
  const listed = files.find(({ id }) => id === scenario.id)?.listed ?? all;
  return allCases(await scenariosIn([{ ...scenario, inherited, listed, bytes }], warn));
}

/** Has each kind find the cases of its files, and resolves them. The files keep their order. */
export async function scenariosIn(files: FoundFile[], warn = ignoreWarnings): Promise<Scenarios> {
  const resolved = new Map<FoundFile, [Scenario, Case[]]>();
  const listings: Listings = new Map();
  for (const [name, ofKind] of groupBy(files, ({ kind }) => kind)) {
    const kind = await kinds.load(name);
    const declared = await kind.declare(ofKind, warn);
    for (const [index, file] of ofKind.entries()) {
      resolved.set(file, resolveScenario(file, name, kind, declared[index] ?? [], listings));
    }
  }
  return new Map(files.map((file) => resolved.get(file) as [Scenario, Case[]]));
}

/** Gives the settings that the config has for each scenario of a suite, from the farthest on. */
function inheritance(suite: Suite): (scenario: ScenarioNames) => Layer[] {
  const overrides = suite.overrides.map(({ match, settings }) => ({
    matches: overrideMatcher(match),
    settings,
  }));
  return ({ file, id }) => [
    suite.settings,
    ...overrides.filter(({ matches }) => matches({ file, id })).map(({ settings }) => settings),
  ];
}

async function filesOf(suite: Suite, project: Project): Promise<FoundFile[]> {
  const listed = await listedCases(suite, project);
  const possible = await Promise.all(
    suite.kinds.map(async (name) => ({ name, kind: await kinds.load(name) })),
  );
  const globs = [...suite.include, ...possible.flatMap(({ kind }) => kind.ownGlobs?.(suite) ?? [])];
  const inheritedBy = inheritance(suite);

  return [...new Set([...listed.keys(), ...pathsMatching(globs, suite)])].flatMap((path) => {
    const taker = possible.find(({ kind }) => kind.ending?.test(path) ?? true);
    if (!taker) return [];
    const { name, kind } = taker;
    if (!listed.has(path) && kind.belongsTo?.(suite, path, project) === false) return [];
    const file = relativePath(project.root, path);
    const { namePattern } = suite;
    const naming =
      namePattern && kind.traits.takesHeader
        ? namingOf(relativePath(suite.root, path), namePattern)
        : undefined;
    const idByPath = () => {
      const below = pathBelowRoot(path, file, suite);
      return naming?.id ?? kind.idOf?.(below) ?? withoutEnding(below, kind);
    };
    // Each id that the list gives to the file makes a scenario of its own.
    const entries = listed.get(path);
    const byId = entries ? groupBy(entries, (entry) => entry.id ?? idByPath()) : [[idByPath()] as const];
    return [...byId].map(([ownId, own]) => {
      const id = suite.prefix + ownId;
      return { id, kind: name, suite, path, file, naming, inherited: inheritedBy({ file, id }), listed: own };
    });
  });
}

function pathsMatching(globs: string[], { projectRoot, exclude, places }: Suite): string[] {
  try {
    const found = findFiles(projectRoot, globs, {
      ignore: [...NEVER_SCENARIOS, ...exclude],
      skipDotFiles: true,
    });
    return found.map((file) => resolve(projectRoot, file)).sort();
  } catch (error) {
    const path = error instanceof Error && "path" in error ? String(error.path) : "a folder";
    throw new InputError(`cannot search ${path} for scenarios: ${causeOf(error)}`, places.include);
  }
}

function pathBelowRoot(path: string, file: string, suite: Suite): string {
  const below = relativePath(suite.root, path);
  if (staysInside(below)) return below;
  const fault = `${file} is not below the root of suite "${suite.name}"; set "root" to a folder that holds it`;
  throw new InputError(fault, suite.places.include);
}

/** Ids name files, so those that differ only in letter case would share a baseline on macOS and Windows. */
function refuseCollisions(scenarios: Scenarios): void {
  const owners = new Map<string, Scenario>();
  const cases = new Map<string, Case>();
  const refuse = (id: string, scenario: Scenario, other: Scenario) => {
    const remedy =
      other.suite === scenario.suite
        ? 'rename one, or give the suite a "namePattern"'
        : 'give one suite a "prefix"';
    const fault =
      other === scenario
        ? `two cases have the id "${id}"`
        : `the id "${id}" is also that of ${other.file} in suite "${other.suite.name}"; ${remedy}`;
    return new InputError(fault, { file: scenario.file, line: 1 });
  };
  for (const [scenario, ownCases] of scenarios) {
    const key = scenario.id.normalize().toLowerCase();
    const other = owners.get(key);
    if (other) throw refuse(scenario.id, scenario, other);
    owners.set(key, scenario);
    for (const testCase of ownCases) {
      const twin = cases.get(testCase.id);
      if (twin) throw refuse(testCase.id, scenario, twin.scenario);
      cases.set(testCase.id, testCase);
    }
  }
}
