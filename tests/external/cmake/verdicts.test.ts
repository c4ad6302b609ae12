// The kind `ctest` beside the real CTest, on one build folder.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { quoteForCMake } from "../../../harness/app/ctest/cmake-text.ts";
import { REGEX_CASES } from "../../support/ctest.ts";
import { runIn } from "../../support/in-process.ts";
import { newProject } from "../../support/project.ts";

const ENDINGS = { 0: "exit 0", 1: "exit 1", 77: "exit 77", 139: "exit 139", signal: "kill -SEGV $$" };
const CONDITIONS = [
  { WILL_FAIL: "ON" },
  { PASS_REGULAR_EXPRESSION: "nothing;good" },
  { FAIL_REGULAR_EXPRESSION: "bad" },
  { SKIP_REGULAR_EXPRESSION: "bad.good" },
  { SKIP_RETURN_CODE: "77" },
];

/** Every mix of conditions, with every ending and output. */
function* mixes() {
  for (let mask = 0; mask < 2 ** CONDITIONS.length; mask++) {
    const properties = Object.assign({}, ...CONDITIONS.filter((_, bit) => mask & (1 << bit)));
    for (const [name, ending] of Object.entries(ENDINGS)) {
      for (const text of ["good", "bad", "bad good"])
        yield [`mix-${mask}-${name}-${text.replace(" ", "+")}`, `echo ${text}; ${ending}`, properties];
    }
  }
}

const octal = (text) =>
  [...Buffer.from(text)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
const expecting = (name, script, output, properties) => [
  name,
  script,
  { PASS_REGULAR_EXPRESSION: `^${output}.$`, ...properties },
];
const changing = (operation, output, start = "V=a") =>
  expecting(`env-${operation}-${start}`, "echo ${V-unset}", output, {
    ENVIRONMENT: start,
    ENVIRONMENT_MODIFICATION: `V=${operation}`,
  });

function* fixtures() {
  const setups = {
    passes: ["true"],
    fails: ["false"],
    skips: ["exit 9", { SKIP_RETURN_CODE: "9" }],
    off: ["false", { DISABLED: "ON" }],
  };
  for (const [name, [script, properties]] of Object.entries(setups)) {
    yield [`clean-${name}`, "true", { FIXTURES_CLEANUP: name }];
    yield [`use-${name}`, "true", { FIXTURES_REQUIRED: name, FIXTURES_SETUP: `second-${name}` }];
    yield [`use-second-${name}`, "true", { FIXTURES_REQUIRED: `second-${name}` }];
    yield [`follow-${name}`, "true", { DEPENDS: `start-${name};no-such-test` }];
    yield [`start-${name}`, script, { FIXTURES_SETUP: name, ...properties }];
  }
}

const TESTS = [
  ...mixes(),
  ...fixtures(),
  ...REGEX_CASES.map(([source, output], at) => [
    `regex-${at}`,
    `printf '${octal(output)}'`,
    { PASS_REGULAR_EXPRESSION: source },
  ]),
  changing("set:b", "b"),
  changing("unset:", "unset"),
  changing("set:b;V=reset:", "a"),
  changing("string_append:b", "ab"),
  changing("string_prepend:b", "ba"),
  changing("path_list_append:b", "a:b"),
  changing("path_list_prepend:b", "b", "W=1"),
  changing("cmake_list_append:b", "a.b"),
  changing("cmake_list_prepend:b", "b.a"),
  changing("shuffle:b", "a"),
  expecting("env-with-equals", "echo $V", "x=y", { ENVIRONMENT: "V=x=y" }),
  expecting("env-bare-name", "echo ${HOME-unset}", "unset", { ENVIRONMENT: "HOME" }),
  expecting("streams-in-order", "for n in 1 2 3; do echo $n; echo $n >&2; done", "1.1.2.2.3.3"),
  expecting("braces", "echo {project}", "{project}"),
  expecting("folder", "pwd", "/", { WORKING_DIRECTORY: "/" }),
  ["no-folder", "true", { WORKING_DIRECTORY: "/no/such/folder" }],
  ["makes-file", "touch made", {}],
  ["has-file", "true", { REQUIRED_FILES: "made", DEPENDS: "makes-file" }],
  ["lacks-file", "true", { REQUIRED_FILES: "never", WILL_FAIL: "ON" }],
  ["slow", "sleep 20", { TIMEOUT: "0.2", WILL_FAIL: "ON" }],
  ["own-property", "true", { OWNER: "me" }],
  ["starts-server", "sleep 20 >/dev/null 2>&1 & echo $! > pid", { FIXTURES_SETUP: "server" }],
  ["uses-server", "sleep 0.1; ps -o stat= -p $(cat pid) | grep -q S", { FIXTURES_REQUIRED: "server" }],
  ["stops-server", "kill $(cat pid)", { FIXTURES_CLEANUP: "server" }],
  ["builds", "cp /bin/true later", { FIXTURES_SETUP: "built" }],
];

const SCRIPT = [
  ...TESTS.map(([name, script, properties]) => {
    const pairs = Object.entries({ COST: "1", ...properties }).flat();
    const [id, ...rest] = [name, script].map(quoteForCMake);
    return `add_test(${id} /bin/sh -c ${rest.join(" ")})\nset_tests_properties(${id} PROPERTIES ${pairs.map(quoteForCMake).join(" ")})`;
  }),
  "add_test(built-later ./later)",
  "set_tests_properties(built-later PROPERTIES FIXTURES_REQUIRED built)",
  "add_test(never-built ./never)",
].join("\n");

const buildFolder = (ctest) =>
  newProject({
    "basecheck.config.json": { suites: [{ name: "rest", kind: "ctest", engine: { command: [ctest] } }] },
    "build/CTestTestfile.cmake": SCRIPT,
  });

function verdictsOfCTest(ctest, ...flags) {
  const { stdout } = spawnSync(ctest, ["-j2", ...flags], {
    cwd: buildFolder(ctest).path("build"),
    encoding: "utf8",
  });
  const lines = stdout.matchAll(/Test +#\d+: (\S+) \.*(.*)/g);
  const verdictOf = (words) =>
    /Passed/.test(words) ? "pass" : /Skipped|Disabled/.test(words) ? "skip" : "fail";
  return Object.fromEntries([...lines].map(([, name, words]) => [name, verdictOf(words)]));
}

async function ourVerdicts(ctest, select) {
  const { cases } = await runIn(buildFolder(ctest), { select });
  return Object.fromEntries(
    cases.map(({ name, verdict }) => [name, /pass|skip/.exec(verdict)?.[0] ?? "fail"]),
  );
}

// NEWER_CTEST names a second one.
test.each(["ctest", process.env.NEWER_CTEST].filter(Boolean))(
  "every verdict is that of %s",
  async (ctest) => {
    const theirs = verdictsOfCTest(ctest);
    expect(Object.keys(theirs)).toHaveLength(TESTS.length + 2);
    expect(REGEX_CASES.map((_, at) => theirs[`regex-${at}`] === "pass")).toEqual(
      REGEX_CASES.map((entry) => entry[2]),
    );
    expect(await ourVerdicts(ctest, {})).toEqual(theirs);
    const regex = "use-second|follow-fails";
    expect(await ourVerdicts(ctest, { regex: [regex] })).toEqual(verdictsOfCTest(ctest, "-R", regex));
  },
);
