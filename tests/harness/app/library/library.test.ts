import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { REPOSITORY } from "../../../support/project.ts";
import { suite } from "../../../support/suite.ts";

const FILES = { "a.in": "echo 1", "a.base": "1\n", "b.in": "echo 2", "b.base": "3\n" };

test("run gives the summary, prints nothing, and rejects bad input", () => {
  const project = suite(FILES);
  const script = `const { run, InputError } = await import(${JSON.stringify(pathToFileURL(join(REPOSITORY, "dist/index.js")))});
    const events = [];
    const { exitCode, counts } = await run({ select: { names: ["b"] }, reporters: [(it) => { events.push(it.type); }, "junit=r.xml"] });
    const refusal = await run({ jobs: 0 }).catch((error) => error instanceof InputError);
    console.log(JSON.stringify({ exitCode, diff: counts.diff, events, refusal }));`;
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: project.root,
    encoding: "utf8",
  });
  expect(JSON.parse(stdout)).toEqual({
    exitCode: 1,
    diff: 1,
    events: ["start", "caseStart", "caseEnd", "end"],
    refusal: true,
  });
  expect(project.read("r.xml")).toContain("<failure");
});

test("a reporter can be a user's module, which can neither change a verdict nor fail unseen", () => {
  const project = suite({
    ...FILES,
    "mine.ts": `export default (output) => (event: { type: string; result }) => {
      if (event.type === "caseEnd") { output.write(event.result.verdict + ";"); event.result.verdict = "pass"; }
    };`,
    "broken.mjs": 'export default () => () => {\n throw new Error("no"); };',
  });
  expect(project.run("run", "-j1", "--reporter", "./mine.ts", "--reporter", "mine.ts=out.txt")).toMatchObject(
    {
      code: 1,
      stdout: "pass;diff;",
    },
  );
  expect(project.read("out.txt")).toBe("pass;diff;");
  expect(project.run("run", "--reporter", "broken.mjs")).toMatchObject({
    code: 2,
    stderr: "broken.mjs:2: the reporter failed: no\n",
  });
});
