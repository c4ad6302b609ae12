// Scenarios and cases are plain data, which can be sent to another thread. resolve.ts makes them.

import { basename, resolve } from "node:path";
import type { CompareSettings } from "../compare/settings.ts";
import { fill } from "../support/placeholders.ts";
import type { Converges } from "./config/converges.ts";
import type { Suite } from "./config/project.ts";
import type { Settings } from "./config/settings.ts";
import type { Naming } from "./name-pattern.ts";
import type { DeclaredOutput, OutputHandling } from "./outputs.ts";
import type { SectionFilter } from "./section-filter.ts";
import { isAtOrBelow } from "./section-filter.ts";

/** What the scenarios of a kind are like. */
export interface Traits {
  /** Only a run can tell a case's results: there is one for each leaf section, and each names its own outputs. */
  hasSections?: boolean;
  /** A worker must load the file before it can run any of its cases, so they are best run by the same one. */
  sharesWorker?: boolean;
  /** Settings can stand in `#@` lines at the top of the file. */
  takesHeader?: boolean;
  /** The engine may be given files and programs that no setting names, so its output is never cached. */
  readsUndeclaredFiles?: boolean;
  /** Built programs are asked for the cases, so the suite's `setup` runs before discovery. */
  asksPrograms?: boolean;
  /** The test gives its own verdict. It has no outputs and no baselines, and the suite has no engine. */
  judgesItself?: boolean;
  /** The cases are CTest's own tests, so they are never handed back to it. */
  isFromCTest?: boolean;
  /** Many cases run in one process, unless `--isolate process` gives each its own. */
  runsInBatches?: boolean;
}

export interface Scenario extends Traits {
  id: string;
  /** The name under which its kind is registered. */
  kind: string;
  suite: Suite;
  path: string;
  /** The path from the project's folder, for messages. */
  file: string;
  /** Set where the suite's `namePattern` fits the file. */
  naming?: Naming;
  /** The names of its subtests. */
  subtests: string[];
  baseline: {
    /** The path of its baseline file, from the suite's baseline folder. */
    name: string;
    /** Its cases in order, each with its main output. A file without headings stands for the first. */
    parts: { case: string; output: string }[];
    /** Whether that first part is the only one expected, and so needs no heading. */
    single: boolean;
  };
}

/** Every scenario in the order of discovery, each with its cases in the order that they run. */
export type Scenarios = Map<Scenario, Case[]>;

/** The unit that runs and gets a verdict. */
export interface Case<Details = unknown> {
  id: string;
  /** What follows `#` in the id. It is empty for a scenario's only case. */
  name: string;
  scenario: Scenario;
  /** Where the case is declared. The file is unset when it is the scenario's own. */
  file?: string;
  line: number;
  subtest?: string;
  /** Its place in the config's list of cases, which orders its group. */
  order?: number;
  /** The matrix point. */
  params: Record<string, string>;
  /** The matrix point, and the other placeholders that are known before the case runs. */
  placeholders: Record<string, string>;
  /** The `suite()` blocks around it, from the outermost. */
  suites?: string[];
  /** Other cases that decide when it runs. Unlike those of `dependsOn`, they hand on no files. */
  ties?: Ties;
  /** The cases whose outputs of the same run its own must agree with. */
  partners?: Case[];
  /** Set for a case that runs no engine, and checks the order of convergence of others. */
  convergence?: ConvergenceCheck;
  /** The ids of the cases that have it as a partner, or as a level. */
  checkedBy?: string[];
  /** Set by a selection that asks for only some of its sections. */
  sections?: SectionFilter;

  settings: RunSettings;
  /** The files that it reads besides its input, from the scenario's folder; and the one that it gets on stdin. */
  files: PathPattern[];
  stdinFile?: PathPattern;
  outputs: DeclaredOutput[];
  /** What holds for an output that it does not declare, such as a record. */
  outputDefaults: OutputHandling;
  /** The files that the engine must write, which may or may not be outputs. */
  requiredFiles: PathPattern[];
  /** What only its kind understands. */
  details?: Details;
}

/** Cases are named by their ids. */
export interface Ties {
  /** Those that run whenever this one does. */
  brings?: string[];
  /** Those that must end first, if they run. */
  follows?: string[];
  /** No other case runs at the same time. */
  runsAlone?: boolean;
  /** It sets up or cleans up for others, so it must not run again merely to be timed. */
  isFixture?: boolean;
}

export interface ConvergenceCheck extends Required<Converges> {
  /** From the coarsest to the finest. `step` is in proportion to the size of a cell. */
  levels: { testCase: Case; step: number }[];
}

/** A case's settings, without those that went into its files and outputs, so that no stage works these out again. */
export type RunSettings = Omit<
  Settings,
  | keyof CompareSettings
  | "files"
  | "outputs"
  | "filters"
  | "values"
  | "baseline"
  | "rawBaseline"
  | "mustExist"
>;

/** A user's name for files, with its placeholders filled. It is a glob only where no file or folder has this name. */
export interface PathPattern {
  name: string;
  glob: string;
}

export function caseId(scenarioId: string, name: string): string {
  return name === "" ? scenarioId : `${scenarioId}#${name}`;
}

/** The name under which the engine gets the input. */
export function inputNameOf({ path, naming }: Scenario): string {
  return basename(path, naming?.isPacked ? ".gz" : "");
}

export function allCases(scenarios: Scenarios): Case[] {
  return [...scenarios.values()].flat();
}

/** Whether the case is one run of the engine, with outputs that it declares. */
export function runsEngineOnInput({ scenario, convergence }: Case): boolean {
  return !scenario.hasSections && !scenario.judgesItself && !convergence;
}

/** The cases whose outputs this one reads. They run first, and whenever it does. */
export function casesReadBy({ partners = [], convergence }: Case): Case[] {
  return convergence ? convergence.levels.map(({ testCase }) => testCase) : partners;
}

/** Whether a result or a baseline part of this name is the case's own, or that of one of its sections. */
export function ownsName(testCase: Case, name: string): boolean {
  return testCase.scenario.hasSections ? isAtOrBelow(name, testCase.name) : name === testCase.name;
}

/** Every command that the case starts: the engine's, the wrapper, and the steps before and after. */
export function commandsOf(
  { scenario, settings, placeholders }: Case,
  engine = scenario.suite.engine,
  wrapper = settings.wrapper ?? [],
): string[][] {
  const { args, before = [], after = [] } = settings;
  let start: string[] = [];
  if (engine !== "study")
    start = "command" in engine ? engine.command : [resolve(scenario.suite.projectRoot, engine.module)];
  return [[...start, ...args], wrapper, ...before, ...after].map((command) =>
    command.map((word) => fill(word, placeholders)),
  );
}
