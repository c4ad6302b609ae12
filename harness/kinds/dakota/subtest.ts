// One subtest of a Dakota test file, and the input that it stands for.

import type { Scenario } from "../../project/case.ts";
import { readInputFile } from "../../project/input-file.ts";
import { encodingOf } from "../../support/text.ts";
import {
  type Parallelism,
  parseTestFileHeader,
  type SubtestOptions,
  subtestOptions,
  type TestFileHeader,
} from "./header.ts";
import { parseJsonTest } from "./json-test.ts";
import { isJson } from "./test-files.ts";

export interface TestFile {
  header: TestFileHeader;
  /** With plain line ends. */
  lines: string[];
  encoding: "latin1" | "utf8";
  /** Of a JSON test: the one input that it stands for. */
  json?: string;
}

export interface Subtest {
  file: TestFile;
  parallelism: Parallelism;
  number: number;
  options: SubtestOptions;
}

export function readTestFile(scenario: Pick<Scenario, "path" | "file">): TestFile {
  const input = readInputFile(scenario);
  const lines = input.lines.map((line) => line.replace(/\r\n?$/, "\n"));
  const encoding = encodingOf(input.bytes) === "latin1" ? "latin1" : "utf8";
  if (isJson(scenario.path)) return { ...parseJsonTest(lines.join(""), scenario.file), lines, encoding };
  return { header: parseTestFileHeader(lines, scenario.file), lines, encoding };
}

export function subtestsOf(file: TestFile, parallelism: Parallelism): Subtest[] {
  const subtest = (number: number) => ({
    file,
    parallelism,
    number,
    options: subtestOptions(file.header, parallelism, number),
  });
  return Array.from({ length: file.header.counts[parallelism] }, (_, number) => subtest(number));
}

export const nameOf = ({ parallelism, number }: Subtest): string => `${parallelism}${number}`;

/** The ending of the file that Dakota is given. */
export const inputEndingOf = ({ file }: Subtest): string => (file.json === undefined ? "in_" : "json_");

export const lineOf = (subtest: Subtest): number => subtest.file.header.lines.get(nameOf(subtest)) ?? 1;

type Switch = "unmarked" | "stays on" | "goes off" | "comes on";

/** The file as it is written is subtest s0, or p0 if it has no serial ones. */
function switchedLines({ file, parallelism, number }: Subtest): [line: string, state: Switch][] {
  const marker = (name: string) => new RegExp(`[\\s,]#${name}(?![^\\s,])`);
  const written = marker(file.header.counts.s > 0 ? "s0" : "p0");
  const own = marker(`${parallelism}${number}`);
  return file.lines
    .filter((line) => !line.startsWith("#@"))
    .map((line) => {
      if (written.test(line)) return [line, own.test(line) ? "stays on" : "goes off"];
      return [line, own.test(line) ? "comes on" : "unmarked"];
    });
}

/** The input that runs. It opens no window. */
export function runnableInput(subtest: Subtest): string {
  if (subtest.file.json !== undefined) return subtest.file.json;
  const lines = switchedLines(subtest).map(([line, state]) => {
    if (/^\s*graphics[,\s#sp\d]*$/.test(line)) return "# graphics\n";
    if (state === "goes off") return `#${line}`;
    return state === "comes on" ? line.replace("#", "") : line;
  });
  return lines.join("");
}

/** The input as a manual shows it: without markers, comment lines or runs of blank lines. */
export function tidyInput(subtest: Subtest): string {
  if (subtest.file.json !== undefined) return subtest.file.json;
  const lines = switchedLines(subtest).flatMap(([line, state]) => {
    if (state === "goes off" || (state === "unmarked" && line.startsWith("#"))) return [];
    const active = state === "comes on" ? line.replace(/^#/, "") : line;
    const text = state === "unmarked" ? active : active.replace(/#[sp]\d+,?/g, "");
    return {
      text: text.endsWith("\n") ? `${text.trimEnd()}\n` : text,
      gap: state === "unmarked" && text.trim() === "",
    };
  });
  return lines.map(({ text, gap }, index) => (gap && lines[index - 1]?.gap ? "" : text)).join("");
}
