import { execFileSync } from "node:child_process";
import { expect, onTestFinished, test, vi } from "vitest";
import { drift } from "../../../../harness/analyse/drift/drift.ts";
import driftCommand from "../../../../harness/app/cli/commands/drift.ts";
import { selectAll } from "../../../support/in-process.ts";
import { suite } from "../../../support/suite.ts";

const PRELUDE = `set -e
save() { git add -A; git -c user.name=T -c user.email=t@example.com commit -qm step; }
start() { git init -q; save; git tag v1; }
own() { mkdir -p baselines/@mac; echo $1 > baselines/@mac/a.base; }
`;

/** A project whose common baseline is 1.0, after this script. */
function after(script, settings = {}) {
  const project = suite({ "a.in": "", "a.base": "1.0\n" }, settings);
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };
  execFileSync("sh", ["-c", PRELUDE + script], { cwd: project.root, env, stdio: "pipe" });
  return project;
}

test.each([
  ["start; own 2.0; save", "v1", [["1.0", "2.0"]]],
  ["start; own 2.0; save", undefined, [["1.0", "2.0"]]],
  ["start; own 2.0; git add -A", "v1", [["1.0", "2.0"]]],
  ["own 2.0; start; rm -r baselines/@mac; save", "v1", [["2.0", "1.0"]]],
  ["own 2.0; start; rm -r baselines/@mac", "v1", [["2.0", "1.0"]]],
  ["own 2.0; start", undefined, []],
  ["own 2.0; start; echo 3.0 > baselines/a.base; save", "v1", [["1.0", "3.0"]]],
])("it follows the baseline in force for a variant: %s, since %s", async (script, revision, moves) => {
  const { moved, unseen } = await drift(await selectAll(after(script)), revision, "mac");
  expect(moved.map(({ total }) => [total.worst.from, total.worst.to])).toEqual(moves);
  expect(unseen).toEqual([]);
});

test("it does so for gold files", async () => {
  const settings = { baseline: "{project}/{name}.ref" };
  const script =
    "mv baselines/a.base a.ref; start; mkdir baselines/@mac; echo 2.0 > baselines/@mac/a.ref; save";
  const { moved } = await drift(await selectAll(after(script, settings)), "v1", "mac");
  expect(moved.map(({ total }) => total.rel)).toEqual([0.5]);
});

test("--max covers hidden cases", async () => {
  const project = after(
    "echo '#@ hidden' > scenarios/a.in; touch scenarios/b.in; start; echo 2.0 > baselines/a.base",
  );
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  expect(await driftCommand.run({ _: [""], config: project.path("basecheck.config.json"), max: 1e-6 })).toBe(
    1,
  );
});
