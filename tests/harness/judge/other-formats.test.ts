import { readdirSync, rmSync, statSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { comparableBaselines } from "../../../harness/judge/baselines.ts";
import { compareOutput } from "../../../harness/judge/compare-output.ts";
import { lastRunSides } from "../../../harness/judge/sides.ts";
import { Baselines } from "../../../harness/store/baselines/baselines.ts";
import { lastingPath } from "../../../harness/support/temp-folder.ts";
import { selectAll, suiteInProcess } from "../../support/in-process.ts";
import { newProject } from "../../support/project.ts";

// The test runner ends its workers without an exit event.
afterAll(() => rmSync(lastingPath("."), { recursive: true }));

const only = async (running) => (await running).cases[0];

describe("convert", () => {
  const convert = ["sh", "-c", 'echo >> "$1/calls"; tr _ . < "$0"', "{file}", "{project}"];
  const writing = (value, log = "ok") => ({ "a.in": `echo ${value} > f.z; echo ${log}` });
  const converting = async () => {
    const project = suiteInProcess(writing("1_0"), {
      outputs: ["stdout", { name: "f.z", convert }],
      rules: [{ lines: "^1", abs: 0.01 }],
    });
    await project.update();
    project.write({ calls: "" });
    return project;
  };

  test("does not run on equal bytes, and other commands still get the text", async () => {
    const project = await converting();
    const { cases, warnings } = await project.run();
    expect(cases[0]).toMatchObject({ verdict: "pass", outputs: [{}, { unconverted: true }] });
    expect(warnings).toEqual([]);
    expect(project.read("calls")).toBe("");

    const [, { spec, base, tst, isCurrent }] = await lastRunSides(await selectAll(project))(cases[0]);
    expect(await isCurrent()).toBe(true);
    const { comparison } = await compareOutput(spec, base, tst);
    expect(comparison).toMatchObject({ identical: true, values: { compared: 1 } });
  });

  test("runs on both sides where a byte differs", async () => {
    const project = await converting();
    project.put(writing("1_001"));
    expect(await only(project.run())).toMatchObject({ verdict: "pass" });
    expect(project.read("calls")).toBe("\n\n");
    project.put(writing("1_1"));
    expect(await only(project.run())).toMatchObject({ verdict: "diff" });
  });

  test("an output that was not converted does not keep another from being accepted", async () => {
    const project = await converting();
    project.put(writing("1_0", "changed"));
    await project.run();
    expect((await project.accept(["a"])).code).toBe(0);
    expect(await only(project.run())).toMatchObject({ verdict: "pass" });
  });

  test("a large text of a baseline stays on the disk", async () => {
    const project = suiteInProcess(
      { "a.in": "echo 1 > f.z" },
      { outputs: [{ name: "f.z", convert: ["sh", "-c", 'seq 200000; cat "$0"', "{file}"] }] },
    );
    await project.update();
    project.put({ "a.in": "echo 2 > f.z" });
    const result = await only(project.run());
    expect(result.outputs[0].comparison.differences).toMatchObject([{ tstLine: 200_001 }]);
    const parts = await comparableBaselines(new Baselines(), (await selectAll(project)).cases[0], result);
    expect(statSync(parts.get("f.z").content.path).size).toBeGreaterThan(2 ** 20);
  });
});

describe("diff --convert", () => {
  const project = () =>
    newProject({
      "text.sh": '#!/bin/sh\necho "$1"; tr _ . < "$1"',
      "a/f.z": "1_0\n",
      "b/f.z": "1_001\n",
      "same.z": "1_0\n",
    });

  test("compares what the command prints, for files and for folders", () => {
    const { run } = project();
    expect(run("diff", "a", "b", "--convert", "./text.sh", "--rel", "0.01").code).toBe(0);
    expect(run("diff", "same.z", "b/f.z", "--convert", "sh text.sh {file}")).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^same\.z:2 vs b\/f\.z:2[^]*1\.0 became 1\.001/),
    });
  });

  test("needs no command for equal bytes, and gives no verdict when the command fails", () => {
    const { run } = project();
    expect(run("diff", "same.z", "a/f.z", "--convert", "false")).toMatchObject({
      code: 0,
      stdout: "identical\n",
    });
    expect(run("diff", "same.z", "b/f.z", "--convert", "false")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("converting same.z"),
    });
  });
});

describe("compareWith", () => {
  const writing = (value) => ({
    "a.in": `mkdir d; echo h > d/x.hdr; echo ${value} > d/x.img; echo 1 > note`,
  });
  const outputs = (script) => [
    {
      name: "d/x.hdr",
      compareWith: ["sh", "-c", script, "{base}", "{tst}", "{workdir}"],
      diffExitCodes: [1],
    },
    { name: "d/x.img", tolerance: { abs: 10 }, baseline: "gold/{output}" },
  ];

  test("finds each side's other outputs beside it, as copies", async () => {
    const script = 'cmp "${0%hdr}img" "${1%hdr}img"; code=$?; echo 99.5 > "${0%hdr}img"; exit $code';
    const project = suiteInProcess(writing("1.5"), { outputs: outputs(script) });
    await project.update();
    expect(await only(project.run())).toMatchObject({ verdict: "pass" });
    project.put(writing("2.5"));
    const result = await only(project.run());
    expect(result.outputs).toMatchObject([{ state: "diff" }, { state: "same" }]);
    expect(project.read("scenarios/gold/d/x.img")).toBe("1.5\n");
    expect(readdirSync(project.path("scenarios/gold/d"))).toEqual(["x.img"]);

    const [{ spec, base, tst }] = await lastRunSides(await selectAll(project))(result);
    expect((await compareOutput(spec, base, tst)).report.join()).toContain("base/d/x.img tst/d/x.img differ");
  });

  test("{workdir} is the engine's folder, and later a copy of its outputs", async () => {
    const project = suiteInProcess(writing("1.5"), { outputs: outputs('test -f "$2/note"') });
    await project.update();
    expect(await only(project.run())).toMatchObject({ verdict: "pass" });
    project.configure({ outputs: outputs('test -f "$2/d/x.img" && ! test -f "$2/note"') });
    expect(newProject().run("recheck", "--config", project.path("basecheck.config.json")).code).toBe(0);
  });
});

test.each([
  [{ drop: "^DEBUG" }, "a:\n  p: 1.5\n  q: 2.5", "diff", "yaml"],
  [{ drop: "^DEBUG" }, "q: 2.5\nDEBUG x: y: z\na:\n  p: 1.5", "pass", "yaml"],
  [{ drop: "^b:" }, "a:\n  p: 1.5\nb:\n  - 1\nq: 2.5", "diff", "text"],
  [{ keep: "p:" }, "a:\n    p: 1.5\nq: 9.5", "pass", "text"],
])("YAML under the filter %j: %j is a %s as %s", async (filter, text, verdict, format) => {
  const writing = (yaml) => ({ "a.in": `echo '${yaml}' > o.yaml` });
  const project = suiteInProcess(writing("a:\n  p: 1.5\nq: 2.5"), { outputs: ["o.yaml"], filters: [filter] });
  await project.update();
  project.put(writing(text));
  expect(await only(project.run())).toMatchObject({ verdict, outputs: [{ comparison: { format } }] });
});
