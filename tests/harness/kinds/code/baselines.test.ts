import { expect, test } from "vitest";
import { code } from "./support.ts";

/** The sections and their values come from a file, so that a test can change them under an unchanged scenario. */
const FROM_DATA = `import { readFileSync } from "node:fs";
  scenario("s", async (t) => {
    for (const [name, value] of Object.entries(JSON.parse(readFileSync(import.meta.dirname + "/data.json", "utf8")))) {
      if (value === "stop") t.skip("not here");
      await t.section(name, () => {
        if (value === "skip") t.skip("not here");
        t.require(value).not.toBe("fail");
        if (value !== "silent") t.record("v", value, { tolerance: { rel: 0.01 } });
      });
    }
  });`;

function withData(data) {
  const project = code({ a: FROM_DATA });
  const set = (values) => project.write({ "scenarios/data.json": values });
  set(data);
  return { ...project, set };
}

test("leaves are run, accepted and run again one by one, and their siblings stay as they were", () => {
  const project = withData({ x: 1.5, "y/z": 2.5, w: [3.5], gone: 4.5 });
  expect(project.run("run", "-u").code).toBe(0);
  project.set({ x: 1.501, "y/z": 9.5, w: "now text", gone: "silent" });
  expect(project.verdicts()).toEqual({
    "a#s/x": "pass",
    "a#s/y/z": "diff",
    "a#s/w": "diff",
    "a#s/gone": "diff",
  });
  expect(project.verdicts("a#s/x")).toEqual({ "a#s/x": "pass" });
  expect(project.run("accept", "a#s/y/z").stdout).toContain("1 case accepted");
  expect(project.read("baselines/a.base").match(/^[^#].*/gm)).toEqual(["1.5", "9.5", "[3.5]", "4.5"]);
  expect(project.verdicts("--rerun-failed")).toEqual({
    "a#s/y/z": "pass",
    "a#s/w": "diff",
    "a#s/gone": "diff",
  });
  expect(project.run("accept").code).toBe(0);
  expect(project.read("baselines/a.base").match(/^[^#].*/gm)).toEqual(["1.5", "9.5", "now text"]);
  expect(project.run("recheck").stdout).toContain("4 cases: 4 pass");

  for (const selection of [
    ["a#s/nope", "a#s/x"],
    ["-c", "nope"],
  ]) {
    expect(project.run("run", ...selection)).toMatchObject({
      code: 2,
      stdout: expect.stringContaining("no section matches"),
    });
  }
});

test("a section is gone only when a whole, clean run shows it", () => {
  const project = withData({ x: 1.5, y: 2.5, z: 3.5 });
  project.run("run", "-u");
  const orphans = (data, ...args) => {
    project.set(data);
    return project.report(...args).orphans.map((orphan) => orphan.case);
  };
  expect(orphans({ x: 1.5, y: "stop", z: 3.5 })).toEqual([]);
  expect(orphans({ x: "fail" })).toEqual([]);
  expect(orphans({ x: 1.5 }, "--variant", "mac")).toEqual([]);
  expect(orphans({ x: 1.5 }, "-c", "x")).toEqual([]);
  expect(project.run("prune", "--yes").stdout).toContain("Every baseline has its scenario");

  project.set({ x: 1.5, y: "skip" });
  expect(project.report()).toMatchObject({ code: 1, orphans: [{ file: "baselines/a.base", case: "s/z" }] });
  project.code({ a: `${FROM_DATA} // edited` });
  expect(project.run("prune").stdout).toContain("Every baseline has its scenario");
  project.code({ a: FROM_DATA });
  project.run("prune", "--yes");
  expect(project.read("baselines/a.base").match(/case="[^"]*"/g)).toEqual(['case="s/x"', 'case="s/y"']);

  project.code({ a: FROM_DATA.replace('"s"', '"renamed"') });
  expect(project.run("prune").stdout).toContain("2 baselines unused");
});

test("a variant stores a record only when it is outside the record's own tolerance", () => {
  const project = withData({ x: 1.5 });
  project.run("run", "-u");
  project.set({ x: 2.5 });
  project.run("run", "-u", "--variant", "mac");
  expect(project.read("baselines/@mac/a.base")).toContain("2.5");
  project.set({ x: 1.501 });
  project.run("run", "-u", "--variant", "mac");
  expect(project.exists("baselines/@mac/a.base")).toBe(false);
});

test("audit and calibrate see the leaves, and no header is written into code", () => {
  const source = `scenario("s", (t) => t.section("x", () => {
    t.record("loose", [1.5], { tolerance: { rel: 0.5 } });
    const fs = process.getBuiltinModule("node:fs");
    const runs = import.meta.dirname + "/runs";
    fs.appendFileSync(runs, "x");
    t.record("noisy", [1.5 + 1e-6 * (fs.statSync(runs).size % 3)]);
  }));`;
  const project = code({ a: source });
  project.run("run", "-u");
  expect(JSON.parse(project.run("audit", "--json").stdout)).toMatchObject({ values: 2, guarded: 1 });
  const before = project.read("scenarios/a.scenario.ts");
  expect(project.run("calibrate", "--write", "--runs", "2").stdout).toContain("overrides");
  expect(project.read("scenarios/a.scenario.ts")).toBe(before);
});
