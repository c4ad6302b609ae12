import { basename, dirname, extname } from "node:path";
import type { Project, Suite } from "./config/project.ts";
import type { Settings } from "./config/settings.ts";
import type { SectionFilter } from "./section-filter.ts";

export const CODE_FILE = /\.scenario\.(m?ts|[cm]?js)$/;

export interface Scenario {
  id: string;
  suite: Suite;
  path: string;
  /** The path from the project's folder, for messages. */
  file: string;
  /** In the order that they run. */
  cases: Case[];
  /** A file of `scenario()` calls. Each is a case here, and gives a result for each of its leaf sections. */
  isCode?: boolean;
}

/** The unit that runs and gets a verdict. */
export interface Case {
  id: string;
  /** What follows `#` in the id. It is empty for a scenario's only case. */
  name: string;
  scenario: Scenario;
  /** Where the scenario declares the case. */
  line: number;
  subtest?: string;
  /** Its place in the config's list of cases, which orders its group. */
  order?: number;
  /** The matrix point. */
  params: Record<string, string>;
  settings: Settings;
  /** The `suite()` blocks around a code scenario, from the outermost. */
  suites?: string[];
  /** Set by a selection that asks for only some of a code scenario's sections. */
  sections?: SectionFilter;
}

export function caseId(scenarioId: string, name: string): string {
  return name === "" ? scenarioId : `${scenarioId}#${name}`;
}

export function withoutEnding(path: string): string {
  return path.slice(0, path.length - (CODE_FILE.exec(path)?.[0] ?? extname(path)).length);
}

/** The placeholders that are known before a case runs. */
export function placeholdersOf(
  { id, scenario: { path }, params }: Case,
  project: Project,
): Record<string, string> {
  return { ...params, id, project: project.root, dir: dirname(path), name: withoutEnding(basename(path)) };
}

const casesByName = new WeakMap<Case[], Map<string, Case>>();

export function caseNamed({ cases }: Scenario, name: string): Case | undefined {
  if (cases.length < 2) return cases.find((testCase) => testCase.name === name);
  // A matrix can have many thousands of cases, each of which asks.
  if (!casesByName.has(cases))
    casesByName.set(cases, new Map(cases.map((testCase) => [testCase.name, testCase])));
  return casesByName.get(cases)?.get(name);
}
