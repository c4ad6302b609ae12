import { expect, test } from "vitest";
import { suiteInProcess } from "../../../support/in-process.ts";

const FIRST = "#@ basecheck baseline 1\n";
const heading = (name, rest = "") => `#@ case="${name}" output="stdout"${rest}\n`;
const PARTS = `${FIRST}${heading("s0")}1\n${heading("s1")}222\n`;
const SCRIPT = "echo 1 #s0\n#echo 223 #s1\n";
const damaged = (marks) => PARTS.replace('\n#@ case="s1"', `${marks}case="s1"`);

test.each([
  ...["\n #@ ", "\n\t#@ ", "\n# @ ", "\n// #@ ", "\n##@ ", "\n# ", "\n@ ", "#@ "].map(damaged),
  PARTS.replaceAll("#@", "# @"),
  PARTS.replaceAll("#@", "  #@").replaceAll("\n", "\r\n"),
  `${FIRST}${heading("s0", " absent")} ${heading("s1")}222\n`,
])("no case is accepted over %j", async (text) => {
  const project = suiteInProcess({ "a.in": SCRIPT, "a.base": text });
  const { cases } = await project.update();
  expect(cases[0]).toMatchObject({ verdict: "error", message: expect.stringContaining("damaged") });
  expect(project.read("baselines/a.base")).toBe(text);
});

test("prune keeps a part that hides a live one", async () => {
  const text = `${FIRST}${heading("s0")}1\n${heading("s7")}7\n ${heading("s1")}222\n`;
  const project = suiteInProcess({ "a.in": SCRIPT, "a.base": text });
  expect(await project.prune()).toMatchObject({ code: 1, text: expect.stringContaining("a.base:6: this") });
  expect(project.read("baselines/a.base")).toBe(text);
});

test("output that looks like a damaged heading is stored, and holds up no other case", async () => {
  const printed = (value) => ` ${heading("s1")}${value}\n`;
  const project = suiteInProcess({
    "a.in": "#@ files=text\ncat text #s0\n#tail -1 text #s1\n",
    "b.in": "#@ files=text\ncat text",
    // Without headings, as release 0.1.0 stored it.
    "b.base": printed(1),
    "scenarios/text": printed(1),
  });
  expect((await project.update()).accepted).toEqual(["a#s0", "a#s1"]);
  project.write({ "scenarios/text": printed(2) });
  expect((await project.update()).accepted).toEqual(["a#s0", "a#s1", "b"]);
  expect((await project.run()).exitCode).toBe(0);
});

test("a heading that the engine prints does not excuse one that is damaged", async () => {
  const text = `${FIRST}${heading("s0")} ${heading("x")} ${heading("s1")}222\n`;
  const files = { "a.in": "#@ files=text\ncat text #s0\n#echo 222 #s1\n", "a.base": text };
  const project = suiteInProcess({ ...files, "scenarios/text": ` ${heading("x")}` });
  expect((await project.update()).cases[0].message).toContain("a.base:4: this seems");
  expect(project.read("baselines/a.base")).toBe(text);
});
