// Works out, once, all that follows from a case's settings. It reads no file, and lists folders only for a `*` in `baseline`.
import { basename, dirname, extname, posix } from "node:path";
import { COMPARE_KEYS, type CompareSettings } from "../compare/settings.ts";
import { isGlob, literalGlob } from "../support/find-files.ts";
import { fill } from "../support/placeholders.ts";
import { type Listings, resolveBaseline } from "./baseline-pattern.ts";
import { withConvergenceCases } from "./between/convergence-cases.ts";
import type { Case, PathPattern, Scenario } from "./case.ts";
import { caseId, inputNameOf } from "./case.ts";
import type { Settings } from "./config/settings.ts";
import type { DeclaredCase, Kind, ScenarioFile } from "./kind.ts";
import type { DeclaredOutput, OutputHandling } from "./outputs.ts";
import { isStream, withNearer } from "./outputs.ts";

export function resolveScenario(
  { id, suite, path, file, naming }: ScenarioFile,
  kindName: string,
  kind: Kind,
  declared: DeclaredCase[],
  listings: Listings = new Map(),
): [Scenario, Case[]] {
  const subtests = [...new Set(declared.flatMap(({ subtest }) => subtest ?? []))];
  const baselineName = kind.baselines?.nameOf(id, suite) ?? "";
  const baseline: Scenario["baseline"] = { name: baselineName, parts: [], single: false };
  const scenario: Scenario = {
    id,
    kind: kindName,
    suite,
    path,
    file,
    naming,
    subtests,
    baseline,
    ...kind.traits,
  };
  const name = naming?.name ?? withoutEnding(basename(path), kind);
  const cases = declared.map((declaredCase) => resolveCase(declaredCase, scenario, name, listings));

  for (const testCase of cases) {
    const stored = testCase.outputs
      .filter((output) => output.baseline === undefined)
      .map((output) => output.name);
    const main = stored.includes("stdout") ? "stdout" : (stored[0] ?? "stdout");
    baseline.parts.push({ case: testCase.name, output: main });
    baseline.single = cases.length === 1 && stored.length === 1 && !isGlob(main) && !scenario.hasSections;
  }
  return [scenario, withConvergenceCases(cases)];
}

export function withoutEnding(path: string, { ending }: Kind): string {
  return path.slice(0, path.length - (ending?.exec(path)?.[0] ?? extname(path)).length);
}

function resolveCase(declared: DeclaredCase, scenario: Scenario, fileName: string, listings: Listings): Case {
  const { params, settings } = declared;
  const id = caseId(scenario.id, declared.name);
  const input = inputNameOf(scenario);
  const dir = dirname(scenario.path);
  const paths = { id, project: scenario.suite.projectRoot, dir, name: fileName };
  const placeholders = { ...params, ...paths };
  const inputPattern = (text: string) => patternOf(text, params, paths);
  // An output lies in the case's folder, so {project} and {dir} are not filled in its name.
  const outputPattern = (text: string) => patternOf(text, params, { id, input, name: fileName });

  const { filters, values = [] } = settings;
  const outputDefaults: OutputHandling = { filters, values, compare: compareSettingsIn(settings) };
  const outputs = (scenario.judgesItself ? [] : settings.outputs).map((output): DeclaredOutput => {
    const own = typeof output === "string" ? { name: output } : output;
    const { baseline = settings.baseline, rawBaseline = settings.rawBaseline, convert, compareWith } = own;
    const { name, glob } = outputPattern(own.name);
    const pattern = { name: normalized(name), glob: normalized(glob) };
    return {
      ...outputDefaults,
      ...pattern,
      ifBaseline: own.ifBaseline,
      template: own.name,
      compare: withNearer(outputDefaults.compare, own),
      convert,
      compareWith,
      diffExitCodes: own.diffExitCodes,
      keepsRaw: Boolean(rawBaseline || convert),
      ...(baseline && resolveBaseline(baseline, { ...placeholders, input }, pattern, scenario, listings)),
    };
  });
  return {
    ...declared,
    id,
    scenario,
    placeholders,
    files: settings.files.map(inputPattern),
    stdinFile: typeof settings.stdin === "string" ? inputPattern(settings.stdin) : undefined,
    outputs,
    outputDefaults,
    requiredFiles: (settings.mustExist ?? []).map(outputPattern),
  };
}

/** A matrix value may itself be a glob, but a path stands for itself alone. */
function patternOf(
  written: string,
  params: Record<string, string>,
  paths: Record<string, string>,
): PathPattern {
  // Before a placeholder too, a backslash is a separator on Windows.
  const text = process.platform === "win32" ? written.replaceAll("\\", "/") : written;
  if (!text.includes("{")) return { name: text, glob: text };
  const literals = Object.fromEntries(Object.entries(paths).map(([key, path]) => [key, literalGlob(path)]));
  return { name: fill(text, { ...params, ...paths }), glob: fill(text, { ...params, ...literals }) };
}

/** `./stdout` keeps its spelling, which tells the file from the stream. */
function normalized(name: string): string {
  const normal = posix.normalize(name).replace(/(?<=.)\/$/, "");
  return isStream(normal) ? name : normal;
}

function compareSettingsIn(settings: Settings): CompareSettings {
  return Object.fromEntries(COMPARE_KEYS.map((key) => [key, settings[key]]));
}
