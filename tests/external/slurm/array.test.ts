// Against the real Slurm that one-node.sh starts. Its node runs two tasks at a time.
import { execFileSync } from "node:child_process";
import { mkdirSync, renameSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { isAlive, suite } from "../../support/suite.ts";

const SLURM = ["--executor", "slurm"];
const PATIENCE = { timeout: 90_000, interval: 250 };
const slurm = (program, ...args) => execFileSync(program, args, { encoding: "utf8" }).trim();
const cluster = (files, more) =>
  suite(files, {}, { slurm: { shards: 3, pollSeconds: 1, lagSeconds: 2, ...more } });
const endless = (name) => `#@ env HOME={project}\necho $$ > "$HOME/${name}.pid"; exec sleep 600`;

beforeAll(() => {
  expect(slurm("sinfo", "--noheader", "--format=%N"), "use npm run check:slurm").toBe("n1");
});

test("an array gives the verdicts of a local run, and its results can be accepted", () => {
  const project = cluster(
    {
      "same.in": "echo 1",
      "same.base": "1\n",
      "other.in": "echo 2",
      "other.base": "3\n",
      "where.in":
        '#@ matrix n=1,2,3,4\necho "$SLURM_JOB_PARTITION $SLURM_JOB_ACCOUNT $SLURM_ARRAY_TASK_COUNT $SLURM_JOB_NAME"',
    },
    { partition: "main", account: "lab", time: "5:00", atOnce: 2, options: ["--job-name=mine"] },
  );
  const { code, verdicts } = project.report(...SLURM);
  expect(project.run("accept").code).toBe(0);
  expect(project.read("baselines/where.base").match(/^main lab 3 mine$/gm)).toHaveLength(4);
  project.remove("baselines/where.base");
  project.put({ "other.base": "3\n" });
  expect([code, verdicts]).toEqual([1, project.verdicts()]);
});

test("the cases of a cancelled task are errors, with its log, also where the path has a per cent sign", async () => {
  const project = cluster({ "a.in": endless("a"), "b.in": "echo 1", "b.base": "1\n" });
  mkdirSync(project.path("100%a"));
  for (const name of ["basecheck.config.json", "scenarios", "baselines"])
    renameSync(project.path(name), project.path(`100%a/${name}`));
  const { seen, ended } = project.start("run", ...SLURM, "--config", "100%a/basecheck.config.json");
  await expect.poll(() => project.exists("100%a/a.pid"), PATIENCE).toBe(true);
  const task = `${/Slurm job (\d+)/.exec(seen.stderr)[1]}_1`;
  slurm("scancel", task);
  const { code, stdout } = await ended;
  expect(stdout).toContain(`Slurm task ${task} ended as CANCELLED before it was done; its log is`);
  expect([code, stdout]).toEqual([1, expect.stringContaining("2 cases: 1 pass, 1 error")]);
});

test("Ctrl-C cancels the running tasks and the waiting ones", async () => {
  const project = cluster({ "a.in": endless("a"), "b.in": endless("b"), "c.in": endless("c") });
  const { child, seen, ended } = project.start("run", ...SLURM);
  await expect
    .poll(() => project.exists("a.pid") && seen.stderr.includes("2 running, 1 pending"), PATIENCE)
    .toBe(true);
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ code: 130, stdout: expect.stringContaining("3 cases: 3 notrun") });
  await expect.poll(() => slurm("squeue", "--noheader"), PATIENCE).toBe("");
  expect([isAlive(project.read("a.pid")), project.exists("c.pid")]).toEqual([false, false]);
});

test("a job that Slurm refuses is a usage error, in its words", () => {
  const { code, stderr } = cluster({ "a.in": "" }, { partition: "none" }).run("run", ...SLURM);
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/^sbatch did not take the job: .*invalid partition/s),
  ]);
});

test("the tasks and their steps keep the environment where the site's default would drop it", () => {
  const project = cluster({
    "a.in": "#@ requires=env:LICENCE\necho $LICENCE; srun /usr/bin/printenv LICENCE",
    "a.base": "x\nx\n",
  });
  const env = { LICENCE: "x", SBATCH_EXPORT: "NONE", SLURM_EXPORT_ENV: "NONE" };
  expect(project.runWith({ env }, "run", ...SLURM).stdout).toContain("1 case: 1 pass");
});

test("a case is an error, and not skipped, when the config's own --export withholds its variable", () => {
  const project = cluster(
    { "a.in": "#@ requires=env:LICENCE\necho 1" },
    { options: ["--export=SLURM_CONF"] },
  );
  const { code, stdout } = project.runWith({ env: { LICENCE: "x" } }, "run", ...SLURM);
  expect([code, stdout]).toEqual([1, expect.stringContaining("set here and not in its Slurm task")]);
});
