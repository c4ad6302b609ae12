import { expect, test } from "vitest";
import { suiteInProcess } from "../../support/in-process.ts";

const verdictsOf = ({ cases }) => cases.map(({ verdict }) => verdict);
const add = (amount) => `#@ group=g\necho ${amount} >> restart; wc -l < restart | tr -d ' '`;
const GROUP = {
  "a.in": add(1),
  "b.in": add(2),
  "c.in": add(3),
  "a.base": "1\n",
  "b.base": "2\n",
  "c.base": "3\n",
};

test.each([
  ["a", ["diff", "pass", "pass"], "2\n"],
  ["b", ["pass", "diff", "pass"], "4\n"],
])("a retry of %s in a group sees nothing of its failed attempts", async (name, verdicts, baseline) => {
  const project = suiteInProcess({ ...GROUP, [`${name}.base`]: baseline });
  expect(verdictsOf(await project.run([], { retries: 2 }))).toEqual(verdicts);
});

test("a repeat in a group starts from the same files, links and times", async () => {
  const project = suiteInProcess({
    ...GROUP,
    "a.in": `${add(1)}; touch -t 200001010000 z; touch -t 200101010000 y; ln -s y link; mkfifo pipe`,
    "b.in": `${add(2)}; [ y -nt z ] && [ -L link ] && rm z link`,
  });
  expect(verdictsOf(await project.run([], { repeat: 3 }))).toEqual(["pass", "pass", "pass"]);
});

test("a group in its scenario's folder is not run again, and the run says so", async () => {
  const project = suiteInProcess({ ...GROUP, "c.base": "4\n" }, { workdir: "scenario" });
  const summary = await project.run([], { retries: 1 });
  expect(verdictsOf(summary)).toEqual(["pass", "pass", "diff"]);
  expect(summary.warnings.join()).toContain("do not apply to c");
});

test("a skip on a retry does not clear the failure before it", async () => {
  const script = '#@ skipExitCode=77\n[ -e "$1/tried" ] && exit 77; touch "$1/tried"; echo 2';
  const project = suiteInProcess({ "a.in": script, "a.base": "1\n" }, { args: ["{project}"] });
  const { cases, exitCode } = await project.update([], { retries: 1 });
  expect(cases).toMatchObject([{ verdict: "fail", message: expect.stringContaining("retry; was diff") }]);
  expect([exitCode, project.read("baselines/a.base")]).toEqual([1, "1\n"]);
});
