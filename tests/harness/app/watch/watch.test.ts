import { expect, onTestFinished, test } from "vitest";
import { affected, takeSnapshot } from "../../../../harness/app/watch/snapshot.ts";
import { openSelection } from "../../../../harness/run/select/open.ts";
import { newProject } from "../../../support/project.ts";
import { suite } from "../../../support/suite.ts";

test("a change affects the cases that rest on it, and no others", async () => {
  const config = (rel) => ({
    "basecheck.config.json": {
      suites: [
        {
          name: "shell",
          include: "scenarios/*.in",
          engine: { command: ["./solver", "{project}/table", "{input}"], files: ["lib/*.so"] },
        },
        { name: "module", include: "scenarios/*.txt", engine: { module: "engine.ts" }, tolerance: { rel } },
      ],
    },
  });
  const project = newProject({
    ...config(0.1),
    solver: "#!/bin/sh\n",
    table: "1",
    "engine.ts": 'export { run } from "./src/run.js";',
    "src/run.ts": "export const run = () => '1';",
    "scenarios/a.in": "#@ files=mesh.dat\n",
    "scenarios/mesh.dat": "1",
    "scenarios/b.in": "#@ dependsOn=a\n",
    "scenarios/c.in": "",
    "scenarios/m.txt": "",
  });
  let before = {};
  const after = async (files) => {
    project.write(files);
    const selected = await openSelection({}, undefined, project.root);
    const { caseHashes } = await takeSnapshot(selected, project.path("basecheck.config.json"), "mac");
    const ids = affected(selected, caseHashes, before).map(({ id }) => id);
    before = caseHashes;
    return ids.join(" ");
  };
  expect(await after({})).toBe("a b c m");
  expect(await after({ "notes.md": "1", "scenarios/c.in": "", ...config(0.1) })).toBe("");
  expect(await after({ "scenarios/mesh.dat": "2" })).toBe("a b");
  expect(await after({ "scenarios/b.in": "#@ dependsOn=a\n1" })).toBe("b");
  expect(await after({ "baselines/c.base": "1" })).toBe("c");
  expect(await after({ "baselines/@mac/m.base": "1", "baselines/@other/c.base": "1" })).toBe("m");
  expect(await after({ solver: "#!/bin/sh\n:" })).toBe("a b c");
  expect(await after({ table: "2" })).toBe("a b c");
  expect(await after({ "lib/new.so": "1" })).toBe("a b c");
  expect(await after({ "src/run.ts": "export const run = (" })).toBe("m");
  expect(await after({ "src/run.ts": "export const run = () => '2';" })).toBe("m");
  expect(await after(config(0.2))).toBe("m");
  expect(await after({ "scenarios/d.in": "" })).toBe("d");
});

test("--watch follows edits and new files, outlives a broken one, and ends on Ctrl-C", async () => {
  // The set-up rewrites a part of the engine each time, as a build does.
  const settings = {
    engine: { command: ["sh", "{input}"], files: ["built"] },
    setup: [["sh", "-c", "echo >> built"]],
  };
  const project = suite({ "a.in": "echo 1", "a.base": "1\n", "b.in": "echo 2", "b.base": "2\n" }, settings);
  const { child, seen, ended } = project.start("run", "--watch", "-j1");
  onTestFinished(() => void child.kill());
  const shown = (stream, text) => expect.poll(() => seen[stream], { timeout: 60_000 }).toContain(text);
  await shown("stderr", "Watching");
  project.put({ "b.in": "echo 3" });
  await shown("stdout", "1 case: 1 diff");
  project.put({ "deep/c.in": "#@ timout=1\necho 1" });
  await shown("stderr", 'c.in:1: unknown setting "timout"');
  project.put({ "deep/c.in": "echo 1" });
  await shown("stdout", "1 case: 1 new");
  child.kill("SIGINT");
  const { code, stdout } = await ended;
  expect(stdout.match(/^(pass|diff|new) +\S+/gm).map((line) => line.replace(/ +/, " "))).toEqual([
    "pass a",
    "pass b",
    "diff b",
    "new deep/c",
  ]);
  expect(code).toBe(130);
});

test("--watch with no project is a usage error", () => {
  expect(newProject().run("run", "--watch")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("basecheck init"),
  });
});
