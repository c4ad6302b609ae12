// The four jobs: two are done, the third's driver reported a failure, and the fourth's wrote nothing.
import { expect, test } from "vitest";
import { REPOSITORY } from "../support/project.ts";
import { releasedProject } from "./support.ts";

function lazyProject() {
  const project = releasedProject("lazy");
  // As after an upgrade in place: the release's script now starts today's package.
  const script = project
    .read("lazy_driver")
    .replace("{node}", `"${process.execPath}"`)
    .replace("{package}", `"${REPOSITORY}"`);
  // Any job that runs again shows in the values.
  project.write({ lazy_driver: script, "sim.sh": 'echo "1000 f" > "$2"' });
  const values = () => JSON.parse(project.run("study", "study.in", "--json").stdout).result.values;
  return { project, values };
}

test("a study collects the stored jobs, and retry starts only the failed ones again", () => {
  const { project, values } = lazyProject();
  // 77 is what the study recovers with, and -99 the stored fail value.
  expect(values()).toEqual([1.25, 2.25, 77, -99]);
  expect(project.run("lazy", "retry").code).toBe(0);
  values();
  expect(project.run("lazy", "status", "--wait").code).toBe(0);
  expect(values()).toEqual([1.25, 2.25, 1000, 1000]);
});

test("wrapping again keeps the jobs", () => {
  const { project, values } = lazyProject();
  expect(project.run("lazy", "wrap", "sh sim.sh", "--fail-value", "5").code).toBe(0);
  expect(values()).toEqual([1.25, 2.25, 77, 5]);
});

test("the stored settings still refuse a study with other variables", () => {
  const { project } = lazyProject();
  project.write({ "study.in": project.read("study.in").replace("'x'", "'speed'") });
  expect(project.run("study", "study.in")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("speed"),
  });
});
