import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, rmdirSync, statSync, utimesSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { baselineFileOf } from "../../../../harness/store/baselines/file.ts";
import { clearLeftovers } from "../../../../harness/store/baselines/leftovers.ts";
import { baselineOfSidePath, sideFileName } from "../../../../harness/store/baselines/side-files.ts";
import { changeParts } from "../../../../harness/store/baselines/write.ts";
import { runIn, select } from "../../../support/accepting.ts";
import { suite } from "../../../support/suite.ts";

const FIRST = "#@ basecheck baseline 1\n";
const binary = (word, name = "f.h5") => ({ "a.in": `#@ outputs=${name}\nprintf '${word}\\0' > ${name}` });
const tree = (project) =>
  readdirSync(project.path("baselines"), { recursive: true, encoding: "utf8" }).sort();
const update = (project, options = {}) => runIn(project, { update: true, ...options });

test("a baseline stays with its case when another is put before it", async () => {
  const project = suite({ "a.in": "#@ matrix n=8\necho {n}.5" });
  await update(project);
  project.put({ "a.in": "#@ matrix n=4,8\necho {n}.5" });
  expect((await runIn(project)).cases.map(({ verdict }) => verdict)).toEqual(["new", "pass"]);
});

test("a baseline stays with its output when another is put before it", async () => {
  const project = suite({ "a.in": "#@ outputs=t.csv\necho 1 > t.csv" });
  await update(project);
  project.put({ "a.in": "#@ outputs=stdout,t.csv\necho 2; echo 1 > t.csv" });
  expect((await runIn(project)).cases[0].outputs.map(({ state }) => state)).toEqual(["new", "same"]);
});

test.each([
  ["", "field.h5", /^files\/field\.h5$/],
  ["s1", "out/Field 1.VTU", /^files\/s1@out_field_1~\w{10}\.vtu$/],
  ["", `${"long".repeat(20)}.nc`, /^files\/(long){12}l~\w{10}\.nc$/],
  ["", ".gitignore", /^files\/_gitignore~\w{10}$/],
])("the side file of case %j and output %j keeps the extension", (name, output, expected) => {
  expect(sideFileName(name, output)).toMatch(expected);
  expect(baselineOfSidePath(`b/a.base.${sideFileName(name, output)}`)).toBe("b/a.base");
});

test.each(["f.gz", "f.base", "f.in"])("the side file of %s is taken for nothing else", async (name) => {
  const project = suite(binary("one", name), { baselines: "scenarios" });
  await update(project);
  expect(await runIn(project)).toMatchObject({ exitCode: 0, cases: [{ verdict: "pass" }], orphans: [] });
});

test("a side file of the release moves when its output changes, and every file keeps its permissions", async () => {
  const umask = process.umask(0o077);
  onTestFinished(() => void process.umask(umask));
  const project = suite({
    ...binary("two"),
    "a.base": `${FIRST}#@ case="" output="f.h5" file="f.h5.bin"\n`,
    "baselines/a.base.d/f.h5.bin": "one\0",
  });
  chmodSync(project.path("baselines/a.base"), 0o664);
  chmodSync(project.path("baselines/a.base.d/f.h5.bin"), 0o666);
  for (const word of ["two", "three"]) {
    project.put(binary(word));
    await update(project);
    expect(tree(project)).toEqual(["a.base", "a.base.files", "a.base.files/f.h5"]);
    expect(project.read("baselines/a.base.files/f.h5")).toBe(`${word}\0`);
    const modes = ["a.base", "a.base.files/f.h5"].map(
      (name) => statSync(project.path(`baselines/${name}`)).mode & 0o777,
    );
    expect(modes).toEqual([0o664, 0o666]);
  }
});

test("accept warns of what git ignores, and the usual *.d hides nothing", async () => {
  const project = suite({ ...binary("one"), ".gitignore": "*.d\n*.h5\n" });
  execFileSync("git", ["init", "-q"], { cwd: project.root });
  expect((await update(project)).warnings).toEqual([
    expect.stringContaining('git ignores baselines/a.base.files/f.h5, by "*.h5" at .gitignore:2'),
  ]);
  project.put({ ...binary("two"), ".gitignore": "*.d\n*.h5\n!baselines/**\n" });
  expect(await update(project)).toMatchObject({ accepted: ["a"], warnings: [] });
});

test("a writer that lost its lock writes nothing, and leaves the new holder's lock alone", async () => {
  const project = suite({ "a.in": "", "a.base": "old\n" });
  const lock = project.path("baselines/a.base.lock");
  const written = changeParts(baselineFileOf((await select(project)).cases[0].scenario), async () => {
    rmdirSync(lock);
    mkdirSync(lock);
    utimesSync(lock, new Date(), new Date(Date.now() + 11_000));
    return [{ case: "", output: "stdout", content: { bytes: Buffer.from("new\n") } }];
  });
  await expect(written).rejects.toThrow("took over its lock");
  expect([project.read("baselines/a.base"), tree(project)]).toEqual(["old\n", ["a.base", "a.base.lock"]]);
});

test("what a kill left is cleared, also in variants and for scenarios that are gone", async () => {
  const project = suite({
    ...binary("new"),
    "a.base": `${FIRST}#@ case="" output="f.h5" file="files/f.h5~next.bin"\n`,
    "baselines/a.base.files/f.h5~next.bin": "new\0",
    "baselines/a.base.files/f.h5": "old\0",
    "baselines/a.base.files/.g.h5.tmp": "",
    "baselines/a.base.files/notes.txt": "mine",
    "baselines/@mac/.a.base.tmp": "",
    "baselines/@mac/a.base.files/f.h5": "never named",
    "baselines/.gone.base.tmp": "",
  });
  for (const lock of ["baselines/@mac/a.base.lock", "baselines/gone.base.lock"]) {
    mkdirSync(project.path(lock));
    utimesSync(project.path(lock), 0, 0);
  }
  const selected = await select(project);
  await clearLeftovers(selected.project, selected.scenarios);
  expect(tree(project)).toEqual([
    "@mac",
    "a.base",
    "a.base.files",
    "a.base.files/f.h5",
    "a.base.files/notes.txt",
  ]);
  expect((await runIn(project)).exitCode).toBe(0);
});
