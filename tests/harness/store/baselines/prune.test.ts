import { expect, test } from "vitest";
import { suiteInProcess } from "../../../support/in-process.ts";
import { SHELL } from "../../../support/suite.ts";

const LIVE = { "a.in": "echo 1", "a.base": "1\n" };
const GONE = { ...LIVE, "gone.base": "2\n" };
const CODE = 'import { scenario } from "basecheck"; scenario("x", (t) => t.check(1).toBe(1));';
const otherConfig = (settings) => ({ suites: [{ name: "other", engine: SHELL, ...settings }] });

test.each([
  ["a linked folder", { "new/b.in": "echo 1", "new/b.base": "1\n" }, { "baselines/old": "new" }],
  [
    "the target of a live link",
    { "b.in": "echo 2", "gone.base": "2\n" },
    { "baselines/b.base": "gone.base" },
  ],
  ["a link on the way", { "b.in": "echo 1" }, { "baselines/b.base": "c.base", "baselines/c.base": "a.base" }],
  [
    "a gold link's target",
    { "b.in": "#@ baseline=g\necho 2", "gone.base": "2\n" },
    { "scenarios/g": "../baselines/gone.base" },
  ],
  ["Vitest's", { "__baselines__/orbit.test.ts.base": "1\n" }, {}],
  ["a compressed twin", { "baselines/a.base.gz": "" }, {}],
])("%s is no unused baseline", async (_, files, links) => {
  const project = suiteInProcess({ ...LIVE, ...files }, {}, links);
  expect((await project.prune()).text).toBe("Every baseline has its scenario");
  expect((await project.run()).exitCode).toBe(0);
});

test.each([
  ["is a link", "gone", LIVE, {}, { "baselines/gone.base": "a.base" }],
  ["is a link", "far/x", { ...LIVE, "../store/x.base": "" }, {}, { "baselines/far": "../store" }],
  ["leads to it", "gone", GONE, {}, { "docs/expected.txt": "../baselines/gone.base" }],
  ["is still there", "gone", { ...GONE, "gone.in": "" }, { exclude: "**/gone.in" }, {}],
  ["among its files", "gone", GONE, { files: ["../baselines/gone.base"] }, {}],
  [
    "belong to slow.json",
    "gone",
    { ...GONE, "slow/gone.i": "", "slow.json": otherConfig({ root: "slow", include: "slow/*.i" }) },
    {},
    {},
  ],
  [
    "belong to baselines/x/basecheck",
    "x/b",
    { ...LIVE, "x/b.base": "", "baselines/x/basecheck.config.json": {} },
    {},
    {},
  ],
  ["leads nowhere", "x/b", { ...LIVE, "x/b.base": "" }, {}, { "scenarios/x": "../unmounted" }],
  [
    "not checked out",
    "x/b",
    { ...LIVE, "x/b.base": "", ".gitmodules": '[submodule "x"]\n\tpath = scenarios/x\n' },
    {},
    {},
  ],
  ["move it to baselines/scenarios/a.base", "a", LIVE, { root: "." }, {}],
  ["move it to baselines/v2-a.base", "a", LIVE, { prefix: "v2-" }, {}],
  ["move it to baselines/b.base", "v1-b", { "b.in": "", "v1-b.base": "" }, {}, {}],
])("prune keeps a baseline, saying '%s'", async (reason, name, files, settings, links) => {
  const project = suiteInProcess(files, settings, links);
  expect(await project.prune()).toEqual({ code: 1, text: expect.stringContaining(reason) });
  expect(project.exists(`baselines/${name}.base`)).toBe(true);
});

test.each([
  ["matches no file", {}, { include: ["scenarios/*.in", "scenarios/*.inp"] }],
  ["matches no file", { "scenarios/x.scenario.mjs": CODE }, { include: ["scenarios/**/*.inp"] }],
  [
    "has a baseline in its folder",
    { "others/x.base": "", "others/y.base": "" },
    { baselines: "baselines/others" },
  ],
  ["may use the same baselines", { "basecheck.slow.json": otherConfig({ timout: 1 }) }, {}],
])("prune deletes nothing, saying '%s'", async (reason, files, settings) => {
  const project = suiteInProcess({ ...GONE, ...files }, settings);
  expect(await project.prune()).toEqual({ code: 2, text: expect.stringContaining(reason) });
  const baselines = Object.keys({ ...GONE, ...files }).filter((name) => name.endsWith(".base"));
  expect(baselines.filter((name) => !project.exists(`baselines/${name}`))).toEqual([]);
});

test("a data file, an unrelated link and another tool's JSON do not keep a baseline", async () => {
  const files = { ...GONE, "scenarios/gone.dat": "", "report.json": { suites: [{ tests: 3 }] } };
  const project = suiteInProcess(files, {}, { "baselines/latest": "." });
  expect((await project.prune()).code).toBe(0);
  expect(["a", "gone"].filter((name) => project.exists(`baselines/${name}.base`))).toEqual(["a"]);
});

test.each([
  ["gold/{output}", ["scenarios/gold/t.csv"], ["scenarios/gold/old.csv", "scenarios/x/gold/t.csv"]],
  ["{name}.out", ["scenarios/a.out"], ["baselines/@mac/scenarios/b.out", "scenarios/b.out"]],
  ["{project}/ref/{id}/{output}", ["ref/a/t.csv"], ["ref/b/t.csv"]],
])("unused gold files of %s are listed, and stay", async (baseline, used, unused) => {
  const others = ["scenarios/mesh.dat", "scenarios/gold/.gitkeep"];
  const project = suiteInProcess({ "a.in": "echo 1 > t.csv" }, { outputs: ["t.csv"], baseline });
  project.write(Object.fromEntries([...used, ...unused, ...others].map((file) => [file, "1\n"])));
  const { code, text } = await project.prune();
  expect([code, text.split("\n").map((line) => line.split(":")[0])]).toEqual([0, unused]);
  expect(unused.every(project.exists)).toBe(true);
});

test.each([
  [{ baseline: "benchmark.inp={name}.in" }, "echo 1"],
  [{ baseline: "gold/{output}", outputs: ["*.in"] }, "rm a.in; echo '#@ nonsense' > made.in"],
  [{ baseline: "{name}.out", include: "scenarios/*" }, "echo 1"],
  [{ baselines: "scenarios", include: "scenarios/**", outputs: ["stdout", "b"] }, "echo 1; printf '\\0' > b"],
])("a baseline is not a scenario: %j", async (settings, script) => {
  const project = suiteInProcess({ "a.in": script }, settings);
  expect((await project.update()).accepted).toEqual(["a"]);
  expect(await project.run()).toMatchObject({ exitCode: 0, cases: [{ id: "a" }] });
});
