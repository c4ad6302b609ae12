// From the script's arguments to a project and the cases to run.

import { realpathSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { numberOf } from "../../kinds/dakota/baseline-format.ts";
import { subtestOf } from "../../kinds/dakota/cases.ts";
import type { Installation } from "../../kinds/dakota/command-line.ts";
import { itemsOf, subtestOptions } from "../../kinds/dakota/header.ts";
import { dakotaSettings } from "../../kinds/dakota/kind.ts";
import { withPrerequisites } from "../../kinds/dakota/prerequisites.ts";
import { stemOf, TEST_FILES, testFilesIn } from "../../kinds/dakota/test-files.ts";
import type { Case, Scenarios } from "../../project/case.ts";
import { type Project, STATE_FOLDER, type Suite } from "../../project/config/project.ts";
import { slurmSchema } from "../../project/config/slurm.ts";
import type { FoundFile } from "../../project/kind.ts";
import { type Selection, select } from "../../run/select/select.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { isFile, relativePath } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";
import { didYouMean } from "../../support/suggest.ts";
import { Refusal, type ScriptOptions, type Targets } from "./options.ts";

/** The project that the script's options stand for, and its one suite. */
export function projectOf(options: ScriptOptions, installation: Installation): [Project, Suite] {
  const root = realpathSync(".");
  const kind = kindOf(options);
  const place = { file: "basecheck dakota" };
  const suite: Suite = {
    name: kind,
    kinds: [kind],
    traits: {},
    engine: { command: installation.command },
    include: [join(options["input-dir"] ?? "", TEST_FILES)],
    exclude: [],
    projectRoot: root,
    root: resolve(root, options["input-dir"] ?? ""),
    baselines: resolve(root, options["baseline-indir"] ?? ""),
    prefix: "",
    comment: false,
    settings: {},
    overrides: [],
    setup: [],
    teardown: [],
    presetSettings: dakotaSettings(),
    details: installation,
    places: { include: place, cases: place, engine: place },
  };
  const project: Project = {
    root,
    state: resolve(root, options["output-dir"] ?? "", STATE_FOLDER),
    features: [],
    cacheMegabytes: 0,
    tools: {},
    slurm: slurmSchema.parse({}),
    suites: [suite],
    listedCases: new Map(),
  };
  return [project, suite];
}

export const kindOf = ({ parallel }: ScriptOptions): string => (parallel ? "dakota-parallel" : "dakota");

/** The test files in the order that they were named. */
export function testFilesOf({ files, names }: Targets, suite: Suite, kind: string): FoundFile[] {
  // An id names its file, and any other spec needs them all.
  const fileOf = (name: string) =>
    [".in", ".json"].map((ending) => resolve(suite.root, name.replace(/(#[sp]\d+)?$/, ending))).find(isFile);
  const paths = [
    ...files.flatMap((pattern) => pathsOf(pattern, suite.root)),
    ...[...new Set(names.map(fileOf))].flatMap((path) => path ?? allTestFiles(suite)),
  ];
  if (files.length + names.length === 0) paths.push(...allTestFiles(suite));
  const byId = new Map<string, FoundFile>();
  for (const path of new Set(paths)) {
    const id = stemOf(basename(path));
    const file = relativePath(suite.projectRoot, path);
    const twin = byId.get(id);
    if (twin) throw new InputError(`it would share ${id}.tst and its baseline with ${twin.file}`, { file });
    byId.set(id, { id, suite, path, file, kind, inherited: [] });
  }
  return [...byId.values()];
}

function allTestFiles(suite: Suite): string[] {
  const paths = testFilesIn(suite);
  if (paths.length > 0) return paths;
  throw new InputError(`no test file in ${suite.root} matches ${TEST_FILES}`);
}

function pathsOf(pattern: string, cwd: string): string[] {
  const find = (glob: string) => findFiles(cwd, glob, { skipDotFiles: true });
  const found = isFile(resolve(cwd, pattern)) ? [pattern] : find(pattern);
  if (found.length > 0) return found.map((match) => resolve(cwd, match));
  throw new InputError(
    `no test file in ${cwd} matches ${pattern}${didYouMean(pattern, find("*.{in,json}"))}`,
  );
}

/** The cases that are asked for. There may be none, which the script does not take for a fault. */
export function chooseCases(
  scenarios: Scenarios,
  { files, names, number }: Targets,
  { labelRegex = [], ...selection }: Selection,
  project: Project,
): Case[] {
  const labels = labelRegex.map(compileLabel);
  const hasLabels = (testCase: Case) => {
    const { file, parallelism } = subtestOf(testCase);
    const own = itemsOf(subtestOptions(file.header, parallelism).Label);
    return labels.every((pattern) => own.some((label) => pattern.test(label)));
  };
  const labelled = [...scenarios].filter(([, [first]]) => (first ? hasLabels(first) : labels.length === 0));
  if (number !== undefined) {
    const lacking = labelled.filter(([, cases]) => cases.length <= number).map(([scenario]) => scenario);
    // When no file is named, files without that subtest are left out, unless none has it.
    const [first] = files.length > 0 || lacking.length === labelled.length ? lacking : [];
    if (first) throw new Refusal(`it has no subtest ${number}`, { file: first.file });
  }
  if (labelled.every(([, cases]) => cases.length === 0)) return [];
  const [suite] = project.suites;
  const named = names.length > 0 && suite ? files.flatMap((pattern) => pathsOf(pattern, suite.root)) : [];
  return select(
    project,
    new Map(labelled),
    { ...selection, names: [...named, ...names] },
    project.root,
  ).filter(({ name }) => number === undefined || numberOf(name) === number);
}

function compileLabel(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new Refusal(`--label-regex: ${messageOf(error)}`);
  }
}

/** The chosen cases of a file and their prerequisites. The others must go, since a file's cases run as one group. */
export function withoutUnneeded(cases: Case[], chosen: Case[], file: string): Case[] {
  const all = cases.map(subtestOf).sort((a, b) => a.number - b.number);
  const needed = withPrerequisites(chosen.map(subtestOf), all, file);
  return cases.filter((testCase) => needed.includes(subtestOf(testCase)));
}
