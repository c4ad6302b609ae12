import { statSync, utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { suite } from "../../../support/suite.ts";

const IN_PLACE = { workdir: "scenario" };
/** Writes from the start of the file without emptying it, as Fortran's direct access does. */
const overwrite = (text) => `printf '${text}' 1<>o.txt`;

test.each([["o.txt"], ["*.txt"]])(
  "with the output %s, half of an old file does not pass for the engine's",
  (output) => {
    const gold = { "scenarios/gold/o.txt": "1.5\n2.5\n", "scenarios/o.txt": "1.5\n2.5\n" };
    const settings = { ...IN_PLACE, outputs: [output], baseline: "gold/{output}" };
    const project = suite({ "a.in": `#@ matrix n=1\n${overwrite("1.5\\n")}`, ...gold }, settings);
    expect(project.verdicts()).toEqual({ "a#n=1": "diff" });
    expect(project.read("scenarios/o.txt")).toBe("1.5\n");
  },
);

test("nor does half of another case's, but a group may go on with its own", () => {
  const project = suite(
    {
      "a.in": overwrite("1\\n2\\n"),
      "b.in": overwrite("1\\n"),
      "c.in": "#@ group=g\necho 1 >> o.txt",
      "d.in": "#@ group=g\necho 2 >> o.txt",
      "scenarios/c.ref": "1\n",
      ...Object.fromEntries(["a", "b", "d"].map((name) => [`scenarios/${name}.ref`, "1\n2\n"])),
    },
    { ...IN_PLACE, outputs: ["o.txt"], baseline: "{name}.ref" },
  );
  project.run("run", "-j1", "a");
  expect(project.verdicts("-j1", "a", "b")).toEqual({ a: "pass", b: "diff" });
  expect(project.verdicts("-j1", "c")).toEqual({ c: "pass", d: "pass" });
});

test("files that the engine leaves alone keep their places and times, and are no outputs", () => {
  const files = { "scenarios/measured.csv": "7\n", "scenarios/old.dat": "8\n" };
  const project = suite(
    { "a.in": "#@ outputs=*.csv\ncp measured.csv out.csv", "b.in": "#@ outputs=old.dat\n", ...files },
    IN_PLACE,
  );
  for (const name of Object.keys(files)) utimesSync(project.path(name), 1e9, 1e9);
  const { byId } = project.report();
  expect(byId.a.outputs.map(({ name }) => name)).toEqual(["out.csv"]);
  expect(byId.b.message).toBe("the engine did not write old.dat");
  expect(Object.keys(files).map((name) => statSync(project.path(name)).mtimeMs)).toEqual([1e12, 1e12]);
});
