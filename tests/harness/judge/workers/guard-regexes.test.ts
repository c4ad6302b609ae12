import { expect, test } from "vitest";
import { compareOutput } from "../../../../harness/judge/compare-output.ts";
import { lastRunSides } from "../../../../harness/judge/sides.ts";
import { InputError } from "../../../../harness/support/errors.ts";
import { interruptible } from "../../../../harness/support/interrupt.ts";
import { selectAll, suiteInProcess } from "../../../support/in-process.ts";

const BACKTRACKS = String.raw`^(\s*\w+)+:$`;
const LINE = "the solver has converged after many iterations of the outer loop today!\n";
const CAT = { command: ["cat", "{input}"] };
const RULES = [{ lines: BACKTRACKS, abs: 1 }];

const comparing = (timeout, visiting) =>
  compareOutput(
    { name: "log", options: { outputName: "log", rules: RULES }, timeout },
    { text: LINE },
    { text: `${LINE}1\n` },
    visiting,
  );

test.each([undefined, { visit() {} }])(
  "a comparison outside a run ends at the timeout: %o",
  async (visiting) => {
    const failure = comparing(0.2, visiting);
    await expect(failure).rejects.toBeInstanceOf(InputError);
    await expect(failure).rejects.toThrow("still comparing log after 0.2 s; a regex may be backtracking");
  },
);

test("it ends at an interrupt too", async () => {
  const stopped = interruptible(() => {
    setTimeout(() => process.listeners("SIGTERM").at(-1)("SIGTERM"), 100);
    return comparing(600);
  });
  await expect(stopped).rejects.toThrow("the run was interrupted");
});

test("a report that opens a raw baseline again is not held up by its filter", async () => {
  const settings = { engine: CAT, timeout: 0.3, rawBaseline: true, filters: [{ drop: BACKTRACKS }] };
  const project = suiteInProcess({ "a.in": "x 1\n", "a.base": `${LINE}x 1\n` }, settings);
  const [result] = (await project.run()).cases;
  await expect(lastRunSides(await selectAll(project))(result)).rejects.toThrow("still filtering stdout");
});

test.each([
  ["comparing", { rules: RULES }],
  ["filtering", { filters: [{ drop: BACKTRACKS }] }],
])("audit names a regex that backtracks while %s", (doing, settings) => {
  const project = suiteInProcess(
    { "a.in": LINE, "a.base": LINE },
    { engine: CAT, timeout: 0.2, ...settings },
  );
  expect(project.runWith({}, "audit").stdout).toContain(`a: still ${doing} stdout after 0.2 s`);
});
