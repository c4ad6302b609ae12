import { readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { toMatchBaseline } from "../../../../harness/app/vitest/baseline-matcher.ts";
import { withLockSync } from "../../../../harness/support/lock.ts";
import { suite } from "../../../support/suite.ts";

vi.mock("../../../../harness/support/lock.ts", { spy: true });

test("a new baseline that another run stores first is compared with, and not replaced", () => {
  vi.stubEnv("CI", "");
  onTestFinished(() => void vi.unstubAllEnvs());
  const project = suite({});
  const match = (value, retryCount) =>
    toMatchBaseline.call(
      {
        isNot: false,
        testPath: project.path("a.test.js"),
        currentTestName: "energy",
        snapshotState: { snapshotUpdateState: "new" },
        task: { id: "1", result: { retryCount } },
      },
      value,
    );
  vi.mocked(withLockSync).mockImplementationOnce((path, action) => {
    expect(match("1.5\n", 1).pass).toBe(true);
    return withLockSync(path, action);
  });

  expect(match("2.5\n", 0).pass).toBe(false);
  expect(readFileSync(project.path("__baselines__/a.test.js.base"), "utf8")).toMatch(/\n1\.5\n$/);
});
