import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { selectAll, suiteInProcess } from "../../support/in-process.ts";

const project = (files, settings) => suiteInProcess(files, { root: "t", ...settings });
const outcomes = async (suite) =>
  Object.fromEntries((await suite.run()).cases.map(({ id, verdict, message }) => [id, [verdict, message]]));
const PASS = ["pass", undefined];

describe("namePattern", () => {
  it("gives the id and {name}, and finds the inputs", async () => {
    const files = {
      "t/flow/in.flow.pois": "echo 1",
      "t/flow/in.flow.couette": "echo 2",
      "t/flow/flow.pois.out": "1\n",
    };
    expect(await outcomes(project(files, { namePattern: "in.{name}", baseline: "{name}.out" }))).toEqual({
      "flow/flow.pois": PASS,
      "flow/flow.couette": ["new", "no baseline yet at t/flow/flow.couette.out"],
    });
    await expect(project(files, { include: "t/*/in.*" }).run()).rejects.toThrow('a "namePattern"');
  });

  it("can take the name from a folder", async () => {
    const files = { "t/a/heat/case.sif": "echo 1", "t/a/heat/heat.ref": "1\n" };
    const suite = project(files, { namePattern: "{name}/case.sif", baseline: "{name}.ref" });
    expect(await outcomes(suite)).toEqual({ "a/heat": PASS });
  });

  it("unpacks a gzipped input, reads its header, and unpacks its data", async () => {
    const files = {
      "t/a.inp.gz": gzipSync("#@ files=mesh.dat\necho $0; cat mesh.dat\n"),
      "t/mesh.dat.gz": gzipSync("7\n"),
      "t/a.inp.ref": "a.inp\n7\n",
    };
    const suite = project(files, { namePattern: "{name}.inp", baseline: "{input}.ref" });
    expect(await outcomes(suite)).toEqual({ a: PASS });
    suite.write({ "t/a.inp.gz": "not gzip" });
    await expect(suite.run()).rejects.toThrow("a.inp.gz: cannot read it");
  });

  it("leaves a .gz packed where no pattern takes it off", async () => {
    const files = { "t/a.gz": gzipSync("7\n"), "t/a.ref": "7\n" };
    const settings = { engine: { command: ["gzip", "-dc", "{input}"] }, baseline: "{name}.ref" };
    for (const more of [{ include: "t/*.gz" }, { namePattern: "{name}.gz" }])
      expect(await outcomes(project(files, { ...settings, ...more }))).toEqual({ a: PASS });
  });

  it("says when it fits nothing", async () => {
    const suite = project({ "t/a.sh": "" }, { include: "t/*.sh", namePattern: "in.{name}" });
    expect((await selectAll(suite)).warnings.join()).toContain("fits no input file");
  });
});

describe("a * in baseline", () => {
  const settings = { namePattern: "in.{name}", baseline: "log.*.{name}.1" };

  it("stands for the one file that matches, which accept replaces", async () => {
    const suite = project({ "t/in.a": "echo 2", "t/log.May.a.1.gz": gzipSync("1\n") }, settings);
    expect((await outcomes(suite)).a[0]).toBe("diff");
    expect((await suite.accept()).code).toBe(0);
    expect(readdirSync(suite.path("t"))).toEqual(["in.a", "log.May.a.1.gz"]);
    expect(await outcomes(suite)).toEqual({ a: PASS });
    expect(String(gunzipSync(readFileSync(suite.path("t/log.May.a.1.gz"))))).toBe("2\n");
  });

  it("is an error of that case alone where none or several match, and nothing is written", async () => {
    const inputs = { "t/in.a": "echo 1", "t/in.b": "echo 1", "t/in.c": "echo 1" };
    const logs = { "t/log.May.a.1": "1\n", "t/log.Jun.a.1": "1\n", "t/log.May.c.1": "1\n" };
    const suite = project({ ...inputs, ...logs }, settings);
    expect(await outcomes(suite)).toEqual({
      a: ["error", expect.stringContaining("matches 2: t/log.Jun.a.1, t/log.May.a.1")],
      b: ["error", expect.stringContaining("no baseline yet: nothing matches t/log.*.b.1")],
      c: PASS,
    });
    await suite.update([], { force: true });
    await suite.accept([], { force: true });
    await suite.prune();
    expect(readdirSync(suite.path("t"))).toHaveLength(6);
  });

  it("does not let one case replace a file that another reads through it", async () => {
    const files = { "t/in.a": "echo 2", "t/in.b": "echo 1", "t/log.May": "1\n" };
    const suite = project(files, { ...settings, baseline: "log.*" });
    await suite.run();
    expect((await suite.accept(["a"])).code).toBe(1);
    expect(suite.read("t/log.May")).toBe("1\n");
  });

  it("stands for itself where a file or folder has that very name, as brackets always do", async () => {
    const files = {
      "t/in.a": "echo 1",
      "t/in.b": "echo 1",
      "t/g*/a": "1\n",
      "t/gold/a": "2\n",
      "t/gold/b": "2\n",
    };
    expect(await outcomes(project(files, { ...settings, baseline: "g*/{name}" }))).toEqual({
      a: PASS,
      b: ["new", "no baseline yet at t/g*/b"],
    });
    const others = { "t/in.a": "echo 1", "t/a[1]": "1\n", "t/a1": "2\n", "t/in.*": "echo 1" };
    expect(await outcomes(project(others, { ...settings, baseline: "{name}[1]" }))).toEqual({
      a: PASS,
      "*": ["new", "no baseline yet at t/*[1]"],
    });
  });

  it("finds the folder of a glob's baselines", async () => {
    const files = { "t/in.a": "echo 1 > x.csv", "t/ref-2.1/x.csv": "1\n" };
    const suite = project(files, { ...settings, outputs: ["*.csv"], baseline: "ref-*/{output}" });
    expect(await outcomes(suite)).toEqual({ a: PASS });
  });
});

describe("ifBaseline", () => {
  const outputs = ["x", "y"].map((ending) => ({ name: `{name}.${ending}`, ifBaseline: true }));
  const settings = { namePattern: "{name}.sh", outputs, baseline: "{output}.ref" };
  const both = (name, x = "echo 1") => ({ [`t/${name}.sh`]: `${x} > ${name}.x; echo 2 > ${name}.y` });

  it("compares what has a baseline, and passes nothing with nothing compared", async () => {
    const files = {
      ...both("one"),
      "t/one.x.ref": "1\n",
      ...both("wrong"),
      "t/wrong.x.ref": "1\n",
      "t/wrong.y.ref": "3\n",
      ...both("none"),
      ...both("empty", ":"),
      "t/empty.x.ref": "",
      "t/lost.sh": "echo 1 > lost.x",
      "t/lost.x.ref": "1\n",
      "t/lost.y.ref": "2\n",
      "t/spared.sh": "echo 1 > spared.x",
      "t/spared.x.ref": "1\n",
      "t/silent.sh": "",
    };
    expect(await outcomes(project(files, settings))).toEqual({
      one: PASS,
      spared: PASS,
      wrong: ["diff", expect.stringContaining("wrong.y")],
      none: ["new", "none.x: no baseline yet at t/none.x.ref"],
      empty: ["new", "empty.y: no baseline yet at t/empty.y.ref"],
      lost: ["fail", "the engine did not write lost.y"],
      silent: ["fail", "the engine did not write silent.x, silent.y"],
    });
  });

  it("has accept write no baseline for what was not asked for", async () => {
    const suite = project({ ...both("a"), "t/a.x.ref": "5\n" }, settings);
    await suite.update();
    expect([suite.read("t/a.x.ref"), suite.exists("t/a.y.ref")]).toEqual(["1\n", false]);
  });
});

describe("cases", () => {
  const files = { "t/a.sh": 'echo "$1"', "t/coarse.ref": "1\n", "t/fine.ref": "2\n" };
  const listed = [
    { input: "t/a.sh", id: "coarse", args: ["1"] },
    { input: "t/a.sh", id: "fine", args: ["2"] },
  ];

  it("come from the JSON that a command prints, with ids of their own", async () => {
    const settings = { cases: { command: ["cat", "list.json"] }, baseline: "{id}.ref" };
    expect(await outcomes(project({ ...files, "list.json": listed }, settings))).toEqual({
      coarse: PASS,
      fine: PASS,
    });
  });

  it.each([
    ["echo no list >&2; exit 3", /exit code 3\n.*no list/],
    ["echo hello", /the output of .*not valid JSON/],
    [`echo '[{"input": "t/a.sh", "id": "../x"}]'`, /an id is a path/],
    [`echo '[{"input": "t/b.sh"}]'`, /"t\/b.sh" does not exist/],
  ])("refuse the command %s", async (script, fault) => {
    await expect(project(files, { cases: { command: ["sh", "-c", script] } }).run()).rejects.toThrow(fault);
  });
});

it("namedFiles copies what the input names, at any depth, but no output or baseline", async () => {
  const files = {
    "t/a.sh": ". ./more.inc; ls . pot >> a.log # see a.ref and ../secret",
    "t/more.inc": "cat 'my data' pot/cu.eam mesh.dat > /dev/null",
    "t/my data": "",
    "t/mesh.dat.gz": gzipSync(""),
    "t/pot/cu.eam": "",
    "t/unnamed": "",
    "t/a.log": "stale\n",
    secret: "",
    "t/a.ref": ".:\na.log\na.sh\nmesh.dat\nmore.inc\nmy data\npot\n\npot:\ncu.eam\n",
  };
  const settings = { namePattern: "{name}.sh", namedFiles: true, outputs: ["a.log"], baseline: "a.ref" };
  expect(await outcomes(project(files, settings))).toEqual({ a: PASS });
});
