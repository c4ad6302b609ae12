// The two files from which Dakota's CMake build makes its CTest entries and the examples of its manual.

import type { Parallelism, TestFileHeader } from "../../kinds/dakota/header.ts";
import { readTestFile } from "../../kinds/dakota/subtest.ts";
import type { ScenarioFile } from "../../project/kind.ts";
import type { OutputFolder } from "./output-folder.ts";

const KINDS: [Parallelism, string][] = [
  ["s", "serial"],
  ["p", "parallel"],
];

export function writeProperties(
  scenarios: ScenarioFile[],
  nameOf: (scenario: ScenarioFile) => string,
  folder: OutputFolder,
): void {
  const files = scenarios.map((scenario) => ({
    name: nameOf(scenario),
    header: readTestFile(scenario).header,
  }));
  const linesFrom = (lines: typeof testLines) =>
    files.flatMap(({ name, header }) => lines(name, header)).join("");
  folder.write("dakota_tests.props", linesFrom(testLines));
  folder.write("dakota_usersexamples.props", linesFrom(exampleLines));
}

function testLines(name: string, { options, counts }: TestFileHeader): string[] {
  return (["ReqFiles", "DakotaConfig", "Label", "Count"] as const).flatMap((key) =>
    KINDS.flatMap(([kind, word]) => {
      const ofKind = [...options].filter(
        ([selection]) => selection.startsWith(kind) || !/^[sp]/.test(selection),
      );
      // Count is the number of the last subtest.
      const values =
        key === "Count" ? [String(counts[kind] - 1)] : ofKind.flatMap(([, own]) => own[key] ?? []);
      return values.length > 0 ? `${name}:${word}: ${key}=${[...new Set(values)].join(",")}\n` : [];
    }),
  );
}

function exampleLines(name: string, { options }: TestFileHeader): string[] {
  return [...options].flatMap(([selection, { UserMan }]) =>
    UserMan && selection.startsWith("s") ? `${UserMan} ${name} ${selection.slice(1)}\n` : [],
  );
}
