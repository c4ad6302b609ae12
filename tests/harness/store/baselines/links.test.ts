import { existsSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { withLock } from "../../../../harness/support/lock.ts";
import { suiteInProcess } from "../../../support/in-process.ts";

const binary = (word) => `#@ outputs=f.h5\nprintf '${word}\\0' > f.h5`;
const heading = (name) => `#@ basecheck baseline 1\n#@ case="" output="f.h5" file="${name}"\n`;
const stored = (name) => ({
  [`${name}.base`]: heading("files/f.h5"),
  [`baselines/${name}.base.files/f.h5`]: "old\0",
});

test("a link shares the lock of its target", async () => {
  const project = suiteInProcess({ "a.base": "" }, {}, { "baselines/b.base": "a.base" });
  const isLocked = async () => existsSync(project.path("baselines/a.base.lock"));
  expect(await withLock(project.path("baselines/b.base"), isLocked)).toBe(true);
});

test.each([
  ["a", "b"],
  ["b", "a"],
])("%s.base, a link to %s.base, shares its side files", async (link, target) => {
  const files = { "a.in": binary("old"), "b.in": binary("old"), ...stored(target) };
  const project = suiteInProcess(files, {}, { [`baselines/${link}.base`]: `${target}.base` });
  expect((await project.run()).exitCode).toBe(0);
  project.put({ "a.in": binary("new"), "b.in": binary("new") });
  expect((await project.update()).accepted).toEqual(["a", "b"]);
  expect(project.read(`baselines/${target}.base.files/f.h5`)).toBe("new\0");
  expect(project.exists(`baselines/${link}.base.files`)).toBe(false);
  expect((await project.run()).exitCode).toBe(0);
});

test("a side file that the release wrote beside a link is still read", async () => {
  const files = { "a.in": binary("old"), "baselines/a.base.d/f.h5.bin": "old\0" };
  const project = suiteInProcess(files);
  project.write({ target: heading("f.h5.bin") });
  symlinkSync("../target", project.path("baselines/a.base"));
  expect((await project.run()).exitCode).toBe(0);
});

const BY_PATH = { "b.in": `#@ baseline=../baselines/a.base.files/f.h5\n${binary("new")}` };
const BY_LINK = { "b.in": binary("new"), "b.base": heading("files/f.h5") };

test.each([
  ["a", BY_PATH, {}],
  ["b", BY_PATH, {}],
  ["a", BY_LINK, { "baselines/b.base.files/f.h5": "../a.base.files/f.h5" }],
  ["b", BY_LINK, { "baselines/b.base.files": "a.base.files" }],
])("accepting %s leaves a side file that another baseline uses (%#)", async (name, files, links) => {
  const project = suiteInProcess({ "a.in": binary("new"), ...stored("a"), ...files }, {}, links);
  expect((await project.update([name])).warnings).toEqual([expect.stringContaining("also serves")]);
  expect(project.read("baselines/a.base.files/f.h5")).toBe("old\0");
});

test("prune leaves a side file that is another case's gold file", async () => {
  const project = suiteInProcess({ ...stored("a"), ...BY_PATH });
  await project.prune();
  expect(project.read("baselines/a.base.files/f.h5")).toBe("old\0");
});
