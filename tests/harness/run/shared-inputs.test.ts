import { statSync, utimesSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import * as content from "../../../harness/support/content.ts";
import { hasSettled } from "../../../harness/support/file-stamp.ts";
import { suiteInProcess } from "../../support/in-process.ts";

const MESH = "m".repeat(1 << 20);
const withMesh = (scenarios) => suiteInProcess({ ...scenarios, "scenarios/mesh": MESH }, { files: ["mesh"] });

/** Makes the files look old, so that their stamps are trusted. */
function anHourLater() {
  const later = Date.now() + 3_600_000;
  const clock = vi.spyOn(Date, "now").mockReturnValue(later);
  onTestFinished(() => clock.mockRestore());
}

test("a file that all cases declare is hashed once, with the cache too", async () => {
  const project = withMesh({ "a.in": "#@ matrix n=1,2,3\necho 1" });
  project.configure({ files: ["mesh"], engine: { command: ["sh", "{input}"], files: [] } });
  anHourLater();
  const hashOf = vi.spyOn(content, "hashOf");
  await project.run([], { cache: true });
  expect(hashOf.mock.calls.filter(([{ path }]) => path === project.path("scenarios/mesh"))).toHaveLength(1);
});

test("a change during the run is noticed, though it keeps the size and the time", async () => {
  const change = `cd "$DIR"; sleep 0.02; cp -p mesh old; printf x 1<> mesh; touch -r old mesh`;
  const project = withMesh({ "a.in": `#@ env DIR={dir}\n${change}; echo 1`, "b.in": "head -c 1 mesh" });
  utimesSync(project.path("scenarios/mesh"), 1000, 1000);
  anHourLater();
  await project.run();
  expect((await project.accept(["a"])).code).toBe(1);
  expect((await project.accept(["b"])).code).toBe(0);
  expect(project.read("baselines/b.base")).toMatch(/^x/);
});

test.each([
  [10.5, 50, false],
  [10.5, 150, true],
  [0, 1900, false],
  [0, 2100, true],
])("a file written %d ms past a second has settled %d ms later: %s", (fraction, age, expected) => {
  const clock = vi.spyOn(Date, "now").mockReturnValue(5000 + age);
  onTestFinished(() => clock.mockRestore());
  expect(hasSettled({ mtimeMs: 5000 + fraction, ctimeMs: 5000 + fraction })).toBe(expected);
});

test("failed cases share one copy, and an engine that writes to its own harms no other", async () => {
  const project = withMesh({
    "a.in": "exit 1",
    "b.in": "printf x 1<> mesh; exit 1",
    "c.in": '#@ env DIR={dir}\nrm mesh; ln "$DIR/mesh" mesh; exit 1',
    "d.in": "rm mesh; exit 1",
    "e.in": "head -c 1 mesh >&2; exit 1",
  });
  const original = statSync(project.path("scenarios/mesh"));
  const { cases } = await project.run();
  expect(cases.map(({ verdict }) => verdict)).toEqual(Array(5).fill("fail"));
  expect(cases[4].tail.text.trim()).toBe("m");

  const kept = (id) => `.basecheck/results/${id}.work/mesh`;
  const [a, b, e] = ["a", "b", "e"].map((id) => statSync(project.path(kept(id))));
  expect(e.ino).toBe(a.ino);
  expect([b.ino, original.ino]).not.toContain(a.ino);
  expect(a.mode & 0o222).toBe(0);
  expect(project.read(kept("a")) === MESH).toBe(true);
  expect(project.read(kept("b"))[0]).toBe("x");
  expect(project.read("scenarios/mesh") === MESH).toBe(true);
  expect(statSync(project.path("scenarios/mesh")).mode).toBe(original.mode);
});

test("the failed sections of a code scenario share one too", async () => {
  const source = `import { scenario } from "basecheck";
    scenario("s", { files: ["mesh"] }, async (t) => {
      for (const name of ["a", "b"]) await t.section(name, () => t.fail("no"));
    });`;
  const project = suiteInProcess({ "scenarios/c.scenario.js": source, "scenarios/mesh": MESH });
  const { cases } = await project.run();
  const [a, b] = cases.map(({ folder }) => statSync(project.path(`${folder}/mesh`)));
  expect(b.ino).toBe(a.ino);
});
