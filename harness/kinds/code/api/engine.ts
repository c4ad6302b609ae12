import type { BestPoint, StudyOptions, StudyResult } from "../../../../engine/index.ts";

/** The suite's engine, of whichever kind, as a scenario drives it. */
export interface ScenarioEngine {
  /** Runs the engine on this text in the case's folder. It rejects unless the exit code is the expected one. */
  run(input: string, options?: EngineRunOptions): Promise<EngineRun>;
  /** The same for a file, by its path from the scenario's folder. */
  runFile(path: string, options?: EngineRunOptions): Promise<EngineRun>;
  /** All that a module engine exports, to drive it call by call. */
  module<Exports = Record<string, unknown>>(): Promise<Exports>;
}

export interface EngineRunOptions {
  /** The name of the input file. Unset: the scenario file's, ending in `.in`. */
  name?: string;
  /** Arguments after those of the settings. */
  args?: string[];
  env?: Record<string, string>;
  /** Values for the placeholders in the input and the command. */
  params?: Record<string, string | number>;
  /** Unset: as the settings say, which is 0 by default. */
  exitCode?: number | "nonzero" | "any";
  /** Direct functions for the study engine. */
  functions?: StudyOptions["functions"];
}

export interface EngineOutput {
  stdout: string;
  stderr: string;
  exitCode: number;
  /** The text of a file in the case's folder. It throws if another run of the case wrote the file last. */
  read(name: string): string;
}

/** What only the study engine gives. Reading one of these from another run throws. */
export interface StudyRun extends StudyResult {
  best: BestPoint;
  /** Each evaluation in order: the variables and responses by their labels. */
  history: Record<string, number>[];
}

export type EngineRun = EngineOutput & StudyRun;
