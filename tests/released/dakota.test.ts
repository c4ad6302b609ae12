import { delimiter } from "node:path";
import { expect, test } from "vitest";
import { releasedProject } from "./support.ts";

function dakotaProject() {
  const project = releasedProject("dakota");
  return { project, PATH: project.path("bin") + delimiter + process.env.PATH };
}

test.each([
  ["dakota_best.in", { VALUE: "1.5" }, 0, /^PASS test 0\nPASS test 1$/m],
  ["dakota_best.in", { VALUE: "1.6" }, 80, /^PASS test 0\nDIFF test 1$/m],
  ["dakota_broken.in", {}, 90, /^FAIL test 0 \(consistent with baseline\)$/m],
  ["dakota_broken.in", { MENDED: "yes" }, 96, /^FAIL test 0 \(ran, but baseline indicates failure\)$/m],
])("the baseline of %s, with %o, gives exit code %i", (file, env, code, lines) => {
  const { project, PATH } = dakotaProject();
  expect(project.runWith({ env: { PATH, ...env } }, "dakota", file).code).toBe(code);
  expect(project.read("dakota_diffs.out")).toMatch(lines);
});

test("the preset reads the same baseline, and accepts one subtest into it", () => {
  const { project, PATH } = dakotaProject();
  const before = project.read("dakota_best.base");
  const { verdicts } = project.report({ PATH, VALUE: "1.6" }, "run", "dakota_best");
  expect(verdicts).toEqual({ "dakota_best#s0": "pass", "dakota_best#s1": "diff" });
  expect(project.runWith({ env: { PATH } }, "accept", "dakota_best").code).toBe(0);
  expect(project.read("dakota_best.base")).toBe(before.replace("1.5", "1.6"));
});
