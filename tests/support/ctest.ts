import { newProject } from "./project.ts";

const STAND_IN = `#!/bin/sh
case $1 in
  --show-only=json-v1) cat tests.json ;;
  --show-only) cat count ;;
  --help-property-list) printf 'WILL_FAIL\\nFUTURE\\n' ;;
esac
`;

/** A build folder whose CTest has these tests: each a shell script, or a script with its properties. */
export function buildFolder(tests, settings = {}, files = {}) {
  const listed = Object.entries(tests).map(([name, given]) => {
    const [script, properties = {}] = [given].flat();
    return {
      name,
      command: script === null ? undefined : ["/bin/sh", "-c", script],
      backtrace: 0,
      properties: Object.entries(properties).map(([name, value]) => ({ name, value })),
    };
  });
  const backtraceGraph = { files: ["../CMakeLists.txt"], nodes: [{ file: 0, line: 7 }] };
  return newProject({
    "basecheck.config.json": {
      suites: [{ name: "rest", kind: "ctest", engine: { command: ["./ctest"] }, ...settings }],
    },
    ctest: STAND_IN,
    "build/CTestTestfile.cmake": "",
    "build/tests.json": { version: { major: 1 }, backtraceGraph, tests: listed },
    "build/count": `Total Tests: ${listed.length}\n`,
    ...files,
  });
}

/** A regular expression, what a test prints, and whether CTest finds a match. */
export const REGEX_CASES = [
  ["a.b", "a\nb", true],
  ["^b", "a\nb\n", false],
  ["a$", "a", false],
  ["a.$", "a", true],
  ["^$", "", true],
  ["^a.b", "a\r\nb", true],
  ["^a.b", "a\0b", true],
  ["\\d", "1", false],
  ["\\d", "d", true],
  ["a{2}", "aa", false],
  ["a{2}", "a{2}", true],
  ["[\\n]", "\\", true],
  ["^[]x]+y", "]x]y", true],
  ["^[^]]y", "]y", false],
  ["^[a-c-]+z", "b-az", true],
  ["^[a^]+z", "^az", true],
  ["^(ab|c)+d", "abcd", true],
  ["^..z", "éz", true],
  ["é", "é", true],
  ["1\\.5", "105", false],
];
