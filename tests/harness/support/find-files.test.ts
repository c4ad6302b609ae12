import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { findFiles, literalGlob } from "../../../harness/support/find-files.ts";
import { selectAll, suiteInProcess } from "../../support/in-process.ts";
import { newProject } from "../../support/project.ts";
import { suite } from "../../support/suite.ts";

test.each(["tests (2d)", "a[1]", "{a,b}", "!x", "a+(b)", "a*", '"a"'])(
  "the folder %s is taken literally",
  (name) => {
    const { root, path } = newProject({ [`${name}/sub/f.in`]: "", "a/sub/g.in": "", "a1/sub/g.in": "" });
    expect(findFiles(root, `${literalGlob(name)}/**/*.in`)).toEqual([`${name}/sub/f.in`]);
    expect(findFiles(path(name), "**")).toEqual(["sub/f.in"]);
  },
);

test("dot files count unless they are skipped", () => {
  const { root } = newProject({ ".a": "", ".d/b": "", c: "" });
  expect(findFiles(root, "**")).toEqual([".a", ".d/b", "c"]);
  expect(findFiles(root, "**", { skipDotFiles: true })).toEqual(["c"]);
});

test("links are followed, but not back to a folder on the way to them", () => {
  const { path } = newProject({ "top/a/f": "", "other/g": "" });
  symlinkSync(".", path("top/a/self"));
  symlinkSync("../..", path("top/a/up"));
  symlinkSync("../other", path("top/out"));
  symlinkSync("../top", path("other/back"));
  expect(findFiles(path("top"), "**")).toEqual(["a/f", "out/g"]);
});

test("a link from the scenarios' folder to itself adds no cases", async () => {
  const project = suiteInProcess({ "a.in": "echo 1" }, {}, { "scenarios/self": "." });
  expect((await selectAll(project)).cases.map(({ id }) => id)).toEqual(["a"]);
});

test("a suite's root and a scenario's name may hold the characters of a glob", () => {
  const script = (value) => `echo ${value} > "a[1]_x.dat"; cat "a[1].mesh"`;
  const settings = { root: "tests (2d)", outputs: ["stdout", "{name}_*.dat"], files: ["{name}.m*"] };
  const project = suite({}, settings);
  project.write({ "tests (2d)/a[1].in": script(1), "tests (2d)/a[1].mesh": "mesh" });
  expect(project.run("run", "--update").code).toBe(0);
  expect(project.verdicts()).toEqual({ "a[1]": "pass" });
  project.write({ "tests (2d)/a[1].in": script(2) });
  expect(project.verdicts()).toEqual({ "a[1]": "diff" });
});

test.each([{}, { baseline: "gold/{output}" }])(
  "a dot file among the outputs is compared, with %j",
  (settings) => {
    const script = (value) => `mkdir out; echo 1 > out/a; echo ${value} > out/.zarray`;
    const project = suite(
      { "a.in": script(2), "scenarios/gold/out/.gitkeep": "" },
      { outputs: ["out/**"], ...settings },
    );
    project.run("run", "--update");
    expect(project.verdicts()).toEqual({ a: "pass" });
    project.put({ "a.in": script(3) });
    expect(project.verdicts()).toEqual({ a: "diff" });
  },
);

test("a hidden file does not stand in for one that a glob asks for", () => {
  expect(suite({ "a.in": "#@ mustExist=*.csv outputs=\ntouch .draft.csv" }).verdicts()).toEqual({
    a: "fail",
  });
});

test("a hidden file in a gold folder is a baseline only if the engine writes files of that name", () => {
  const script = (folders) => `for f in ${folders}; do mkdir -p out/$f; echo 1 > out/$f/.zarray; done`;
  const others = { "scenarios/gold/.hg/store/.zarray": "", "scenarios/gold/.notes": "" };
  const project = suite({ "a.in": script("x y"), ...others }, { outputs: ["out"], baseline: "gold" });
  expect(project.run("run", "--update").code).toBe(0);
  expect(Object.keys(others).filter((name) => !project.exists(name))).toEqual([]);
  project.put({ "a.in": script("x") });
  expect(project.report().byId.a.outputs.map(({ name, state }) => [name, state])).toEqual([
    ["out/x/.zarray", "same"],
    ["out/y/.zarray", "vanished"],
  ]);
});
