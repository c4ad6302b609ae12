import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { jobKey } from "../../../engine/interfaces/lazy/answer.ts";
import { parseParameters } from "../../../engine/interfaces/protocol/parameters.ts";
import { driver, PATIENCE, studyProject } from "./support.ts";

const PARAMETERS =
  "1 variables\n1.0e+00 x\n1 functions\n1 ASV_1:f\n0 derivative_variables\n0 analysis_components\n4 eval_id\n";

/** The wrapped driver waits for the file `go`. */
function lazy(body = 'echo $x > "$2"', ...options) {
  const project = studyProject({
    sim: driver(`await go\n${body}`).replace('home=$(dirname "$0")', 'home=$(dirname "$(realpath "$0")")'),
  });
  const block = project.run("lazy", "wrap", "sim", ...options).stdout.replace("interface", "");
  const finish = () => {
    project.write({ go: "" });
    return project.run("lazy", "status", "--wait");
  };
  // Runs before the folder is removed, so that no job outlives a failed test.
  onTestFinished(() => void finish());
  return { ...project, block, finish };
}

test("the first run only starts the jobs, and a later one collects them", async () => {
  const { study, values, block, run, finish, calls, read } = lazy('echo computing; echo $x > "$2"');
  const first = await study(block, { points: "1 2 1" });
  expect([...first.result.values]).toEqual([Number.NaN, Number.NaN, Number.NaN]);
  expect(first.notices.join()).toContain("not final");
  expect(await values(block, { points: "2" })).toEqual([Number.NaN]);
  expect(run("lazy", "status").stdout).toContain("2 running, 0 done, 0 failed");

  expect(finish()).toMatchObject({ code: 0, stdout: expect.stringContaining("0 running, 2 done, 0 failed") });
  const last = await study(block, { points: "2 1" });
  expect([[...last.result.values], last.notices, calls().length]).toEqual([[2, 1], [], 2]);
  expect(read(JSON.parse(run("lazy", "status", "--json").stdout).jobs[0].log)).toBe("computing\n");
  // Evaluation 1 had other parameters before.
  expect(await values(block, { points: "1.5" })).toEqual([Number.NaN]);
});

test("a stand-in never enters the restart file, whatever its value, and a real NaN does", async () => {
  const { values, block, finish, read } = lazy('echo nan > "$2"', "--fail-value", "-1");
  const options = { points: "1", readRestart: "basecheck.rst" };
  expect(await values(block, options)).toEqual([-1]);
  expect(read("basecheck.rst")).not.toContain("evaluation");
  finish();
  expect(await values(block, options)).toEqual([Number.NaN]);
  expect(read("basecheck.rst")).toContain('"values":["NaN"]');
});

test("callers at the same moment start one job", async () => {
  const { write, root, path, finish, calls } = lazy();
  write({ p: PARAMETERS });
  const callers = [1, 2, 3, 4].map((i) =>
    once(spawn(path("lazy_driver"), ["p", `r${i}`], { cwd: root }), "exit"),
  );
  expect((await Promise.all(callers)).map(([code]) => code)).toEqual([0, 0, 0, 0]);
  finish();
  expect(calls()).toEqual([1]);
});

test("a failed job says why, and starts again only when asked", async () => {
  const { values, block, finish, run, write, calls } = lazy(
    '[ -e "$home/mended" ] || exit 3; echo $x > "$2"',
  );
  const one = { points: "1" };
  await values(block, one);
  expect(finish()).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("exited with code 3, and wrote no results file"),
  });
  write({ mended: "" });
  expect([await values(block, one), calls()]).toEqual([[Number.NaN], [1]]);
  run("lazy", "retry");
  await values(block, one);
  expect(finish().code).toBe(0);
  expect(await values(block, one)).toEqual([1]);
});

test("a job that was killed is failed, and its half-written results are not used", async () => {
  const { values, block, run, read, write, exists } = lazy(
    'echo 1.2 > "$2"; touch "$home/half"; await never',
  );
  write({ go: "" });
  await values(block, { points: "1" });
  await expect.poll(() => exists("half"), PATIENCE).toBe(true);
  const { log } = JSON.parse(run("lazy", "status", "--json").stdout).jobs[0];
  process.kill(-JSON.parse(read(log.replace("output.log", "job.json"))).pid, "SIGKILL");
  expect(run("lazy", "status", "--wait").stdout).toContain("it was stopped before it finished");
  expect(await values(block, { points: "1" })).toEqual([Number.NaN]);
});

test("a reported failure reaches failure_capture", async () => {
  const { values, block, finish } = lazy('echo FAIL > "$2"');
  await values(block, { points: "1" });
  finish();
  expect(await values(`${block} failure_capture recover 8`, { points: "1" })).toEqual([8]);
});

test("--max-running leaves the rest to a later run", async () => {
  const { values, block, finish, calls } = lazy(undefined, "--max-running", "1");
  await values(block, { points: "1 2" });
  finish();
  expect(calls()).toEqual([1]);
});

test.each([
  ["--inputs", "x,y"],
  ["--outputs", "mass"],
])("%s %s is checked before anything starts", async (...option) => {
  const { study, block, run } = lazy(undefined, ...option);
  await expect(study(block)).rejects.toThrow('"lazy_driver" exited with code 255');
  expect(run("lazy", "status").stdout).toBe("0 running, 0 done, 0 failed\n");
});

test("a job's name is part of the stored format", () => {
  // printf %s '["sim",[[[["x","1.0e+00"]],[["f","1"]],[],[],[]]]]' | sha256sum
  expect(jobKey(parseParameters(PARAMETERS, "p"), { driver: { text: "sim" } })).toBe(
    "ee23ad68a9868350ecc482582b6eeeb6",
  );
});

test.each([
  [["wrap", "nothing"], 'cannot wrap "nothing": there is no "nothing"'],
  [["wrap", "sim", "--name", "sim"], '"sim" exists and is not a lazy driver'],
  [["wrap", "sim", "--fail-value", "soon"], "must be a number, NaN or Inf"],
  [["wrap", "sim", "--copy", "mesh*"], 'there is no "mesh*" to link or copy'],
  [["wrap", "sim", "--wait"], '"lazy wrap" has no option --wait'],
  [["status", "sim"], '"sim" is not a lazy driver'],
  [["status", "later"], "format version 2 needs a newer basecheck"],
])("lazy %j is refused", (args, message) => {
  const { run } = studyProject({
    sim: driver(),
    "later.state/settings.json": { format: "basecheck-lazy", version: 2 },
  });
  expect(run("lazy", ...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});
