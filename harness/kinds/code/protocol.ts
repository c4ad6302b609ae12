// What the runner and its workers say to each other.

import type { CompareSettings } from "../../compare/index.ts";
import type { Usage } from "../../exec/usage/usage.ts";
import type { Suite } from "../../project/config/project.ts";
import type { Settings } from "../../project/config/settings.ts";
import type { Route, SectionPath } from "../../project/section-filter.ts";
import type { Benchmark, Marks } from "./api/context.ts";
import type { ScenarioOptions } from "./api/registry.ts";

/** A case's short timeout must not fail the loading of its file, or the teardown of that file's fixtures. */
export const LEAST_SECONDS_OUTSIDE_CASES = 10;

export type WorkerRequest = CollectRequest | SectionRequest | ReleaseRequest;

/** Loads files, and sends a `Collected` for each. */
export interface CollectRequest {
  kind: "collect";
  paths: string[];
}

/** `leftWork` says that something which the file started as it loaded is still going. */
export type Collected = { scenarios: Declared[]; leftWork: boolean } | { broken: Fault };

export interface Declared {
  name: string;
  line: number;
  suites: string[];
  layers: ScenarioOptions[];
}

/** Runs a scenario's body once. It sends lists of `SectionEvent`, and returns a `SectionReply`. */
export interface SectionRequest {
  kind: "section";
  path: string;
  name: string;
  id: string;
  route: Route;
  engine: Suite["engine"];
  settings: Pick<Settings, "args" | "env" | "exitCode" | "maxOutput" | "stdin" | "wrapper">;
  /** The placeholders of the engine's command. */
  params: Record<string, string>;
  /** The files of the records get this path, with a number added. */
  tempPath: string;
  seed: number;
  success: boolean;
  benchmark: boolean;
}

/** Tears down the fixtures of this scope and those within it, and returns a `Fault` for each teardown that threw. */
export interface ReleaseRequest {
  kind: "release";
  scope: "file" | "worker";
}

export interface Fault {
  message: string;
  /** The user's own line, by the absolute path of its file. */
  place?: { file: string; line: number };
  /** More lines: a diff, context messages, or the calls that led here. */
  details?: string[];
}

/** `error` is a misuse of the harness, or a fault outside the scenario's own flow. `crash` is the engine's. */
export interface Note extends Fault {
  level: "passed" | "warning" | "fail" | "error" | "crash";
  /** The innermost section that was running. Only the note that counts the omitted ones has none. */
  section?: SectionPath;
}

export type SectionEvent =
  | { type: "found"; path: SectionPath; line?: number; marks: Marks }
  | { type: "entered"; path: SectionPath }
  /** Its body ran to the end, so all its sections were found. */
  | { type: "finished"; path: SectionPath }
  | { type: "note"; note: Note }
  | { type: "skipped"; reason: string }
  | { type: "drewRandom" }
  | { type: "record"; name: string; path: string; settings: CompareSettings; section: SectionPath }
  | { type: "benchmark"; benchmark: Benchmark; section: SectionPath };

export interface SectionReply {
  /** The events that were not sent yet. */
  events: SectionEvent[];
  assertions: number;
  /** Whether it, or a fixture that it shares, used the suite's engine. */
  usedEngine: boolean;
  /** As in a `ResultBasis`. */
  engineInputs?: Record<string, string>;
  /** What the programs that `t.engine` started used. */
  usage?: Usage;
  /** Whether the worker holds fixtures that outlive the case. */
  holdsFixtures: boolean;
  /** Whether code of this case may still be running, so that the worker must take no other. */
  tainted: boolean;
}
