import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { compareStep } from "../../../../harness/judge/compare-output.ts";
import { ThreadPool } from "../../../../harness/judge/workers/pool.ts";
import { withinLimits } from "../../../../harness/judge/workers/within-limits.ts";
import { recheck } from "../../../../harness/run/recheck.ts";
import { hashOfData } from "../../../../harness/support/content.ts";
import { InputError } from "../../../../harness/support/errors.ts";
import { Cores } from "../../../../harness/support/threads/cores.ts";
import { selectAll, suiteInProcess } from "../../../support/in-process.ts";
import { newProject, REPOSITORY } from "../../../support/project.ts";

const BACKTRACKS = String.raw`^(\s*\w+)+:$`;
const LINE = "the solver has converged after many iterations of the outer loop today!";
const CAT = { command: ["cat", "{input}"] };
const FILES = { "a.in": `${LINE}\n`, "a.base": `${LINE}\n` };

const outcomes = ({ cases }) => cases.map(({ id, verdict, message }) => [id, verdict, message]);
const rechecked = async (project, options = {}) => recheck(await selectAll(project), options, () => {}, []);
const stuck = (doing) => `still ${doing} after 0.4 s; a regex may be backtracking`;

test.each([
  ["filtering stdout", { filters: [{ drop: BACKTRACKS }] }],
  ["filtering stdout", { values: [{ name: "x", match: BACKTRACKS }] }],
  ["comparing stdout", { rules: [{ lines: BACKTRACKS, abs: 1 }] }],
  ["trying mustMatch and mustNotMatch", { mustNotMatch: [BACKTRACKS] }],
])("a regex that backtracks ends at the timeout, while %s: %j", async (doing, settings) => {
  const project = suiteInProcess(FILES, { engine: CAT, timeout: 0.4, mayfail: true, ...settings });
  const { cases, exitCode } = await project.run();
  expect(cases).toMatchObject([{ verdict: "timeout", message: stuck(doing), stoppedBy: "timeout" }]);
  expect(exitCode).toBe(1);
});

test("it costs one case, also in a raw baseline and in a recheck, and the output can be judged again", async () => {
  const files = { "a.in": "x 1\n", "a.base": `${LINE}\nx 1\n`, "b.in": "x 1\n", "b.base": "x 1\n" };
  const settings = (drop, timeout) => ({ engine: CAT, timeout, rawBaseline: true, filters: [{ drop }] });
  const project = suiteInProcess(files, settings("^the", 60));
  await project.run();
  project.configure(settings(BACKTRACKS, 0.4));
  expect(outcomes(await rechecked(project))).toEqual([
    ["a", "timeout", stuck("filtering stdout")],
    ["b", "pass", undefined],
  ]);
  project.configure(settings("^the", 60));
  expect((await rechecked(project)).exitCode).toBe(0);
});

test("a rule that backtracks on a record ends at the timeout", async () => {
  const scenario = `import { scenario } from "basecheck";\nscenario("s", (t) => t.record("log", "${LINE}"));`;
  const config = (more) => ({
    "basecheck.config.json": { suites: [{ name: "main", ...more }] },
  });
  const project = suiteInProcess({ "scenarios/a.scenario.js": scenario });
  project.write(config({}));
  expect((await project.update()).exitCode).toBe(0);
  await project.run();
  project.write(config({ timeout: 0.4, rules: [{ lines: BACKTRACKS, abs: 1 }] }));
  expect((await rechecked(project)).cases).toMatchObject([
    { verdict: "timeout", message: stuck("comparing log") },
  ]);
});

test("an interrupted recheck leaves the last result as it was", async () => {
  const project = suiteInProcess(FILES, { engine: CAT });
  await project.run();
  const before = project.read(".basecheck/results/a.json");
  project.configure({ engine: CAT, filters: [{ drop: BACKTRACKS }] });
  const { cases } = await rechecked(project, { signal: AbortSignal.timeout(300) });
  expect(cases).toMatchObject([{ verdict: "notrun", message: "the run was interrupted" }]);
  expect(project.read(".basecheck/results/a.json")).toBe(before);
});

test("SIGTERM ends a run that is inside a regex", async () => {
  const project = suiteInProcess(
    { "a.in": `echo '${LINE}'; touch "$MARK"` },
    { filters: [{ drop: BACKTRACKS }] },
  );
  const env = { ...process.env, MARK: project.path("ran") };
  const child = spawn(process.execPath, [join(REPOSITORY, "dist/cli.js"), "run"], { cwd: project.root, env });
  const ended = once(child, "exit");
  await vi.waitUntil(() => existsSync(env.MARK), { timeout: 60_000 });
  await sleep(400);
  child.kill("SIGTERM");
  expect(await ended).toEqual([130, null]);
});

test("a large output gets from a worker the hashes, counts and differences that it should", async () => {
  const rows = (last) => `${"x 1.25 2.5\n".repeat(30_000)}y ${last}\n`;
  const project = suiteInProcess(
    { "a.in": `# note\r\n${rows("2.0")}took 5 é\n`, "a.base": `${rows("1.0")}took ü é\n` },
    { engine: CAT, filters: [{ drop: "^#" }, { mask: String.raw`took (\d)`, as: "ü" }] },
  );
  const [{ outputs }] = (await project.run()).cases;
  expect(outputs).toMatchObject([
    {
      tst: { hash: hashOfData(`${rows("2.0")}took ü é\n`) },
      base: { hash: hashOfData(`${rows("1.0")}took ü é\n`) },
      filtered: { droppedLines: 1, maskedValues: 1 },
      comparison: { values: { compared: 60_001, differing: 1 }, differences: [{ tstLine: 30_001 }] },
    },
  ]);
});

const limits = (cores = Cores.of(1)) => ({ interrupt: new AbortController().signal, cores });
const withRegex = (base) => ({
  base,
  tst: { text: "1" },
  options: { outputName: "out", rules: [{ lines: "x", abs: 1 }] },
});

test("an error keeps its class on the way from a worker", async () => {
  const runStep = withinLimits({ settings: { timeout: 60 } }, limits());
  const failure = runStep(compareStep, withRegex({ path: "no such file" }));
  await expect(failure).rejects.toBeInstanceOf(InputError);
  await expect(failure).rejects.toThrow("no such file: cannot read it: no such file or directory");
});

test.each([
  ["process.exit(3)", "it ended with exit code 3"],
  ['throw new Error("oops")', "oops"],
])(
  "a worker that dies by %s is an error, and gives back the cores that it had borrowed",
  async (code, cause) => {
    const { path } = newProject({
      "worker.mjs": `import { parentPort } from "node:worker_threads";
      parentPort.on("message", ({ cores }) => { cores.free[0]--; cores.borrowed[0]++; ${code}; });
      parentPort.postMessage({});`,
    });
    const cores = Cores.of(1);
    const pool = new ThreadPool(pathToFileURL(path("worker.mjs")).href);
    const runStep = withinLimits({ settings: { timeout: 60 } }, limits(cores), pool);
    await expect(runStep(compareStep, withRegex({ text: "1" }))).rejects.toMatchObject({
      ending: { verdict: "error", message: `the worker that was comparing out died: ${cause}` },
    });
    expect([cores.borrow(), cores.borrow()]).toEqual([true, false]);
  },
);

test("a worker that runs out of memory costs one case", () => {
  const project = suiteInProcess(
    { "a.in": "yes x1 | head -n 1500000", "b.in": "echo x1", "b.base": "x = 1\n" },
    { values: [{ name: "x", match: String.raw`x(\d)`, pick: "all" }] },
  );
  const env = { NODE_OPTIONS: "--max-old-space-size=32" };
  const report = JSON.parse(project.runWith({ env }, "run", "-j1", "--reporter", "json").stdout);
  expect(outcomes(report)).toEqual([
    ["a", "error", "the worker that was filtering stdout died: it ran out of memory"],
    ["b", "pass", undefined],
  ]);
});
