import { expect, onTestFinished, test, vi } from "vitest";
import { toMatchBaseline } from "../../../../harness/app/vitest/baseline-matcher.ts";
import { baselineFileOf } from "../../../../harness/store/baselines/file.ts";
import { readParts } from "../../../../harness/store/baselines/read.ts";
import { acceptIn, runIn, select } from "../../../support/accepting.ts";
import { suite } from "../../../support/suite.ts";

const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${"ab12".repeat(16)}\nsize 2048\n`;
const conflict = (ours, theirs) => `<<<<<<< HEAD\n${ours}=======\n${theirs}>>>>>>> topic\n`;
const FIRST = "#@ basecheck baseline 1\n";
const part = (name, text, output = "stdout") => `#@ case="${name}" output="${output}"\n${text}\n`;
const PARTS = FIRST + part("n=1", "e 1.0") + part("n=2", "e 2.0");
const MATRIX = "#@ matrix n=1,2\necho e {n}.5";
const PLAIN = conflict("e 1.0\n", "e 2.0\n");

test.each([
  ["a pointer", MATRIX, {}, "baselines/a.base", POINTER, "LFS"],
  ["a pointer for a packed file", MATRIX, {}, "baselines/a.base.gz", POINTER, "LFS"],
  ["a conflict over the whole file", MATRIX, {}, "baselines/a.base", conflict(PARTS, "e\n"), "conflict"],
  [
    "a conflict over headings",
    MATRIX,
    {},
    "baselines/a.base",
    PARTS + conflict(part("x", 1), part("y", 1)),
    "conflict",
  ],
  ["a comment above the first line", MATRIX, {}, "baselines/a.base", `# ok\n${PARTS}`, "first line"],
  ["the same, with one case left", "echo e 1.5", {}, "baselines/a.base", `\n${PARTS}`, "first line"],
  ["a conflict in a gold file", "echo e 1.5", { baseline: "a.ref" }, "scenarios/a.ref", PLAIN, "conflict"],
  [
    "a conflict in lines that are filtered away",
    "echo e 1.5",
    { rawBaseline: true, filters: [{ keep: "^e" }] },
    "baselines/a.base",
    `${conflict("Monday\n", "Friday\n")}e 1.5\n`,
    "conflict",
  ],
  [
    "a pointer that a command would judge",
    "echo e 1.5",
    { outputs: [{ name: "stdout", compareWith: ["cmp", "{base}", "{tst}"] }] },
    "baselines/a.base",
    POINTER,
    "LFS",
  ],
  [
    "a pointer for a side file",
    "printf '\\0' > f.h5",
    { outputs: ["f.h5"] },
    "baselines/a.base.files/f.h5",
    POINTER,
    "LFS",
  ],
  ["a pointer for an output that vanished", "echo 1", {}, "baselines/a.base.files/f.h5", POINTER, "LFS"],
])("%s is an error, and is not accepted over", async (_, script, settings, file, text, cause) => {
  const project = suite({ "a.in": script }, settings);
  if (file.includes(".files/"))
    project.put({ "a.base": `${FIRST}#@ case="" output="f.h5" file="files/f.h5"\n` });
  project.write({ [file]: text });
  const { cases, exitCode } = await runIn(project, { update: true, force: true });
  for (const result of cases)
    expect(result).toMatchObject({ verdict: "error", message: expect.stringContaining(cause) });
  expect([exitCode, project.read(file)]).toEqual([1, text]);
});

test("a conflict inside one part is that case's error, and keeps the others from writing the file", async () => {
  const text = `${FIRST}${part("n=1", "e 1.0")}${part("n=2", PLAIN)}`;
  const project = suite({ "a.in": MATRIX, "a.base": text });
  const { cases, warnings } = await runIn(project, { update: true });
  expect(cases.map(({ verdict }) => verdict)).toEqual(["diff", "error"]);
  expect(warnings).toEqual([expect.stringContaining("a#n=1 was not accepted: baselines/a.base:5: a merge")]);
  expect(project.read("baselines/a.base")).toBe(text);
});

test("a conflict that arrives after the run, in lines that are filtered away, is not accepted over", async () => {
  const project = suite(
    { "a.in": "echo e 1.5", "a.base": "e 1.0\n" },
    { rawBaseline: true, filters: [{ keep: "^e" }] },
  );
  await runIn(project);
  project.put({ "a.base": `${conflict("Monday\n", "Friday\n")}e 1.0\n` });
  expect(await acceptIn(project)).toMatchObject([
    { outcome: "refused", note: expect.stringContaining("conflict") },
  ]);
});

test.each([PLAIN, `log\n${PARTS}`])(
  "an engine that prints %j has a baseline like any other",
  async (text) => {
    const project = suite({ "a.in": "#@ files=text\ncat text", "scenarios/text": text });
    expect((await runIn(project, { update: true })).accepted).toEqual(["a"]);
    expect((await runIn(project)).exitCode).toBe(0);
    project.write({ "scenarios/text": text.replace("2.0", "2.5") });
    expect((await runIn(project, { update: true })).accepted).toEqual(["a"]);
  },
);

test.each([
  [POINTER, "LFS"],
  [`Test Number 0 succeeded\n${PLAIN}`, ":2: a merge conflict"],
])("Dakota's baseline %j is refused", async (text, cause) => {
  const project = suite({ "a.in": "", "a.base": text });
  const [{ scenario }] = (await select(project)).cases;
  await expect(readParts({ ...baselineFileOf(scenario), kind: "dakota" })).rejects.toThrow(cause);
});

test.each([
  [POINTER, "LFS"],
  [FIRST + part("energy", PLAIN, "value"), ":3: a merge conflict"],
  [conflict(FIRST, FIRST), ":1: a merge conflict"],
  [`\n${FIRST}${part("energy", "1", "value")}`, "first line"],
])("vitest -u does not write over %j", (text, cause) => {
  vi.stubEnv("CI", "");
  onTestFinished(() => void vi.unstubAllEnvs());
  const project = suite();
  project.write({ "__baselines__/a.test.js.base": text });
  const state = {
    isNot: false,
    testPath: project.path("a.test.js"),
    currentTestName: "energy",
    snapshotState: { snapshotUpdateState: "all" },
  };
  expect(() => toMatchBaseline.call(state, "e 1.5\n")).toThrow(cause);
  expect(project.read("__baselines__/a.test.js.base")).toBe(text);
});
