import { linkSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import * as reading from "../../../../harness/store/baselines/read.ts";
import { suiteInProcess } from "../../../support/in-process.ts";

const OLD = "1.5\n";
const own = (path) => `#@ baseline=${path}\n`;

// Each layout gives the headers of a and b, the real file, and the links.
test.each([
  ["a link to a .base file", "", "", "baselines/b.base", { "baselines/a.base": "b.base" }],
  ["the target of a link", "", "", "baselines/a.base", { "baselines/b.base": "a.base" }],
  ["two links", "", "", "common", { "baselines/a.base": "../common", "baselines/b.base": "a.base" }],
  ["one path", own("gold"), own("gold"), "scenarios/gold", {}],
  ["a linked folder", own("x/g"), own("y/g"), "scenarios/x/g", { "scenarios/y": "x" }],
  ["a path to a .base file", own("../baselines/b.base"), "", "baselines/b.base", {}],
  ["a .base file that a path names", "", own("../baselines/a.base"), "baselines/a.base", {}],
])("a file shared by %s changes only with the say of both cases", async (_, a, b, file, links) => {
  const project = suiteInProcess({ "a.in": `${a}echo 2.5`, "b.in": `${b}echo 1.5` }, {}, links);
  project.write({ [file]: OLD });
  expect((await project.update(["a"])).warnings).toEqual([expect.stringContaining("b is not selected")]);
  expect((await project.accept()).text).toContain("b has not run");
  expect((await project.update()).warnings).toEqual([expect.stringContaining("last outputs disagree")]);
  project.put({ "b.in": `${b}echo 2.50000000000001` });
  expect((await project.accept()).text).toContain("changed after the run");
  expect(project.read(file)).toBe(OLD);

  expect((await project.update()).accepted).toEqual(["a", "b"]);
  expect([project.read(file), (await project.run()).exitCode]).toEqual(["2.5\n", 0]);
  expect(Object.keys(links).every((link) => lstatSync(project.path(link)).isSymbolicLink())).toBe(true);
});

test.each([
  ["#@ skip", "its verdict is skip"],
  ["#@ hidden", "b is not selected"],
  ["exit 3", "its verdict is fail"],
])("a reader with `%s` keeps its text", async (line, reason) => {
  const files = { "a.in": "echo 2.5", "b.in": `${line}\necho 2.5`, "scenarios/gold": OLD };
  const project = suiteInProcess(files, { baseline: "gold" });
  expect((await project.update()).warnings).toEqual([expect.stringContaining(reason)]);
  expect(project.read("scenarios/gold")).toBe(OLD);
  project.remove("scenarios/gold");
  expect((await project.update()).accepted).toEqual(["a"]);
});

test("a glob does not delete a neighbour's gold file, but does delete one that nobody produces", async () => {
  const files = { "a.in": "echo 1.5 > a.csv", "b.in": "echo 1.5 > b.csv" };
  const project = suiteInProcess(files, { outputs: ["*.csv"], baseline: "gold/{output}" });
  project.write({ "scenarios/gold/a.csv": OLD, "scenarios/gold/b.csv": OLD });
  await project.update(["a"]);
  await project.update();
  project.put({ "b.in": "#@ xfail\nexit 1" });
  await project.update();
  expect(readdirSync(project.path("scenarios/gold"))).toEqual(["a.csv", "b.csv"]);
  project.put({ "b.in": files["a.in"] });
  await project.update();
  expect(readdirSync(project.path("scenarios/gold"))).toEqual(["a.csv"]);
});

test("a compressed gold file is shared by those who name it with and without .gz", async () => {
  const files = {
    "a.in": `${own("g")}echo 2.5`,
    "b.in": `${own("g.gz")}echo 1.5`,
    "scenarios/g.gz": gzipSync(OLD),
  };
  const project = suiteInProcess(files);
  expect((await project.update(["a"])).accepted).toEqual([]);
  expect(String(gunzipSync(readFileSync(project.path("scenarios/g.gz"))))).toBe(OLD);
});

test("a hard link keeps the old text", async () => {
  const project = suiteInProcess({ "a.in": "echo 2.5", "b.in": "echo 1.5", "b.base": OLD });
  linkSync(project.path("baselines/b.base"), project.path("baselines/a.base"));
  expect((await project.update(["a"])).accepted).toEqual(["a"]);
  expect(project.read("baselines/b.base")).toBe(OLD);
});

test("in a shared file with parts, only the readers of a part are asked", async () => {
  const script = (values, factor) => `#@ matrix n=${values}\necho $(({n} * ${factor}))`;
  const project = suiteInProcess(
    { "a.in": script("1,2,3", 1), "b.in": script("1,2", 1) },
    {},
    { "baselines/b.base": "a.base" },
  );
  await project.update(["a"]);
  expect(await project.run()).toMatchObject({ exitCode: 0, orphans: [] });
  project.put({ "a.in": script("1,2,3", 7) });
  expect((await project.update(["a"])).accepted).toEqual(["a#n=3"]);
  expect((await project.run(["b"])).exitCode).toBe(0);
});

test("a variant changes neither a common file through a link, nor what another case has in that variant", async () => {
  const files = {
    "a.in": "echo 2.5",
    "a.base": OLD,
    "b.in": `${own("g")}echo 2.5`,
    "c.in": `${own("g")}echo 1.5`,
    "scenarios/g": OLD,
  };
  const project = suiteInProcess(files, {}, { "baselines/@mac/a.base": "../a.base" });
  const { warnings } = await project.update(["a", "b"], { variant: "mac" });
  expect(warnings).toEqual([
    expect.stringContaining("common baseline too"),
    expect.stringContaining("c is not selected"),
  ]);
  expect(project.read("baselines/a.base")).toBe(OLD);
  expect((await project.update(["a"])).accepted).toEqual(["a"]);
});

test("a scenario is never written over", async () => {
  const project = suiteInProcess({ "a.in": `${own("b.in")}echo 2.5`, "b.in": "echo 1.5", "b.base": OLD });
  expect((await project.update()).warnings).toEqual([expect.stringContaining("is the input of b")]);
  expect(project.read("scenarios/b.in")).toBe("echo 1.5");
});

test.each([
  ["rod", "Rod"],
  ["heat/rod", "Heat/rod"],
])("%s gets no baseline beside that of %s", async (now, before) => {
  const project = suiteInProcess({ [`${now}.in`]: "echo 9.9", [`${before}.base`]: OLD });
  // A file system that ignores letter case simply uses the old file.
  if (project.exists(`baselines/${now}.base`)) return;
  expect(await project.update()).toMatchObject({
    accepted: [],
    warnings: [expect.stringContaining("letter case")],
    orphans: [{ file: `baselines/${before}.base` }],
  });
});

test.each([undefined, "mac"])(
  "accept reads each gold file a fixed number of times (variant %s)",
  async (variant) => {
    const readsFor = async (count) => {
      const script = (value) => `mkdir o; for i in $(seq ${count}); do echo ${value} > o/f$i; done`;
      const project = suiteInProcess({ "a.in": script(1.5) }, { outputs: ["o"], baseline: "gold/{output}" });
      await project.update();
      project.put({ "a.in": script(2.5) });
      await project.run([], { variant });
      const spy = vi.spyOn(reading, "readParts");
      expect((await project.accept([], { variant })).code).toBe(0);
      const reads = spy.mock.calls.length;
      spy.mockRestore();
      return reads;
    };
    const few = await readsFor(4);
    expect(few).toBeGreaterThan(0);
    expect(await readsFor(16)).toBeLessThanOrEqual(4 * few);
  },
);
