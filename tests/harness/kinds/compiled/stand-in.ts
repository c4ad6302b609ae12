import { runIn } from "../../../support/in-process.ts";
import { newProject } from "../../../support/project.ts";

/**
 * A script that answers as a Catch2 3 program does, so that no compiler is needed. Each test is a line of shell, which
 * may call `check OK` and `section NAME COMMAND...`. tests/external/frameworks has the real frameworks.
 */
export function catch2Program(tests, atExit = "") {
  const all = Object.entries(tests).map(([title, body], index) => {
    const [, name, tags] = /^(.*?) ?((?:\[.*\])?)$/.exec(title);
    return { name, tags, body, line: index + 1 };
  });
  const listed = ({ name, tags, line }) =>
    `<TestCase><Name>${name}</Name><Tags>${tags}</Tags><SourceInfo><File>unit.cpp</File><Line>${line}</Line></SourceInfo></TestCase>`;
  const run = ({ name, tags, body, line }) => `case $spec in *'"${name}"'*)
  ok=true; echo "$$ ${name}" >> "$home/trace"
  say '<TestCase name="${name}" tags="${tags}" filename="unit.cpp" line="${line}">'
  ${body}
  say "<OverallResult success='$ok'/></TestCase>"
esac`;
  return `#!/bin/sh
home=$(dirname "$0")/..; code=0
for word; do
  [ "$last" = --out ] && out=$word
  case $word in --list-tests) list=1 ;; '"'*) spec=$word ;; esac
  last=$word
done
say() { echo "$1" >> "$out"; }
check() {
  [ "$1" = 0 ] && return
  ok=false; code=42
  say '<Info>cells := 40</Info><Expression success="false" type="CHECK" filename="unit.cpp" line="70">'
  say '<Original>a &lt; b</Original><Expanded>2 &lt; 1</Expanded></Expression>'
}
section() { say "<Section name='$1'>"; shift; "$@"; say '</Section>'; }
if [ "$list" ]; then say '<MatchingTests>${all.map(listed).join("")}</MatchingTests>'; exit; fi
say '<Catch2TestRun>'
${all.map(run).join("\n")}
say '<OverallResults/></Catch2TestRun>'
${atExit}
exit $code
`;
}

export const unitSuite = (settings = {}) => ({
  name: "unit",
  kind: "catch2",
  root: "build",
  include: "*_test",
  ...settings,
});

export function unitProject(tests, settings = {}, atExit = "") {
  const project = newProject({
    "basecheck.config.json": { suites: [unitSuite(settings)] },
    "build/a_test": catch2Program(tests, atExit),
    "unit.cpp": "",
    trace: "",
  });
  const run = (options = {}) => {
    project.write({ trace: "" });
    return runIn(project, { jobs: 1, ...options });
  };
  /** The tests that each process of the last run started. */
  const processes = () => {
    const names = new Map();
    for (const [, id, name] of project.read("trace").matchAll(/^(\d+) (.*)$/gm))
      names.set(id, [...(names.get(id) ?? []), name]);
    return [...names.values()].map((own) => own.join(" "));
  };
  const verdicts = async (options) => verdictsOf(await run(options));
  return { ...project, cli: project.run, run, verdicts, processes };
}

export const verdictsOf = ({ cases }) =>
  Object.fromEntries(cases.map(({ name, verdict }) => [name, verdict]));
