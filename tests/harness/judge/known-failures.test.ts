import { expect, test } from "vitest";
import { suiteInProcess } from "../../support/in-process.ts";
import { suite } from "../../support/suite.ts";

const FILE = "basecheck.known-failures.json";
const BASE = "u 1.00\nv 2.00\nconverged\n";
const printing = (text) => `printf '${text}'`;

async function recorded(files, settings = {}) {
  const project = suiteInProcess(files, settings);
  const record = (names = [], options = {}) => project.accept(names, { knownFailures: true, ...options });
  expect((await project.run()).exitCode).toBe(1);
  expect((await record()).code).toBe(0);
  return { ...project, record, known: () => JSON.parse(project.read(FILE)).cases };
}

test("failures of every verdict count as xfail, and no baseline changes", async () => {
  const project = await recorded({
    "crash.in": "echo pid $$ in $PWD >&2; kill -SEGV $$",
    "diff.in": printing("u 1.01\nv 2.00\nconverged\n"),
    "diff.base": BASE,
    "error.in": "#@ files=gone.dat",
    "fail.in": "exit 3",
    "new.in": "echo 1",
    "notrun.in": "#@ dependsOn=crash\necho 1",
    "timeout.in": "#@ timeout=0.05\nsleep 5",
  });
  for (const [id, { verdict }] of Object.entries(project.known())) expect(verdict).toBe(id);
  expect(project.read(FILE)).not.toContain(project.root);
  const { exitCode, counts } = await project.update();
  expect([exitCode, counts.xfail, project.read("baselines/diff.base")]).toEqual([0, 7, BASE]);
  expect((await project.record()).text).toBe(`${FILE} lists 7 known failures`);
});

test.each([
  ["u 1.0101\nv 2.00\nconverged\n", "xfail", "known diff"],
  ["u 1.005\nv 2.00\nconverged\n", "xfail", "known diff"],
  ["u 1.02\nv 2.00\nconverged\n", "diff", "its largest rel error is 0.0196, not 0.0099"],
  ["u 1.01\nv 2.001\nconverged\n", "diff", "2 values differ, not 1"],
  ["u 1.00\nv 2.001\nconverged\n", "diff", "in another way than known, at line 2"],
  ["u 1.01\nv 2.00\nDIVERGED\n", "diff", "worse than known"],
  ["u nan\nv 2.00\nconverged\n", "diff", "worse than known: it has a NaN"],
  [BASE, "xpass", "takes it off the list"],
])("a known diff that now prints %j is %s", async (text, verdict, message) => {
  const project = await recorded({ "a.in": printing("u 1.01\nv 2.00\nconverged\n"), "a.base": BASE });
  project.put({ "a.in": printing(text) });
  expect((await project.run()).cases[0]).toMatchObject({
    verdict,
    message: expect.stringContaining(message),
  });
});

test.each([
  ["echo no licence >&2; exit 4", "fail", "its known failure is: exit code 3"],
  ["echo singular matrix >&2; exit 3", "fail", "ends with: no licence"],
  ["kill -SEGV $$", "crash", "its known failure is a fail"],
])("a known exit code does not excuse %j", async (script, verdict, message) => {
  const project = await recorded({ "a.in": "echo no licence >&2; exit 3" });
  project.put({ "a.in": script });
  expect((await project.run()).cases[0]).toMatchObject({
    verdict,
    message: expect.stringContaining(message),
  });
});

test.each([
  ["nothing changes", {}, "xfail"],
  ["a second partner disagrees too", { "c.in": "echo 90.0" }, "diff"],
  ["the other partner disagrees instead", { "b.in": "echo 1.0", "c.in": "echo 2.0" }, "diff"],
  ["it moves further from its baseline", { "a.base": "50.0\n" }, "diff"],
])("a known disagreement when %s", async (_, change, verdict) => {
  const files = { "a.in": "#@ agreesWith=b,c\necho 1.0", "a.base": "1.1\n" };
  const project = await recorded({ ...files, "b.in": "echo 2.0", "c.in": "echo 1.0" });
  project.put(change);
  expect((await project.run()).cases[0].verdict).toBe(verdict);
});

test("a known diff that gets worse replaces its baseline only by force", async () => {
  const project = await recorded({ "a.in": "echo 1.5", "a.base": "1.0\n" });
  project.put({ "a.in": "echo 9.5" });
  expect((await project.update()).exitCode).toBe(1);
  expect((await project.accept()).text).toContain("it is on the list of known failures");
  expect(project.read("baselines/a.base")).toBe("1.0\n");
  await project.accept([], { force: true });
  expect(project.read("baselines/a.base")).toBe("9.5\n");
});

test("a known failure is the same under --repeat, and a new one is shown when it is recorded", async () => {
  const project = await recorded({ "a.in": "exit 3" });
  expect((await project.run([], { repeat: 2 })).exitCode).toBe(0);
  project.put({ "a.in": "exit 4" });
  await project.run();
  expect((await project.record()).text).toContain("changed a: fail: exit code 4");
});

test("recording again keeps reasons and unselected cases, and drops what passes or is gone", async () => {
  const project = await recorded({ "a.in": "exit 1", "b.in": "#@ outputs=\nexit 1", "c.in": "exit 1" });
  const cases = project.known();
  project.write({ [FILE]: { version: 1, cases: { ...cases, a: { ...cases.a, reason: "bug 12" } } } });
  expect((await project.run(["a"])).cases[0].message).toContain("known fail (bug 12)");
  project.put({ "a.in": "exit 2", "b.in": "#@ outputs=\ntrue" });
  project.remove("scenarios/c.in");
  await project.run();
  await project.record([], { dryRun: true });
  await project.record(["a"]);
  expect(Object.keys(project.known())).toEqual(["a", "b", "c"]);
  await project.record();
  expect(project.known()).toEqual({
    a: expect.objectContaining({ reason: "bug 12", message: expect.stringContaining("2") }),
  });
});

test.each([
  ["{", `${FILE}:1`],
  ['{"version": 2}', "needs a later basecheck"],
  ['{"version": 1, "cases": {"a": {}}}', "verdict"],
])("the list %s is refused", async (text, message) => {
  await expect(suiteInProcess({ "a.in": "exit 1", [FILE]: text }).run()).rejects.toThrow(message);
});

test("recheck and merge go by the list as it is now", () => {
  const project = suite({ "a.in": "echo 1.5", "a.base": "1.0\n", "b.in": "#@ files=gone.dat" });
  project.run("run", "--shard", "1/1", "--output-dir", "shard");
  expect(project.run("accept", "--known-failures", "--from", "shard").code).toBe(0);
  expect(project.run("merge", "shard").stdout).toContain("2 xfail");
  expect(project.run("recheck").stdout).toContain("2 xfail");
  expect(project.run("audit", "a", "--min", "1%")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("a known failure"),
  });
  project.remove(FILE);
  expect(project.run("recheck", "a").code).toBe(1);
  expect(project.run("accept", "a").code).toBe(0);
});

test("xfail holds when a wrong exit code leaves the values nothing", async () => {
  const script = '#@ value name=energy match="energy (.+)"\necho no licence; exit 3';
  const { cases } = await suiteInProcess({ "a.in": `#@ xfail\n${script}`, "b.in": script }).run();
  expect(cases.map(({ verdict }) => verdict)).toEqual(["xfail", "error"]);
});

test.each([
  ["stress 2.5001", "xfail"],
  ["stress 2.53", "diff"],
])("the numbers of a line that the baseline lacks are held too: %s is %s", async (line, verdict) => {
  const project = await recorded({ "a.in": printing(`${BASE}stress 2.5`), "a.base": BASE });
  project.put({ "a.in": printing(`${BASE}${line}`) });
  expect((await project.run()).cases[0].verdict).toBe(verdict);
});
