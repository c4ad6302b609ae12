// From the script's arguments to a project and the cases to run.

import { realpathSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { numberOf } from "../../kinds/dakota/baseline-format.ts";
import type { DakotaDialect } from "../../kinds/dakota/dialect.ts";
import { itemsOf, subtestOptions } from "../../kinds/dakota/header.ts";
import { withPrerequisites } from "../../kinds/dakota/prerequisites.ts";
import { TEST_FILES } from "../../kinds/dakota/preset.ts";
import type { Case, Scenario } from "../../project/case.ts";
import { type Project, STATE_FOLDER, type Suite } from "../../project/config/project.ts";
import { slurmSchema } from "../../project/config/slurm.ts";
import { type Selection, select } from "../../run/select/select.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { isFile, relativePath } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";
import { didYouMean } from "../../support/suggest.ts";
import { Refusal, type ScriptOptions, type Targets } from "./options.ts";

export function projectOf(options: ScriptOptions, dialect: DakotaDialect): [Project, Suite] {
  const root = realpathSync(".");
  const suite: Suite = {
    name: options.parallel ? "dakota-parallel" : "dakota",
    engine: { command: ["dakota"] },
    include: [join(options["input-dir"] ?? "", TEST_FILES)],
    exclude: [],
    root: resolve(root, options["input-dir"] ?? ""),
    baselines: resolve(root, options["baseline-indir"] ?? ""),
    prefix: "",
    comment: false,
    settings: {},
    overrides: [],
    setup: [],
    teardown: [],
    dialect,
    placeOf: () => ({ file: "basecheck dakota" }),
  };
  const state = resolve(root, options["output-dir"] ?? "", STATE_FOLDER);
  return [
    {
      root,
      state,
      features: [],
      cacheMegabytes: 0,
      tools: {},
      slurm: slurmSchema.parse({}),
      suites: [suite],
    },
    suite,
  ];
}

/** The test files in the order that they were named, as yet without cases. */
export function scenariosOf({ files, names }: Targets, suite: Suite, { root }: Project): Scenario[] {
  // An id names its file, and any other spec needs them all.
  const fileOf = (name: string) => name.replace(/(#[sp]\d+)?$/, ".in");
  const named = names.map((name) => (isFile(resolve(suite.root, fileOf(name))) ? fileOf(name) : TEST_FILES));
  const patterns = files.length + names.length === 0 ? [TEST_FILES] : [...files, ...new Set(named)];
  const paths = patterns.flatMap((pattern) => pathsOf(pattern, suite.root));
  const byId = new Map<string, Scenario>();
  for (const path of new Set(paths)) {
    const [id, file] = [basename(path, ".in"), relativePath(root, path)];
    const twin = byId.get(id);
    if (twin) throw new InputError(`it would share ${id}.tst and its baseline with ${twin.file}`, { file });
    byId.set(id, { id, suite, path, file, cases: [] });
  }
  return [...byId.values()];
}

function pathsOf(pattern: string, cwd: string): string[] {
  const find = (glob: string) => findFiles(cwd, glob, { skipDotFiles: true });
  const found = isFile(resolve(cwd, pattern)) ? [pattern] : find(pattern);
  if (found.length > 0) return found.map((match) => resolve(cwd, match));
  throw new InputError(`no test file in ${cwd} matches ${pattern}${didYouMean(pattern, find("*.in"))}`);
}

/** The cases that are asked for. There may be none, which the script does not take for a fault. */
export function chooseCases(
  scenarios: Scenario[],
  { files, names, number }: Targets,
  { labelRegex = [], ...selection }: Selection,
  project: Project,
  dialect: DakotaDialect,
): Case[] {
  const labels = labelRegex.map(compileLabel);
  const hasLabels = (testCase: Case) => {
    const { file, kind } = dialect.subtestOf(testCase);
    const own = itemsOf(subtestOptions(file.header, kind).Label);
    return labels.every((pattern) => own.some((label) => pattern.test(label)));
  };
  const labelled = scenarios.filter(({ cases: [first] }) => (first ? hasLabels(first) : labels.length === 0));
  if (number !== undefined) {
    const lacking = labelled.filter(({ cases }) => cases.length <= number);
    // Where no file is named, the number picks from those that have it.
    const [first] = files.length > 0 || lacking.length === labelled.length ? lacking : [];
    if (first) throw new Refusal(`it has no subtest ${number}`, { file: first.file });
  }
  if (labelled.every(({ cases }) => cases.length === 0)) return [];
  const [suite] = project.suites;
  const named = names.length > 0 && suite ? files.flatMap((pattern) => pathsOf(pattern, suite.root)) : [];
  return select(project, labelled, { ...selection, names: [...named, ...names] }, project.root).filter(
    ({ name }) => number === undefined || numberOf(name) === number,
  );
}

function compileLabel(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new Refusal(`--label-regex: ${messageOf(error)}`);
  }
}

/** Leaves a scenario only the chosen cases and their prerequisites, since the runner takes a file's cases together. */
export function narrow(scenario: Scenario, chosen: Case[], dialect: DakotaDialect): void {
  const bySubtest = new Map(scenario.cases.map((testCase) => [dialect.subtestOf(testCase), testCase]));
  const all = [...bySubtest.keys()].sort((a, b) => a.number - b.number);
  const needed = withPrerequisites(
    chosen.map((testCase) => dialect.subtestOf(testCase)),
    all,
    scenario.file,
  );
  scenario.cases = [...bySubtest].filter(([subtest]) => needed.includes(subtest)).map(([, it]) => it);
}
