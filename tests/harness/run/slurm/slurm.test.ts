import { readdirSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { openSelection } from "../../../../harness/run/select/open.ts";
import { runOnSlurm } from "../../../../harness/run/slurm/slurm.ts";
import { isAlive } from "../../../support/suite.ts";
import { cluster } from "./fake-slurm.ts";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

async function run(project, options = {}, onEnd = () => {}) {
  vi.stubEnv("PATH", project.env.PATH);
  const said = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const selected = await openSelection({}, undefined, project.root);
  const report = (event) => (event.type === "caseEnd" ? onEnd(event.result) : undefined);
  const summary = await runOnSlurm(
    selected,
    { origin: { cwd: project.root, selection: {} }, ...options },
    report,
    [],
  );
  const told = summary.cases.map(({ id, verdict, message }) => [id, verdict === "error" ? message : verdict]);
  return { ...summary, told: Object.fromEntries(told), said: said.mock.calls.join("") };
}

test("a job array runs the selection, reports as one run, and leaves results to accept", () => {
  const task = "echo $SLURM_ARRAY_TASK_ID";
  const note = (text) => [["sh", "-c", `echo ${text} >> steps`]];
  const project = cluster(
    {
      "a.in": `#@ locks=licence\n${task}`,
      "b.in": `#@ locks=licence slots=3\n${task}`,
      "c.in": `#@ requires=gpu\n${task}`,
      "c.base": "0\n",
      "d.in": "#@ dependsOn=c\necho d",
      "e.in": "exit 1",
    },
    { shards: 5, atOnce: 2, partition: "short", account: "my lab", time: "0:10:00", options: ["--mem=1G"] },
    { setup: note("up"), teardown: note("down") },
  );
  const args = ["run", "~e", "--executor", "slurm", "--feature", "gpu", "--update"];
  const { code, stdout, stderr } = project.runWith({ env: project.env }, ...args);
  expect([code, stdout]).toEqual([0, expect.stringContaining("4 cases accepted")]);
  expect(stderr).toContain("Slurm job 42: 2 running");
  expect(["a", "b", "c", "d"].map((id) => project.read(`baselines/${id}.base`))).toEqual([
    "1\n",
    "1\n",
    "2\n",
    "d\n",
  ]);
  expect(project.read("steps")).toBe("up\ndown\n");
  const wanted = [
    "--array=1-2%2",
    "--partition=short",
    "--account=my lab",
    "--time=0:10:00",
    "--mem=1G",
    "--ntasks=3",
  ];
  expect(project.read("slurm/submitted").split("\n")).toEqual(expect.arrayContaining(wanted));
  expect([readdirSync(project.path(".basecheck/slurm")), project.exists("slurm/cancelled")]).toEqual([
    [],
    false,
  ]);
});

test("each check between cases stays in one task, and its verdict comes back", async () => {
  const project = cluster(
    {
      "agree.in": "#@ matrix ranks=1,2,4\n#@ agreesWith=#ranks=1\necho $SLURM_ARRAY_TASK_ID $(({ranks} / 4))",
      "order.in": `#@ matrix n=1,2\n#@ value name=e match="e (.+)"\n#@ converges value=e over=n order=2
echo e $((16 / {n}))`,
      "skipped.in": "#@ s1: agreesWith=#s0 skipExitCode=77\necho 1\n#exit 77 #s1",
    },
    { shards: 8 },
  );
  const { told, cases, faults } = await run(project);
  expect(project.read("slurm/submitted")).toContain("--array=1-3");
  expect(told).toMatchObject({
    "agree#ranks=2": "pass",
    "agree#ranks=4": "diff",
    "order#converges=e": "fail",
  });
  expect(cases.find(({ convergence }) => convergence).convergence.levels[1].order).toBeCloseTo(1);
  expect(faults).toEqual([expect.stringContaining("nothing checked skipped#s0")]);
});

test("the cases of a lost or cancelled task are errors, and what it finished stands", async () => {
  const files = {
    "a.in": "echo 1",
    "a.base": "1\n",
    "b.in": "",
    "c.in": "",
    "d.in": "while kill -0 $PPID; do sleep 0.1; done",
  };
  const project = cluster(
    { ...files, "slurm/2.state": "CANCELLED", "slurm/3.state": "COMPLETED" },
    { shards: 3 },
  );
  const { told, exitCode } = await run(project, {}, ({ id }) => {
    if (id === "a") process.kill(Number(project.read("slurm/1.pid")), "SIGKILL");
  });
  expect([exitCode, told]).toEqual([
    1,
    {
      a: "pass",
      b: "Slurm task 42_2 ended as CANCELLED before it was done",
      c: "Slurm task 42_3 ended as COMPLETED before it was done",
      d: expect.stringMatching(
        /^Slurm task 42_1 ended as NODE_FAIL before it was done; its log is .*1\.log\n {2}\| pass +a/,
      ),
    },
  ]);
  expect(readdirSync(project.path(".basecheck/slurm"))).toHaveLength(1);
});

test("an engine that the scheduler signals along with its task has not crashed", async () => {
  const project = cluster({ "a.in": "kill $PPID $$" });
  expect((await run(project)).told.a).toContain("ended as CANCELLED");
});

test("an interrupt cancels the job", async () => {
  const project = cluster(
    { "a.in": "echo 1", "a.base": "1\n", "b.in": "", "c.in": "sleep 600", "slurm/2.state": "PENDING" },
    { shards: 2 },
  );
  const interrupt = new AbortController();
  const { told, exitCode, said } = await run(project, { signal: interrupt.signal }, () => interrupt.abort());
  expect([exitCode, told]).toEqual([130, { a: "pass", b: "notrun", c: "notrun" }]);
  expect(said).toContain("1 running, 1 pending (Priority)");
  expect(project.read("slurm/cancelled")).toBe("--clusters=east 42\n");
  await expect.poll(() => isAlive(project.read("slurm/1.pid")), { timeout: 60_000 }).toBe(false);
});

test("a job that Slurm has forgotten is lost, but its files get time to show", async () => {
  const forgotten = { "a.in": "echo 1", "slurm/fault": "slurm_load_jobs error: Invalid job id specified" };
  expect((await run(cluster({ ...forgotten, "slurm/1.state": "" }))).told.a).toContain(
    "vanished from the queue",
  );
  expect((await run(cluster(forgotten, { lagSeconds: 100 }))).told.a).toBe("new");
});

test("a silent controller is waited for, and then given up", async () => {
  const silent = { "a.in": "echo 1", "slurm/fault": "Socket timed out" };
  const waited = await run(cluster(silent, { pollSeconds: 5 }));
  expect([waited.told.a, waited.said]).toEqual(["new", "Slurm job 42: squeue failed: Socket timed out\n"]);
  const project = cluster({ ...silent, "slurm/1.state": "PENDING" }, { pollSeconds: 0.001 });
  expect([(await run(project)).told.a, project.exists("slurm/cancelled")]).toEqual([
    expect.stringContaining("squeue keeps failing"),
    true,
  ]);
});

test("a refused job, a failed set-up and a missing Slurm are told plainly", async () => {
  const refusing = cluster({ "a.in": "", "bin/sbatch": "#!/bin/sh\necho invalid partition >&2; exit 1" });
  await expect(run(refusing)).rejects.toThrow("sbatch did not take the job: invalid partition");
  const unready = cluster({ "a.in": "" }, {}, { setup: [["false"]] });
  expect([(await run(unready)).told.a, unready.read("slurm/submitted")]).toEqual([
    expect.stringContaining("setup"),
    "",
  ]);
  await expect(run({ ...unready, env: { PATH: "" } })).rejects.toThrow(
    "needs sbatch, which is not on the PATH",
  );
});
