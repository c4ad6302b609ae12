// GoogleTest writes its JSON report only at the very end. Until then, its console output tells which test runs.

import { readFileSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import * as z from "zod";
import { isFile } from "../../../support/files.ts";
import type { Framework, ListedTest } from "../framework.ts";
import { type Message, newSection, type Report, type ReportReader, type TestReport } from "../report.ts";
import { roundingHint } from "../rounded-values.ts";

export const gtest: Framework = {
  title: "GoogleTest",
  hasSections: false,
  reserved: /^--gtest_(filter|output|repeat|brief|fail_fast|list_tests)\b/,
  // Older versions refuse some of these as options.
  env: {
    GTEST_BRIEF: "0",
    GTEST_FAIL_FAST: "0",
    GTEST_REPEAT: "1",
    GTEST_SHARD_INDEX: "0",
    GTEST_TOTAL_SHARDS: "1",
  },
  async list(ask) {
    const { written } = await ask((path) => [
      "--gtest_list_tests",
      "--gtest_filter=*",
      `--gtest_output=json:${path}`,
    ]);
    return entriesIn(written)?.map(listedTest);
  },
  // These marks of the filter's syntax can only stand in a name that is made at run time.
  select: (tests) => [`--gtest_filter=${tests.map(({ name }) => name.replace(/[-:*]/g, "?")).join(":")}`],
  reportTo: (path) => [`--gtest_output=json:${path}`, "--gtest_color=no"],
  readReport: (path) => new GoogleTestReader(path),
};

const entrySchema = z.object({
  name: z.string().default(""),
  file: z.string().optional(),
  line: z.number().optional(),
  status: z.string().optional(),
  result: z.string().optional(),
  time: z.string().optional(),
  timestamp: z.string().optional(),
  value_param: z.string().optional(),
  type_param: z.string().optional(),
  // A test that did not fail may have recorded a property of this name.
  failures: z
    .array(z.object({ failure: z.string() }))
    .or(z.string().transform(() => []))
    .default([]),
});
const reportSchema = z.object({
  testsuites: z.array(z.object({ name: z.string(), testsuite: z.array(entrySchema) })),
});

/** A test of the listing or the report. One without a name holds the failures outside the tests. */
type Entry = z.output<typeof entrySchema> & { suite: string };

function entriesIn(json: string): Entry[] | undefined {
  try {
    const { testsuites } = reportSchema.parse(JSON.parse(json));
    return testsuites.flatMap(({ name, testsuite }) => testsuite.map((entry) => ({ ...entry, suite: name })));
  } catch {
    return undefined;
  }
}

function listedTest({ suite, name, file, line }: Entry): ListedTest {
  const isDisabled = /(^|\/)DISABLED_/.test(`${suite}/${name}`);
  return { name: `${suite}.${name}`, file, line, settings: isDisabled ? { skip: "disabled" } : {} };
}

const PLACE = /^(?:unknown file|(.+)[:(](\d+)\)?)/;
const CONSOLE_MESSAGE = new RegExp(`${PLACE.source}: (Failure|Skipped|error:)\\s*(.*)$`);
const MOST_LINES = 200;
const LONGEST_LINE = 1 << 16;

/** A test as the console showed it. */
interface Shown {
  name: string;
  lines: string[];
  hasEnded: boolean;
}

class GoogleTestReader implements ReportReader {
  readonly #path: string;
  readonly #decoder = new StringDecoder();
  readonly #shown: Shown[] = [];
  readonly #betweenTests: string[] = [];
  #unfinishedLine = "";
  #events = 0;

  constructor(path: string) {
    this.#path = path;
  }

  onStdout(chunk: Uint8Array): void {
    const lines = (this.#unfinishedLine + this.#decoder.write(chunk)).split(/\r?\n/);
    this.#unfinishedLine = lines.pop()?.slice(-LONGEST_LINE) ?? "";
    for (const line of lines) this.#onLine(line);
  }

  /** A test's own output may lack its last line end, so a mark need not start the line. */
  #onLine(line: string): void {
    const last = this.#shown.at(-1);
    if (last && !last.hasEnded) {
      const end = /\[ +(?:OK|FAILED|SKIPPED) +\] (.+?)(?:, where .*| \(\d+ ms\))?$/.exec(line);
      last.hasEnded = end?.[1] === last.name;
      const printed = last.hasEnded ? line.slice(0, end?.index) : line;
      if (last.lines.push(printed) > MOST_LINES) last.lines.shift();
      if (last.hasEnded) this.#events++;
      return;
    }
    const name = /\[ RUN {6}\] (.+)$/.exec(line)?.[1];
    if (name) {
      this.#shown.push({ name, lines: [], hasEnded: false });
      this.#events++;
    }
    const isInMessage = this.#betweenTests.length > 0 && !this.#betweenTests.at(-1)?.startsWith("[");
    if ((isInMessage || CONSOLE_MESSAGE.test(line)) && this.#betweenTests.length < MOST_LINES)
      this.#betweenTests.push(line);
  }

  progress(): number {
    return this.#events;
  }

  finish(): Report {
    const outside = consoleMessages(this.#betweenTests);
    const strayFailures = outside.filter(({ kind }) => kind === "failure");
    if (!isFile(this.#path))
      return { tests: this.#shown.map(unprovenTest), isComplete: false, strayFailures };
    const entries = entriesIn(readFileSync(this.#path, "utf8"));
    if (!entries)
      return { tests: [], isComplete: false, strayFailures, damage: "it is not GoogleTest's JSON" };
    const shown = new Map(this.#shown.map(({ name, lines }) => [name, lines]));
    const nameless = entries.filter(({ name }) => name === "").flatMap(failuresOf);
    return {
      tests: entries
        .filter(({ name, status }) => name && status === "RUN")
        .map((entry) => testOf(entry, shown, outside)),
      isComplete: true,
      strayFailures: nameless.length > 0 ? nameless : strayFailures,
    };
  }
}

function unprovenTest({ name, lines, hasEnded }: Shown): TestReport {
  const body = { ...newSection(name), messages: consoleMessages(lines) };
  return { body, isUnproven: hasEnded, printed: { stdout: lines.join("\n") } };
}

/** When a global environment skips, GoogleTest starts no test, and reports that each has passed in 1970. */
const neverStarted = ({ timestamp = "" }: Entry) => /^19(69|70)-/.test(timestamp);

function testOf(entry: Entry, shown: Map<string, string[]>, outside: Message[]): TestReport {
  const name = `${entry.suite}.${entry.name}`;
  const lines = shown.get(name) ?? [];
  const messages = failuresOf(entry);
  const succeeded = messages.length === 0;
  if (entry.result === "SKIPPED" || (neverStarted(entry) && !shown.has(name))) {
    const reason = [...consoleMessages(lines), ...outside].find(({ kind }) => kind === "skip");
    messages.push(reason ?? { kind: "skip", text: "", details: [] });
  }
  const body = { ...newSection(name), messages, durationMs: Number.parseFloat(entry.time ?? "0") * 1000 };
  // The console repeats the failures.
  const told = new Set(entry.failures.flatMap(({ failure }) => failure.split("\n")));
  const own = lines.filter((line) => !told.has(line) && !CONSOLE_MESSAGE.test(line));
  return { body, succeeded, printed: { stdout: own.join("\n") } };
}

function failuresOf({ failures, value_param, type_param }: Entry): Message[] {
  const parameters = [
    value_param && `GetParam() = ${value_param}`,
    type_param && `TypeParam = ${type_param}`,
  ];
  const context = parameters.flatMap((text) => (text ? `with: ${text}` : []));
  return failures.map(({ failure }) => {
    const [place = "", ...lines] = failure.trimEnd().split("\n");
    const message = messageAt(PLACE.exec(place), "failure", lines);
    const hint = roundingHint(comparisonIn(lines), "EXPECT_DOUBLE_EQ and EXPECT_NEAR print more");
    return { ...message, details: [...message.details, ...hint, ...context] };
  });
}

/** The values of a failed comparison, as in `0.3 == 0.3`. */
function comparisonIn([title = "", ...lines]: string[]): string {
  const [, operator, left, right] = /^Expected: .*\) (\S+) \(.*, actual: (\S+) vs (\S+)$/.exec(title) ?? [];
  if (operator) return `${left} ${operator} ${right}`;
  if (title !== "Expected equality of these values:") return "";
  // An operand's value follows it on a line of its own, unless it is a literal.
  const operands = [...lines.join("\n").matchAll(/^ {2}(\S.*)(?:\n {4}Which is: (.*))?/gm)];
  return operands
    .map(([, written, value]) => value ?? written)
    .slice(0, 2)
    .join(" == ");
}

/** Each runs from its heading to the next, or to the next mark such as `[ RUN ]`. */
function consoleMessages(lines: string[]): Message[] {
  return lines.flatMap((line, at) => {
    const heading = CONSOLE_MESSAGE.exec(line);
    if (!heading) return [];
    const rest = lines.slice(at + 1);
    const end = rest.findIndex((next) => next.startsWith("[") || CONSOLE_MESSAGE.test(next));
    const body = [heading[4] ?? "", ...(end < 0 ? rest : rest.slice(0, end))].filter(Boolean);
    return messageAt(heading, heading[3] === "Skipped" ? "skip" : "failure", body);
  });
}

function messageAt(place: RegExpExecArray | null, kind: Message["kind"], lines: string[]): Message {
  // FAIL() and ADD_FAILURE() put this word before the user's own.
  const [text = "", ...details] = lines[0] === "Failed" && lines.length > 1 ? lines.slice(1) : lines;
  return { kind, text, details, file: place?.[1], line: Number(place?.[2]) || undefined };
}
