// What a test program said of one run, in the same form for every framework.

import type { Stream } from "../../exec/supervise.ts";

/** The file is spelt as the compiler was given it. */
export interface SourcePlace {
  file?: string;
  line?: number;
}

export interface Report {
  /** In the order that they started. */
  tests: TestReport[];
  /** The report was written to its end. */
  isComplete: boolean;
  /** Failures outside any test, as in a fixture's set-up. */
  strayFailures: Message[];
  /** Why the report cannot be read. */
  damage?: string;
}

export interface TestReport {
  /** The test's own body. Its name and place are the test's. */
  body: Section;
  /** The framework's verdict. Unset when the test did not reach its end. */
  succeeded?: boolean;
  /** It seemed to reach its end, but only the report that the program never wrote could prove it. */
  isUnproven?: boolean;
  /** The framework excuses its failures. `must` also fails it when it has none. */
  failing?: "may" | "must";
  /** Why the framework may fail it though no assertion did. */
  condition?: string;
  /** A failure that ends a section ends the test too, so the sections after it never run. */
  endsWithAnySection?: boolean;
  /** The sections that the program was in when it crashed, or when its report broke off. */
  stoppedIn?: Section[];
  /** The sections that it entered last. */
  lastEntered?: Section[];
  /** What it printed, where the framework keeps that apart from other tests' output. */
  printed?: Partial<Record<Stream, string>>;
}

/** A section may be entered many times. This holds what happened in all of them. */
export interface Section extends SourcePlace {
  name: string;
  children: Map<string, Section>;
  messages: Message[];
  durationMs?: number;
  assertions?: number;
}

export interface Message extends SourcePlace {
  /** `crash` is the framework's word on a signal. A `remark` decides nothing. */
  kind: "failure" | "crash" | "skip" | "remark";
  text: string;
  /** The test goes on after this failure, as after a `CHECK`. */
  carriesOn?: boolean;
  /** The values of the assertion, and the messages that were in scope. */
  details: string[];
}

/** Reads a report while the program writes it, so that a hang can be told from a long batch. */
export interface ReportReader {
  /** Is given the program's stdout as it comes. */
  onStdout?(chunk: Uint8Array): void;
  /** Reads on, and gives a number that grows whenever a test starts or ends. */
  progress(): number;
  /** Called once, after the program has ended. */
  finish(): Report;
}

export function newSection(name: string, place: SourcePlace = {}): Section {
  return { name, ...place, children: new Map(), messages: [] };
}

/** Whether the section, or one within it, has a message of one of these kinds. */
export function holds({ messages, children }: Section, ...kinds: Message["kind"][]): boolean {
  return (
    messages.some(({ kind }) => kinds.includes(kind)) ||
    [...children.values()].some((child) => holds(child, ...kinds))
  );
}

export function hasCrashed({ succeeded, isUnproven }: TestReport): boolean {
  return succeeded === undefined && !isUnproven;
}
