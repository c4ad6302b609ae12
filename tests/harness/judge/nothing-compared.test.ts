import { expect, test } from "vitest";
import { compareFolders } from "../../../harness/compare/index.ts";
import { isBinaryOutput } from "../../../harness/judge/extract/binary.ts";
import { newProject } from "../../support/project.ts";

test("a case needs one output with something to compare, and counts the values of equal ones", () => {
  const script = (data) => `#@ rule output=stdout ignore\necho log 1\nprintf '${data}' >&2\n`;
  const project = newProject({
    "basecheck.config.json": {
      suites: [{ name: "s", engine: { command: ["sh", "{input}"] }, outputs: ["stdout", "stderr"] }],
    },
    "scenarios/data.in": script("1.5 2.5"),
    "scenarios/empty.in": script(""),
  });
  project.run("run");
  expect(project.run("accept", "data", "empty").code).toBe(0);
  const { code, stdout } = project.run("run", "--reporter", "json");
  const [data, empty] = JSON.parse(stdout).cases;
  expect(code).toBe(1);
  expect(data.verdict).toBe("pass");
  expect(data.outputs[1].comparison).toMatchObject({ identical: true, values: { compared: 2 } });
  expect(empty).toMatchObject({ verdict: "error", message: expect.stringContaining("ignore all of stdout") });
});

test("two folders need one file with something to compare", async () => {
  const project = newProject({ "a/x.log": "1", "b/x.log": "2", "a/empty": "", "b/empty": "" });
  const statuses = async () => {
    const found = [];
    const rules = [{ output: "*.log", ignore: true }];
    for await (const { status } of compareFolders(project.path("a"), project.path("b"), { rules }))
      found.push(status);
    return found;
  };
  await expect(statuses()).rejects.toThrow("the rules ignore all of");
  project.write({ "a/.y[1]": "1", "b/.y[1]": "2" });
  expect(await statuses()).toEqual(["changed", "same", "same"]);
});

test.each([
  ["a.vtu", `${"header\n".repeat(2000)}\0\0 @`, true],
  ["stdout", `${"log\n".repeat(3000)}\0\0`, false],
  ["a.log", "energy 1.5\n\0\n", false],
])("filters pass over %s only if it is binary", async (name, text, expected) => {
  expect(await isBinaryOutput(name, { bytes: Buffer.from(text) }, true)).toBe(expected);
});
