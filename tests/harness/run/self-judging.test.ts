// What every kind gets from the traits `asksPrograms` and `judgesItself`, shown with a kind of the test's own.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { resolveSettings } from "../../../harness/project/config/settings.ts";
import { fingerprintOfFiles } from "../../../harness/project/fingerprint.ts";
import { kinds } from "../../../harness/project/kind.ts";
import { runners } from "../../../harness/run/runner.ts";
import { resultOf } from "../../../harness/store/results/result.ts";
import { selectAll, suiteInProcess } from "../../support/in-process.ts";

kinds.register("gtest", async () => ({
  traits: { asksPrograms: true, judgesItself: true },
  declare: async (files) =>
    files.map(({ path, inherited }) =>
      readFileSync(path, "utf8")
        .trim()
        .split(" ")
        .map((name) => ({ name, line: 1, params: {}, settings: resolveSettings(inherited) })),
    ),
  fingerprint: fingerprintOfFiles,
}));
runners.register("gtest", async () => ({
  checkEngine() {},
  open: () => ({
    run: async (testCase) => ({ results: [resultOf(testCase, "pass")], files: new Map() }),
    close: async () => {},
  }),
}));

function mixedProject(scenario = "1\n", unit = {}) {
  const project = suiteInProcess({ "a.in": scenario });
  const built = {
    name: "unit",
    kind: "gtest",
    root: "build",
    include: "build/*",
    setup: [["sh", "-c", "echo up >> log; mkdir -p build; echo x y > build/unit"]],
    teardown: [["sh", "-c", "echo down >> log"]],
    ...unit,
  };
  const suites = [{ name: "cat", engine: { command: ["cat", "{input}"] } }, built];
  project.write({ "basecheck.config.json": { suites }, log: "" });
  return project;
}

const ids = ({ cases }) => cases.map(({ id }) => id);

test("the set-up runs once, before discovery, and so does the tear-down after it", async () => {
  const project = mixedProject();
  expect(ids(await project.run())).toEqual(["a", "unit#x", "unit#y"]);
  expect(project.read("log")).toBe("up\ndown\n");
  expect(ids(await selectAll(project))).toHaveLength(3);
  await project.run(["a"]);
  await expect(project.run(["none"])).rejects.toThrow("matches no case");
  expect(project.read("log")).toBe("up\ndown\n".repeat(4));
});

test("a failed set-up stops the command, with its log", async () => {
  const project = mixedProject("1\n", { setup: [["sh", "-c", "echo no compiler; exit 3"]] });
  await expect(project.run()).rejects.toThrow(/setup of suite "unit".*exit code 3\n.*no compiler/);
  expect(project.read("log")).toBe("down\n");
});

test("a suite that --suite leaves out is built only for a case that depends on it", async () => {
  const alone = mixedProject();
  expect(ids(await alone.run([], { select: { suites: ["cat"] } }))).toEqual(["a"]);
  expect(alone.read("log")).toBe("");
  const depending = mixedProject("#@ dependsOn=unit#y\n1\n");
  expect(ids(await depending.run([], { select: { suites: ["cat"] } }))).toEqual(["a", "unit#y"]);
  expect(depending.read("log")).toBe("up\ndown\n");
});

test("accept and prune build nothing, and take no baseline for a compiled test's", async () => {
  const project = mixedProject();
  project.write({ "baselines/unit.base": "old\n" });
  expect((await project.run()).orphans).toEqual([{ file: "baselines/unit.base" }]);
  project.remove("build");
  expect(await project.accept()).toMatchObject({ code: 0, text: expect.stringContaining("1 case accepted") });
  expect((await project.accept(["unit"])).text).toContain('the cases of "unit" have no baselines');
  expect((await project.prune()).code).toBe(0);
  expect(project.exists("baselines/unit.base")).toBe(false);
  expect(project.read("log")).toBe("up\ndown\n");
});

test("kind and preset may not disagree", async () => {
  const project = mixedProject("1\n", { preset: "dakota" });
  await expect(project.run()).rejects.toThrow('"preset" is another name for "kind"');
});
