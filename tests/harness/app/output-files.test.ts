import { expect, test } from "vitest";
import { checkOutputFiles } from "../../../harness/app/output-files.ts";
import { suiteInProcess } from "../../support/in-process.ts";
import { suite } from "../../support/suite.ts";

const FILES = {
  "a.in": "#@ files=mesh,*.xml\necho 1",
  "a.base": "1\n",
  "b.in": "#@ baseline=b.out\necho 1",
  "scenarios/b.out": "1\n",
  "scenarios/mesh": "1\n",
  "scenarios/old.xml": "old",
};

test.each([
  "baselines/a.base",
  "scenarios/a.in",
  "scenarios/b.out",
  "scenarios/mesh",
  "basecheck.config.json",
  "link",
])("a report does not replace %s", async (file) => {
  const project = suiteInProcess(FILES, {}, { link: "scenarios/b.out" });
  const before = project.read(file);
  const run = project.run([], { reporters: [`junit=${project.path(file)}`] });
  await expect(run).rejects.toThrow("is not written over");
  expect(project.read(file)).toBe(before);
});

test("an old report is replaced, although a glob in files matches it", async () => {
  const project = suiteInProcess(FILES);
  await project.run([], { reporters: [`junit=${project.path("scenarios/old.xml")}`] });
  expect(project.read("scenarios/old.xml")).toContain("<testsuites");
});

test("a scenario is known as one while the project is broken", async () => {
  const project = suiteInProcess({ "a.in": "#@ timout=1\necho 1" });
  const source = { config: project.path("basecheck.config.json") };
  await expect(checkOutputFiles([project.path("scenarios/a.in")], source)).rejects.toThrow(
    "it is a scenario",
  );
});

test.each([["run"], ["run", "--no-such-flag"], ["merge", "none"]])(
  "nor does the report of a failed %s replace a gold file (%#)",
  (...args) => {
    const project = suite(FILES);
    expect(project.run(...args, "--reporter", "junit=scenarios/b.out").code).toBe(2);
    expect(project.read("scenarios/b.out")).toBe("1\n");
  },
);
