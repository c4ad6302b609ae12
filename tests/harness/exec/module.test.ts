import { expect, test } from "vitest";
import { suite } from "../../support/suite.ts";

const EVALUATOR = `
import type { Job } from "basecheck";
enum Kind { Script }
export default { run: (job: Job) => (Kind.Script === 0 ? eval(job.text) : "") };
`;

const scripted = (files, more = {}) =>
  suite(
    { "engine.ts": EVALUATOR, "package.json": {}, ...files },
    { engine: { module: "./engine.ts" }, comment: "//", ...more },
  );

test("a module may return or print its output, and write files in the case's folder", () => {
  const project = scripted({
    "text.in": '"1\\n"',
    "object.in": '//@ exitCode=4\n({ stdout: "1", exitCode: 4 })',
    "printed.in": "console.log(1)",
    "sink.in": 'void job.stdout("1")',
    "env.in": "//@ env ONE=1\nprocess.env.ONE",
    "env2.in": 'process.env.ONE ?? "1"',
    "file.in": '//@ outputs=out\nimport("node:fs").then((fs) => fs.writeFileSync("out", "1"))',
    ...Object.fromEntries(
      ["text", "object", "printed", "sink", "env", "env2", "file"].map((id) => [`${id}.base`, "1\n"]),
    ),
  });
  expect(new Set(Object.values(project.verdicts("-j1")))).toEqual(new Set(["pass"]));
});

test("a case that loops, dies or misbehaves gets its verdict, and the run goes on", () => {
  const project = scripted({
    "a-loop.in": "//@ timeout=3\nfor (;;);",
    "b-exit.in": "console.log(1); process.exit(0)",
    "b-exit.base": "1\n",
    "c-kill.in": 'process.kill(process.pid, "SIGKILL")',
    "d-throw.in": 'throw new Error("singular matrix")',
    "e-reject.in": 'Promise.reject(new Error("lost")); "1"',
    "e-reject.base": "1\n",
    "f-object.in": "({ energy: 1.5 })",
    "g-late.in": 'setTimeout(() => console.log("late"), 50); "1"',
    "g-late.base": "1\n",
    "h-fine.in": 'new Promise((resolve) => setTimeout(resolve, 200, "1"))',
    "h-fine.base": "1\n",
  });
  const { verdicts, byId } = project.report("-j1");
  expect(Object.values(verdicts)).toEqual([
    "timeout",
    "crash",
    "crash",
    "fail",
    "crash",
    "error",
    "pass",
    "pass",
  ]);
  expect(byId["d-throw"].message).toContain("singular matrix");
  expect(byId["f-object"].message).toContain("{ energy: 1.5 }");
});

test("one process serves many cases, keeps their large outputs apart, and is closed", () => {
  const engine = `
    import { appendFileSync } from "node:fs";
    export const run = (job) => (job.params.n + "\\0\\n").repeat(100000);
    export const close = () => appendFileSync(new URL("closed", import.meta.url), "x");`;
  const project = suite(
    { "engine.mjs": engine, "a.in": "#@ matrix n=1,2,3" },
    { engine: { module: "engine.mjs" } },
  );
  project.run("run", "-j1");
  for (const n of [1, 2, 3])
    expect(project.read(`.basecheck/results/a#n=${n}.tst`) === `${n}\0\n`.repeat(100000)).toBe(true);
  expect(project.read("closed")).toBe("x");
});

test.each([
  ["export const run = (;", /^engine\.ts:1: cannot load it/],
  ['\nthrow new Error("no licence");', /^engine\.ts:2: cannot load it: no licence/],
  ["export const other = 1;", /^engine\.ts: cannot load it: it must export a function run/],
])("a module that cannot load is one message: %s", (source, message) => {
  const { code, stderr } = scripted({ "engine.ts": source, "a.in": "", "b.in": "" }).run("run");
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(code).toBe(2);
});
