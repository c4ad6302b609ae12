import { closeSync, fstatSync, linkSync, mkdirSync, openSync, statSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { recheck } from "../../../harness/run/recheck.ts";
import { lastResults } from "../../support/accepting.ts";
import { selectAll, suiteInProcess } from "../../support/in-process.ts";

const RECORD = ".basecheck/results/a.json";
const OUTPUTS = { ".basecheck/results/a.tst": "1\n", ".basecheck/results/a.stdout": "1\n" };

/** The value, with one of its parts replaced, for each part down to `depth`. */
function* damaged(value, depth, odd) {
  yield odd;
  if (depth === 0 || typeof value !== "object" || value === null) return;
  for (const [key, part] of Object.entries(value)) {
    for (const changed of damaged(part, depth - 1, odd))
      yield Object.assign(structuredClone(value), { [key]: changed });
  }
}

test.each([undefined, null, 7])(
  "no command trips over a record with %s for any of its fields",
  async (odd) => {
    const project = suiteInProcess(
      { "a.in": "echo 1", "a.base": "2\n" },
      { engine: { command: ["echo", "1"] } },
    );
    await project.run();
    const selected = await selectAll(project);
    const { stores } = await lastResults(project);
    const [testCase] = selected.cases;
    const sound = JSON.parse(project.read(RECORD));
    for (const record of damaged(sound, 5, odd)) {
      const text = JSON.stringify(record) ?? "";
      project.write({ [RECORD]: text, "baselines/a.base": "2\n", ...OUTPUTS });
      if (stores.store.readAll(testCase).length > 0) {
        expect([0, 1], text).toContain((await project.accept()).code);
        project.write({ "baselines/a.base": "2\n" });
        await recheck(selected, {}, () => {}, []);
        project.write({ [RECORD]: text });
      }
      stores.store.save(testCase, sound.results, new Map(), project.path("temp"), sound.run);
      expect(stores.store.readAll(testCase), text).toEqual(sound.results);
    }
  },
);

test.each([
  ["lacks its files", (project) => project.write({ [RECORD]: { version: 1, results: [] } })],
  ["is a folder", (project) => mkdirSync(project.path(`${RECORD}/x`), { recursive: true })],
])("a run replaces a record that %s", async (_, damage) => {
  const project = suiteInProcess({ "a.in": "echo 1", "a.base": "1\n" });
  damage(project);
  expect((await project.run()).exitCode).toBe(0);
  expect(JSON.parse(project.read(RECORD)).results).toMatchObject([{ verdict: "pass" }]);
});

test("a record is written over only when a case passes again, and it has no other name", async () => {
  const project = suiteInProcess({ "a.in": "#@ tags=a-very-long-tag-indeed\necho 1", "a.base": "1\n" });
  const stored = () => JSON.parse(project.read(RECORD)).results;
  const isWrittenOver = async () => {
    // While it is open, no new file can get its number.
    const file = openSync(project.path(RECORD), "r");
    onTestFinished(() => closeSync(file));
    const { ino } = fstatSync(file);
    const { cases } = await project.run();
    expect(stored()).toEqual(JSON.parse(JSON.stringify(cases)));
    return statSync(project.path(RECORD)).ino === ino;
  };
  await project.run();
  project.put({ "a.in": "echo 1" });
  expect(await isWrittenOver()).toBe(true);

  linkSync(project.path(RECORD), project.path("backup"));
  const backup = project.read("backup");
  expect(await isWrittenOver()).toBe(false);
  expect(project.read("backup")).toBe(backup);

  project.put({ "a.base": "2\n" });
  expect(await isWrittenOver()).toBe(false);
});
