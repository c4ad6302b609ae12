import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { suite } from "../../../support/suite.ts";

const parts = (texts) =>
  `#@ basecheck baseline 1\n${Object.entries<string>(texts)
    .map(([name, text]) => `#@ case="${name}" output="stdout"\n${text}`)
    .join("")}`;

test("one case with one output is the whole baseline, and the next run passes", () => {
  const project = suite({ "x/a.in": "echo 1.5" });
  expect(project.run("accept").code).toBe(2);
  project.run("run");
  expect(project.run("accept")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("baselines/x/a.base"),
  });
  expect(project.read("baselines/x/a.base")).toBe("1.5\n");
  expect(project.run("accept")).toMatchObject({ code: 0, stdout: "Nothing was accepted\n" });
  expect(project.run("run").code).toBe(0);
  expect(readdirSync(project.path("baselines/x"))).toEqual(["a.base"]);
});

test("only selected cases that are diff or new are touched; the others keep their bytes", () => {
  const old = {
    s0: "1.00000000001 \r\n",
    s1: "old\n",
    s2: "old\n",
    s3: "old\n",
    s4: "old\n",
    s5: "old\n",
    gone: "old\n",
  };
  const script =
    "#@ s3: skip\n#@ s5: timeout=0.2\necho 1.0\n#kill -9 $$ #s2\n#true #s1,#s4,#s6\n#sleep 600 #s5";
  const project = suite({ "a.in": script, "a.base": parts(old) });
  project.run("run");
  const { code, stderr } = project.run("accept", "-E", "s4");
  const { gone, ...listed } = old;
  expect(project.read("baselines/a.base")).toBe(parts({ ...listed, s1: "1.0\n", s6: "1.0\n", gone }));
  expect(stderr).toMatch(/a#s2 was not accepted: its verdict is crash.*\n.*a#s5 was not accepted/);
  expect(code).toBe(1);
});

test("subtests can be accepted one after another", () => {
  const project = suite({ "a.in": "#@ matrix n=1,2\necho {n}" });
  project.run("run");
  expect([project.run("accept", "a#n=2").code, project.run("accept", "a#n=1").code]).toEqual([0, 0]);
  expect(project.read("baselines/a.base")).toBe(parts({ "n=1": "1\n", "n=2": "2\n" }));
});

test("accepts that run at once in one file lose nothing", async () => {
  const project = suite({ "a.in": "#@ matrix n=1,2,3,4,5,6\necho {n}" });
  project.run("run");
  await Promise.all([1, 2, 3, 4, 5, 6].map((n) => project.start("accept", `a#n=${n}`).ended));
  expect(project.run("run").code).toBe(0);
});

test.each([
  [
    "scenario",
    (project) => project.put({ "a.in": "#@ files=data\necho 3" }),
    "the scenario or its files changed",
  ],
  [
    "declared file",
    (project) => project.write({ "scenarios/data": "3" }),
    "the scenario or its files changed",
  ],
  ["settings", (project) => project.configure({ tolerance: { rel: 0 } }), "its settings changed"],
  [
    "engine",
    (project) => project.configure({ engine: { command: ["bash", "{input}"] } }),
    "its settings changed",
  ],
  ["baseline", (project) => project.put({ "a.base": "7\n" }), "its baseline changed"],
  [".tst", (project) => project.write({ ".basecheck/results/a.tst": "3\n" }), "is not what the run left"],
])("a result is refused after a change of its %s", (_, change, message) => {
  const project = suite({ "a.in": "#@ files=data\ncat data", "scenarios/data": "2\n", "a.base": "1\n" });
  project.run("run");
  change(project);
  const before = project.read("baselines/a.base");
  expect(project.run("accept")).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  expect(project.read("baselines/a.base")).toBe(before);
});

test("an empty baseline needs allowEmpty, but a silent stderr beside other output does not", () => {
  const project = suite({
    "a.in": "echo",
    "b.in": "#@ allowEmpty",
    "c.in": "#@ outputs=stdout,stderr\necho 1",
  });
  const { code, stdout } = project.run("run", "--update");
  expect(stdout).toContain("a was not accepted: stdout is empty");
  expect(code).toBe(1);
  expect(project.verdicts()).toEqual({ a: "new", b: "pass", c: "pass" });
});

test("a scenario that gains an output and then a subtest keeps its old baseline", () => {
  const project = suite({ "a.in": "#@ outputs=log,stdout\necho 1.0 | tee log", "a.base": "1.00000000001\n" });
  project.run("run", "--update");
  project.put({ "a.in": "#@ outputs=log,stdout\necho 1.0 | tee log\n#echo 2 #s1" });
  expect(project.verdicts("--update")).toEqual({ "a#s0": "pass", "a#s1": "new" });
  expect(project.read("baselines/a.base")).toContain('#@ case="s0" output="stdout"\n1.00000000001\n');
  expect(project.run("run").code).toBe(0);
});

test("output that looks like a baseline with parts survives", () => {
  const project = suite({ "a.in": "#@ files=data\ncat data", "scenarios/data": parts({ "": "1\n" }) });
  project.run("run", "--update");
  expect(project.verdicts()).toEqual({ a: "pass" });
  project.write({ "scenarios/data": "1\n" });
  expect(project.verdicts()).toEqual({ a: "diff" });
});

test("a binary output gets a file of its own, which goes when the output does", () => {
  const project = suite({ "a.in": "#@ outputs=stdout,f\necho 1; printf '\\0\\1' > f" });
  project.run("run", "--update");
  expect([...readFileSync(project.path("baselines/a.base.files/f"))]).toEqual([0, 1]);
  project.put({ "a.in": "#@ outputs=stdout,f\necho 1; printf '\\0\\2' > f" });
  expect(project.verdicts()).toEqual({ a: "diff" });
  project.put({ "a.in": "echo 1" });
  expect(project.verdicts("--update")).toEqual({ a: "diff" });
  expect(readdirSync(project.path("baselines"))).toEqual(["a.base"]);
  expect(project.read("baselines/a.base")).toBe("1\n");
});

test("a compressed baseline stays compressed, and a linked one stays linked", () => {
  const project = suite({
    "a.in": "echo 2",
    "baselines/a.base.gz": gzipSync("1\n"),
    "b.in": "echo 2",
    gold: "1\n",
  });
  symlinkSync("../gold", project.path("baselines/b.base"));
  expect(project.verdicts("--update")).toEqual({ a: "diff", b: "diff" });
  expect(String(gunzipSync(readFileSync(project.path("baselines/a.base.gz"))))).toBe("2\n");
  expect(project.read("gold")).toBe("2\n");
  expect(project.run("run").code).toBe(0);
});

test("a damaged baseline is an error of its cases, and is never overwritten", () => {
  const damaged = parts({ s0: "1\n#@ broken\n" });
  const project = suite({ "a.in": "echo 1 #s0", "a.base": damaged, "b.in": "echo 1" });
  const { byId } = project.report("--update");
  expect(byId["a#s0"]).toMatchObject({
    verdict: "error",
    message: expect.stringContaining("baselines/a.base:4"),
  });
  expect([project.read("baselines/a.base"), project.read("baselines/b.base")]).toEqual([damaged, "1\n"]);
});

test("accept --from takes the results of another checkout", () => {
  const [ci, local] = [suite({ "a.in": "pwd; echo 2" }), suite({ "a.in": "pwd; echo 2" })];
  ci.run("run");
  expect(local.run("accept", "--from", ci.path(".basecheck")).code).toBe(0);
  expect(local.run("run").code).toBe(0);
});
