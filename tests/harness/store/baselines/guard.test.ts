import { readdirSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { Workspace } from "../../../../harness/exec/workspace.ts";
import { BaselineGuard } from "../../../../harness/store/baselines/guard/guard.ts";
import { acceptIn, runIn, select } from "../../../support/accepting.ts";
import { CLI } from "../../../support/project.ts";
import { suite } from "../../../support/suite.ts";

const APPROVED = "energy 1.5\n";
const rescued = (project) =>
  readdirSync(project.path(".basecheck/rescued")).map((name) => project.read(`.basecheck/rescued/${name}`));

test("an engine that writes over a baseline does not pass, and both texts survive", () => {
  const scripts = {
    "in-place": "#@ workdir=scenario\necho energy 9.1 | tee in-place.out",
    "by-path": '#@ env DIR={dir}\necho energy 9.2 | tee "$DIR/by-path.out"',
    renamed: '#@ env DIR={dir}\necho energy 9.3 | tee new; mv new "$DIR/renamed.out"',
    removed: "#@ workdir=scenario\nrm removed.out; echo energy 1.5",
    crashed: "#@ workdir=scenario\necho energy 9.4 > crashed.out; kill -SEGV $$",
    neighbour: "#@ workdir=scenario\necho energy 9.5 > victim.out; echo energy 1.5",
    victim: "#@ skip",
  };
  const files = Object.entries(scripts).flatMap(([name, script]) => [
    [`${name}.in`, script],
    [`scenarios/${name}.out`, APPROVED],
  ]);
  const project = suite(
    { ...Object.fromEntries(files), "created.in": "#@ workdir=scenario\necho energy 9.6 | tee created.out" },
    { baseline: "{name}.out" },
  );
  const { cases } = project.report("-j1", "--update");
  expect(cases.filter(({ verdict }) => verdict !== "error").map(({ id }) => id)).toEqual(["victim"]);
  expect(new Set(Object.keys(scripts).map((name) => project.read(`scenarios/${name}.out`)))).toEqual(
    new Set([APPROVED]),
  );
  expect(project.exists("scenarios/created.out")).toBe(false);
  expect(rescued(project).sort((a, b) => a.localeCompare(b))).toEqual(
    [1, 2, 3, 4, 5, 6].map((digit) => `energy 9.${digit}\n`),
  );
});

test("an accept during a run stands, and troubles only the case whose baseline it changed", () => {
  const script =
    '#@ matrix n=1,2\n#@ env HOME={project}\necho $VALUE; [ -z "$ACCEPT" ] || (cd && "$NODE" "$CLI" accept "$ACCEPT" >&2)';
  const project = suite({ "a.in": script });
  const run = (env, ...args) =>
    project.runWith({ env: { NODE: process.execPath, CLI, ...env } }, "run", ...args).stdout;
  run({ VALUE: "1.5" }, "--update");
  run({ VALUE: "2.5" });
  expect(run({ VALUE: "1.5", ACCEPT: "a#n=2" }, "a#n=1")).toContain("1 pass");
  run({ VALUE: "2.5" }, "a#n=1");
  expect(run({ VALUE: "2.5", ACCEPT: "a#n=1" }, "a#n=1")).toContain(
    "changed while this case ran; its old text is in",
  );
  expect(project.read("baselines/a.base").match(/\d\.5/g)).toEqual(["2.5", "2.5"]);
});

test("a baseline may be made on purpose, by a step or by a case that runs first", () => {
  const project = suite(
    {
      "a.in": '#@ baseline=a.ref before=sh,-c,"echo 1.5 > a.ref"\necho 1.5',
      "serial.in": "#@ outputs= mustExist=serial.txt\necho 2.5 > serial.txt",
      "parallel.in": "#@ dependsOn=serial baseline=serial.txt\necho 2.5",
    },
    { workdir: "scenario" },
  );
  expect(project.verdicts()).toEqual({ a: "pass", parallel: "pass", serial: "pass" });
});

test("another case's baseline is never moved aside as an old output", () => {
  const project = suite({
    "a.in": "#@ workdir=scenario outputs=b.out\ncp b.out seen",
    "b.in": "#@ skip baseline=b.out",
    "scenarios/b.out": APPROVED,
  });
  expect(project.verdicts().a).toBe("fail");
  expect(project.read("scenarios/seen")).toBe(APPROVED);
});

/** Gives a function that starts to guard a case, as if its engine began. */
async function guardIn(project) {
  const { project: config, scenarios, cases } = await select(project);
  const guard = new BaselineGuard(config, scenarios, undefined, new Workspace(config));
  const workdir = project.path("scenarios");
  return (name) => {
    const check = guard.watch(
      cases.find(({ id }) => id === name),
      workdir,
    );
    return () => check({ workdir, outputs: [] });
  };
}

const NEIGHBOURS = { "a.in": "echo energy 2.5", "b.in": "", "scenarios/a.out": APPROVED };
const IN_PLACE = { workdir: "scenario", baseline: "{name}.out" };

test.each(["in turn", "at once"])(
  "a case that starts after the damage does not bring it back (checks %s)",
  async (order) => {
    const project = suite(NEIGHBOURS, IN_PLACE);
    const start = await guardIn(project);
    const first = start("a");
    writeFileSync(project.path("scenarios/a.out"), "energy 9.9\n");
    const second = start("b");
    const fault = first();
    if (order === "in turn") await fault;
    await second();
    expect(await fault).toContain("That is undone");
    expect(project.read("scenarios/a.out")).toBe(APPROVED);
  },
);

test("accepting a neighbour during a run is not undone", async () => {
  const project = suite(NEIGHBOURS, IN_PLACE);
  await runIn(project, { names: ["a"] });
  const check = (await guardIn(project))("b");
  await acceptIn(project);
  expect(await check()).toContain("run it again");
  expect(project.read("scenarios/a.out")).toBe("energy 2.5\n");
});

test("a file that git puts in a baseline's place stays, though it may get the same inode", async () => {
  const project = suite({ "a.in": "", "a.base": APPROVED });
  const check = (await guardIn(project))("a");
  // File times are coarse.
  await sleep(20);
  project.remove("baselines/a.base");
  project.put({ "a.base": "energy 2.5\n" });
  expect(await check()).toContain("run it again");
  expect(project.read("baselines/a.base")).toBe("energy 2.5\n");
});

test("the approved text outlives a run that is killed while its engine writes over it", () => {
  const project = suite(
    { "a.in": 'echo junk | tee a.out; [ -z "$KILL" ] || kill -9 $PPID', "scenarios/a.out": APPROVED },
    { workdir: "scenario", baseline: "{name}.out" },
  );
  expect(project.runWith({ env: { KILL: "1" } }, "run").code).toBe(null);
  const { verdicts, warnings } = project.report();
  expect(verdicts.a).toBe("error");
  expect(warnings).toEqual([
    expect.stringContaining("scenarios/a.out has changed since a run that was killed"),
  ]);
  expect(rescued(project)).toEqual([APPROVED]);
  expect(readdirSync(project.path(".basecheck/spare"))).toEqual([]);
});
