import { expect, test } from "vitest";
import { longestFirst, schedule } from "../../../harness/run/schedule.ts";
import { suite } from "../../support/suite.ts";

const task = (key, more = {}) => ({ key, cases: [], slots: 1, locks: [], after: [], ...more });

/** The sets of tasks that ran at once. */
async function overlaps(tasks, slots) {
  const running = new Set<string>();
  const seen: string[] = [];
  await schedule(tasks, slots, async ({ key }) => {
    running.add(key);
    seen.push([...running].toSorted().join(""));
    await new Promise((resolve) => setTimeout(resolve, 1));
    running.delete(key);
  });
  return seen;
}

test("slots limit what runs at once, and a task wider than the run goes alone", async () => {
  const seen = await overlaps([task("a", { slots: 9 }), task("b", { slots: 2 }), task("c"), task("d")], 3);
  expect(seen.slice(0, 3)).toEqual(["a", "b", "bc"]);
  expect(seen).not.toContain("bcd");
});

test("tasks that share a lock never overlap, and others pass them", async () => {
  const seen = await overlaps([task("a", { locks: ["gpu"] }), task("b", { locks: ["gpu"] }), task("c")], 3);
  expect(seen[1]).toBe("ac");
  expect(seen.filter((keys) => keys.includes("ab"))).toEqual([]);
  expect(seen).toHaveLength(3);
});

test("the longest chain goes first", () => {
  const short = task("short");
  const tasks = [task("quick"), task("middle"), short, task("long", { after: [short] })];
  const durations = { quick: 1, middle: 5, short: 1, long: 9 };
  const order = longestFirst(tasks, ({ key }) => durations[key]);
  expect(order.map(({ key }) => key)).toEqual(["short", "long", "middle", "quick"]);
});

test("a selection pulls in its dependencies, whose files are handed on", () => {
  const project = suite({
    "mesh.in": "echo grid > mesh.dat; echo ok",
    "mesh.base": "ok\n",
    "a.in": "#@ dependsOn=mesh\ncat mesh.dat; echo spoilt > mesh.dat",
    "a.base": "grid\n",
    "b.in": "#@ dependsOn=mesh\ncat mesh.dat",
    "b.base": "grid\n",
  });
  expect(project.verdicts("a")).toEqual({ a: "pass", mesh: "pass" });
  expect(project.verdicts("-j1")).toEqual({ a: "pass", b: "pass", mesh: "pass" });
});

test("dependants say which dependency failed or was skipped", () => {
  const { byId } = suite({
    "broken.in": "exit 1",
    "a.in": "#@ dependsOn=broken",
    "b.in": "#@ dependsOn=a",
    "off.in": "#@ skip",
    "c.in": "#@ dependsOn=off",
  }).report();
  expect(byId.a).toMatchObject({ verdict: "notrun", message: "depends on broken, whose verdict is fail" });
  expect(byId.b.verdict).toBe("notrun");
  expect(byId.c).toMatchObject({ verdict: "skip", message: "depends on off, which was skipped" });
});

test("--update takes a whole chain at once", () => {
  const project = suite({
    "a.in": "#@ s1: dependsOn=#s0\necho 1 | tee f #s0\n#cat f #s1",
    "b.in": "#@ dependsOn=a#s1\ncat f",
  });
  expect(project.run("run", "--update").code).toBe(0);
  expect(project.verdicts()).toEqual({ "a#s0": "pass", "a#s1": "pass", b: "pass" });
});

test.each([
  [
    { "a.in": "#@ dependsOn=b", "b.in": "#@ dependsOn=a" },
    "scenarios/b.in:1: dependsOn makes a cycle: a -> b -> a",
  ],
  [{ "a.in": "#@ group=g dependsOn=b", "b.in": "#@ group=g" }, "cycle, counting the order of their groups"],
  [{ "a.in": "#@ dependsOn=mesj", "mesh.in": "" }, 'no case has the id "mesj"; did you mean "mesh"?'],
  [{ "a.in": "#@ requires=platform:linus" }, 'unknown platform "linus"; did you mean "linux"?'],
])("a plan that cannot work is refused: %#", (files, message) => {
  expect(suite(files).run("run")).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test("a requirement that is not met skips the case, and is named", () => {
  const project = suite(
    {
      "met.in": `#@ requires=platform:${process.platform},program:sh,env:PATH,hdf5,!gpu\necho 1`,
      "program.in": "#@ requires=program:no-such-solver",
      "env.in": "#@ requires=env:NO_SUCH_LICENCE",
      "feature.in": "#@ requires=gpu\necho 1",
    },
    {},
    { features: ["hdf5"] },
  );
  const { verdicts, byId } = project.report();
  expect(verdicts).toEqual({ met: "new", program: "skip", env: "skip", feature: "skip" });
  expect(byId.program.message).toBe("requires program:no-such-solver");
  expect(project.verdicts("--feature", "gpu")).toMatchObject({ met: "skip", feature: "new" });
});

const FAILS_SECOND_TIME =
  'echo x >> "$1/count"; test ! -e litter && touch litter && test $(wc -l < "$1/count") -ne 2 && echo 1';

test("--retries shows a case that passes later as flaky, from a clean folder", () => {
  const project = suite(
    { "a.in": FAILS_SECOND_TIME, "a.base": "1\n", count: "x\n" },
    { args: ["{project}"] },
  );
  const { code, stdout } = project.run("run", "--retries", "2");
  expect(stdout).toContain("flaky: a passed after 1 retry; was fail");
  expect(code).toBe(0);
});

test("--repeat stops at the first failure", () => {
  const project = suite({ "a.in": FAILS_SECOND_TIME, "a.base": "1\n" }, { args: ["{project}"] });
  expect(project.report("--repeat", "5").byId.a.message).toBe("exit code 1, expected 0 (in run 2 of 5)");
  expect(project.verdicts("--repeat", "3")).toEqual({ a: "pass" });
  expect(project.read("count")).toBe("x\n".repeat(5));
});

test("a wrapper runs the engine's command, and --wrapper replaces it", () => {
  const project = suite(
    { "a.in": "#@ slots=3\necho $N", "a.base": "3\n" },
    { wrapper: ["env", "N={slots}"] },
  );
  expect(project.verdicts()).toEqual({ a: "pass" });
  project.run("run", "--wrapper", "env 'N=two words'");
  expect(project.read(".basecheck/results/a.tst")).toBe("two words\n");
});
