import { expect, test } from "vitest";
import { itemsToReview, review } from "../../../../harness/app/review/review.ts";
import { lostNumberIn } from "../../../../harness/judge/accept/lost-numbers.ts";
import { recheck } from "../../../../harness/run/recheck.ts";
import { acceptIn, lastResults, runIn, select } from "../../../support/accepting.ts";
import { judged } from "../../../support/review.ts";
import { suite } from "../../../support/suite.ts";

const lostIn = async (base, tst, options = {}) => lostNumberIn((await judged(base, tst, options)).sides);
const many = (value) => Array.from({ length: 50 }, (_, at) => `step ${at} ${value}\n`).join("");

test.each([
  ["e 1.5\n", "e NaN\n", "NaN in place of 1.5 on line 1"],
  ["e 1.5\n", "e -inf\n", "inf in place of"],
  ["e 1.5\n", "e 1.#QNAN0\n", "1.#QNAN0 in place of"],
  ["e 1.5 2.5\n", "e 1.5*******\n", "******* (an overflow)"],
  ["step 99\n", "step **\n", "** (an overflow)"],
  ["e 1.5\n", "e \x1b[31mNaN\x1b[0m\n", "NaN in place of"],
  ["a\n1.5\nb\n", "a\n********\nb\n", "on line 2"],
  ["e 1.5\nf nan\n", "e nan\nf 1.5\n", "nan in place of 1.5"],
  ["converged at 1.5\n", "warning\ngave up with Infinity\n", "Infinity in place of"],
  [`${many(1.5)}e 1.5\n`, `${many(2.5)}e nan\n`, "on line 51"],
  ["x,y\n1,2.5\n", "x,y\n1,*****\n", "overflow", { format: "csv" }],
  ['{"e": 1.5}', '{"e": NaN}', "NaN", { format: "json" }],
  ['{"e": 1.5}', '{"e": "Infinity"}', "Infinity", { format: "json" }],
])("a number is lost (%#)", async (base, tst, message, options = {}) => {
  expect(await lostIn(base, tst, options)).toContain(message);
});

test.each([
  ["e 1.5 nan\n", "e 2.5 nan\n"],
  ["e nan\n", "e 1.5\n"],
  ["e nan\n", "e inf\n"],
  ["e 1.5\n", "*******\ne 2.5\ninf norm 3.5\n"],
  ["e 1.5\n", "e info nano\n"],
  [`e 1.5\n${many(1)}`, `${many(1)}*****\n`],
])("no number is lost (%#)", async (base, tst) => {
  expect(await lostIn(base, tst)).toBeUndefined();
});

test("accept and run --update refuse a NaN, and name it when forced", () => {
  const project = suite({ "a.in": "echo e NaN", "a.base": "e 1.5\n" });
  const doubt = "stdout has NaN in place of 1.5 on line 1";
  expect(project.report("--update")).toMatchObject({ code: 1, warnings: [expect.stringContaining(doubt)] });
  expect(project.read("baselines/a.base")).toBe("e 1.5\n");
  expect(project.run("accept", "--force")).toMatchObject({ code: 0, stdout: expect.stringContaining(doubt) });
  expect(project.read("baselines/a.base")).toBe("e NaN\n");
});

test("review takes a doubtful result with f, and not with a", async () => {
  const project = suite({ "a.in": "echo e NaN", "a.base": "e 1.5\n" });
  await runIn(project);
  const { proposals, stores } = await lastResults(project);
  const press = async (...keys) => {
    const terminal = { ask: async () => keys.shift(), write() {}, paint: (_, text) => text };
    await review(await itemsToReview(proposals, stores), { ...stores, terminal });
    return project.read("baselines/a.base");
  };
  expect([await press("a", "q"), await press("f")]).toEqual(["e 1.5\n", "e NaN\n"]);
});

test("a result of another seed needs force, also after a recheck, where the seed can matter", async () => {
  const project = suite({ "seeded.in": "#@ env SEED={seed}\necho $SEED", "plain.in": "echo 1" });
  expect((await runIn(project, { seed: 7, update: true })).accepted).toEqual(["plain"]);
  await recheck(await select(project), {}, () => {}, []);
  expect(await acceptIn(project)).toMatchObject([
    { outcome: "refused", note: expect.stringContaining("--seed 7") },
  ]);
  expect((await runIn(project, { seed: 1, update: true })).accepted).toEqual(["seeded"]);
  await runIn(project, { seed: 7, update: true, force: true });
  expect(project.read("baselines/seeded.base")).toBe("7\n");
});

test.each([
  { filters: [{ keep: "^energy" }] },
  { filters: [{ mask: "Mon|Fri" }] },
  { values: [{ name: "e", match: "energy (\\S+)" }] },
])("a gold log is not stripped by %j", async (settings) => {
  const log = "date Mon\nenergy 1.5\n";
  const project = suite(
    { "a.in": "echo date Fri; echo energy 1.5", "scenarios/a.ref": log },
    { baseline: "a.ref", ...settings },
  );
  const { cases, exitCode } = await runIn(project, { update: true });
  expect([exitCode, cases[0].message]).toEqual([1, expect.stringContaining("rawBaseline")]);
  expect(project.read("scenarios/a.ref")).toBe(log);

  // Once it holds filtered text, later changes are accepted as usual.
  expect(await acceptIn(project, { force: true })).toMatchObject([{ outcome: "accepted" }]);
  project.put({ "a.in": "echo date Fri; echo energy 2.5" });
  expect(await runIn(project, { update: true })).toMatchObject({ accepted: ["a"], warnings: [] });
});

test("a new filter is accepted into a .base file, with a note", async () => {
  const project = suite(
    { "a.in": "echo date; echo e 1", "a.base": "date\ne 1\n" },
    { filters: [{ keep: "^e" }] },
  );
  expect(await runIn(project, { update: true })).toMatchObject({
    accepted: ["a"],
    warnings: [expect.stringContaining("rawBaseline")],
  });
});

test("with diffExitCodes, a file that the command cannot read is an error, with or without a baseline", async () => {
  const compareWith = ["sh", "-c", 'grep -q end "$1" || exit 2; cmp -s "$0" "$1"', "{base}", "{tst}"];
  const project = suite(
    {
      "cut.in": "echo 1.",
      "cut.base": "1.5 end\n",
      "first.in": "echo 1.",
      "moved.in": "echo 2 end",
      "moved.base": "1 end\n",
    },
    { outputs: [{ name: "stdout", compareWith, diffExitCodes: [1] }] },
  );
  const { cases, accepted } = await runIn(project, { update: true, force: true });
  expect([cases.map(({ verdict }) => verdict), accepted]).toEqual([["error", "error", "diff"], ["moved"]]);

  project.configure({ outputs: [{ name: "stdout", diffExitCodes: [1] }] });
  await expect(select(project)).rejects.toThrow("diffExitCodes needs compareWith");
});
