import { expect, test } from "vitest";
import { suite } from "../../support/suite.ts";

test("a case sees a clean folder with copies of the files that it declares", () => {
  const project = suite({
    "x/a.in": "#@ files=mesh.dat,parts,*.csv,../common.txt\nfind . -type f | sort; echo spoilt > mesh.dat",
    "x/a.base": "./a.in\n./common.txt\n./mesh.dat\n./parts/deep/p\n./t.csv\n",
    "scenarios/x/mesh.dat": "mesh",
    "scenarios/x/parts/deep/p": "",
    "scenarios/x/t.csv": "",
    "scenarios/x/undeclared": "",
    "scenarios/common.txt": "",
  });
  expect(project.verdicts()).toEqual({ "x/a": "pass" });
  expect(project.read("scenarios/x/mesh.dat")).toBe("mesh");
});

test("a declared file that is missing is an error of that case alone", () => {
  const { byId } = suite({ "a.in": "#@ files=gone.dat", "b.in": "echo 1" }).report();
  expect(byId.a).toMatchObject({ verdict: "error", message: expect.stringContaining("gone.dat") });
  expect(byId.b.verdict).toBe("new");
});

test("named outputs are compared in the format of their name, and a missing one fails", () => {
  const project = suite({ "a.in": "#@ outputs=stderr,t.csv\necho e >&2; printf 'x,y\\n1,2\\n' > t.csv" });
  project.run("run", "--update");
  project.put({ "a.in": "#@ outputs=stderr,t.csv\necho e >&2; printf 'y,x\\n2,1\\n' > t.csv" });
  expect(project.verdicts()).toEqual({ a: "pass" });
  project.put({ "a.in": "#@ outputs=stderr,t.csv\necho e >&2" });
  expect(project.report().byId.a).toMatchObject({
    verdict: "fail",
    message: "the engine did not write t.csv",
  });
});

test("an output can have a tolerance of its own", () => {
  const script = (value) =>
    `#@ output name=stdout\n#@ output name=loose rel=0.5\necho 1.0; echo ${value} > loose`;
  const project = suite({ "a.in": script("1.0") });
  project.run("run", "--update");
  project.put({ "a.in": script("1.2") });
  expect(project.verdicts()).toEqual({ a: "pass" });
});

test("with a glob or a folder as output, a file that comes or goes is noticed", () => {
  const script = (names) => `#@ outputs=out\nmkdir out; for name in ${names}; do echo 1 > out/$name; done`;
  const project = suite({ "a.in": script("p q") });
  project.run("run", "--update");
  expect(project.verdicts()).toEqual({ a: "pass" });
  project.put({ "a.in": script("p q r") });
  expect(project.verdicts()).toEqual({ a: "new" });
  project.put({ "a.in": script("q") });
  expect(project.report().byId.a).toMatchObject({
    verdict: "diff",
    message: expect.stringContaining("out/p"),
  });
  project.run("accept");
  expect(project.verdicts()).toEqual({ a: "pass" });
});

test("a group runs in order in one folder, and a selection does not split it", () => {
  const files = {};
  for (const [index, id] of ["a", "b", "c"].entries()) {
    files[`${id}.in`] = "#@ group=chain\necho x >> log; wc -l < log";
    files[`${id}.base`] = `${index + 1}\n`;
  }
  const project = suite({ ...files, "other.in": "exit 1" });
  expect(project.verdicts("-j4", "b")).toEqual({ a: "pass", b: "pass", c: "pass" });
});

test("a file left by an earlier case, or declared, does not pass for the engine's output", () => {
  const project = suite({
    "a.in": "#@ group=g outputs=out\necho 1 > out",
    "b.in": "#@ group=g outputs=out\n",
    "c.in": "#@ files=out outputs=out\n",
    "scenarios/out": "1\n",
    ...Object.fromEntries(["a", "b", "c"].map((id) => [`${id}.base`, "1\n"])),
  });
  expect(project.verdicts()).toEqual({ a: "pass", b: "fail", c: "fail" });
});

test("no name makes a write land outside its folder", () => {
  const project = suite({
    "a.in": "#@ matrix v=../../../up,/abs,A,a\necho {v}",
    "b.in": "#@ outputs={v}\n#@ matrix v=../x",
  });
  const { cases } = project.report("--update");
  for (const { outputs } of cases.slice(0, 4))
    expect(outputs[0].tst.file).toMatch(/^\.basecheck\/results\/a#[^/]+$/);
  expect(new Set(cases.slice(0, 4).map(({ outputs }) => outputs[0].tst.file.toLowerCase())).size).toBe(4);
  expect(cases[4]).toMatchObject({ verdict: "error", message: expect.stringContaining("outside") });
  expect(project.run("run", "a").code).toBe(0);
});
