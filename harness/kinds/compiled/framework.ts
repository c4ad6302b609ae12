// What the compiled kinds need to know of a C++ test framework.

import type { Supervised } from "../../exec/supervise.ts";
import type { Layer } from "../../project/config/settings.ts";
import type { ReportReader, SourcePlace } from "./report.ts";

export interface Framework {
  /** As its makers spell it. */
  title: string;
  hasSections: boolean;
  /** It cannot be trusted to run one section with all that lies in it, so sections are only picked from its report. */
  runsTestsWhole?: boolean;
  /** The options that choose, order or report tests. They are ours to give, so `args` must not. */
  reserved: RegExp;
  /** Overrules variables by which the user's environment would change what runs. */
  env?: Record<string, string>;
  /** The program's tests, or none if it does not answer as this framework would. */
  list(ask: Ask): Promise<ListedTest[] | undefined>;
  /** The arguments that run these tests of one program. With `sections`, they may leave out any other section. */
  select(tests: ListedTest[], sections: string[]): string[];
  /** The arguments that make it write the report which `readReport` reads. */
  reportTo(path: string): string[];
  /** The arguments for the run's options. They are also part of the command that reproduces a failure. */
  options?(options: { seed: number; success?: boolean }, givenArgs: string[]): string[];
  readReport(path: string): ReportReader;
}

/** Runs the program with these arguments. They may name a free path, and `written` is what it wrote there. */
export type Ask = (args: (path: string) => string[]) => Promise<Supervised & { written: string }>;

/** A test as its program lists it. It is the `details` of its case. */
export interface ListedTest extends SourcePlace {
  /** As the program spells it. It need not be unique. */
  name: string;
  /** What tells it from another of the same name: its suite, class or tags. */
  qualifier?: string;
  settings: Pick<Layer, "tags" | "hidden" | "skip">;
  /** The arguments that run it, where its name would not or would run others too. It then joins no batch. */
  selector?: string[];
}

/** Gives the tests whose `keyOf` is the same as another's. */
export function namesakes(tests: ListedTest[], keyOf: (test: ListedTest) => string): Set<ListedTest> {
  const first = new Map<string, ListedTest>();
  const found = new Set<ListedTest>();
  for (const test of tests) {
    const other = first.get(keyOf(test));
    if (other) found.add(other).add(test);
    else first.set(keyOf(test), test);
  }
  return found;
}
