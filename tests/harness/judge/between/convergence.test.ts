import fc from "fast-check";
import { expect, test } from "vitest";
import { ordersByRichardson, ordersOfErrors } from "../../../../harness/judge/between/orders.ts";
import { suiteInProcess } from "../../../support/in-process.ts";
import { suite } from "../../../support/suite.ts";

/** A scenario that prints the given value at each level. */
function refinement(values: Record<string, string | number>, settings = "order=2") {
  const cases = Object.entries(values).map(([level, value]) => `${level}) echo "error ${value}";;`);
  return [
    `#@ matrix n=${Object.keys(values).join(",")}`,
    '#@ value name=error match="error (\\S+)"',
    `#@ converges value=error over=n ${settings}`,
    `case {n} in ${cases.join(" ")} esac`,
  ].join("\n");
}

const SECOND_ORDER = { 8: 0.16, 16: 0.04, 32: 0.01 };

test("both ways find the order of limit + C step^p, at any ratios of the steps", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(
      between(0.5, 4),
      between(1.2, 3),
      between(1.2, 3),
      between(-2, 2),
      (order, first, second, limit) => {
        const steps = [1, 1 / first, 1 / first / second];
        const levels = steps.map((step) => ({ step, value: limit - 3 * step ** order }));
        expect(ordersOfErrors(levels, limit)[2].order).toBeCloseTo(order, 8);
        expect(ordersByRichardson(levels)[2].order).toBeCloseTo(order, 8);
      },
    ),
    { seed: 1 },
  );
});

test.each([
  [SECOND_ORDER, "order=2", "pass", "the order is 2.00, within 0.1 of 2"],
  [{ 8: 0.05, 16: "4.0D-02", 32: "-1e-2" }, "order=2", "pass", "2.00"],
  [{ 0.1: 0.01, 0.3: 0.09, "1/20": 0.0025 }, "order=2", "pass", "2.00"],
  [{ 8: 1.16, 16: 1.04 }, "order=2 exact=1", "pass", "2.00"],
  [{ 8: 5.16, 16: 5.04, 32: 5.01 }, "order=2 exact=unknown", "pass", "2.00"],
  [{ 2: 0.04, 4: 0.16 }, "order=2 axis=step", "pass", "2.00"],
  [{ 8: 0.16, 16: 0.04, 32: 0.02 }, "order=2", "fail", "the order is 1.00, not within 0.1 of 2"],
  [SECOND_ORDER, "order=1", "fail", "the order is 2.00, not within 0.1 of 1"],
  [{ 8: 3.7311, 16: 1 }, "order=2", "fail", "the order is 1.8996, not within"],
  [{ 8: 0.16, 16: 0.04, 32: 0.04 }, "order=2", "fail", "error stalls from n=16 to n=32"],
  [{ 8: 5.16, 16: 5.04, 32: 5.01 }, "order=2", "fail", "add exact=unknown"],
  [{ 2: 0.04, 4: 0.16 }, "order=2", "fail", "if n is a step size, add axis=step"],
  [{ 8: "nan", 16: 0.04, 32: 0.01 }, "order=2", "fail", "error is nan at n=8"],
  [{ 8: 0.16, 16: "0.04s" }, "order=2", "fail", "not a finite number"],
  [{ 8: 0.16, 16: "0.000" }, "order=2", "fail", "error is exact at n=16"],
  [{ 8: 5.16, 16: 4.96, 32: 5.01 }, "order=2 exact=unknown", "fail", "swings up and down"],
  [{ 8: 0.16 }, "order=2", "fail", "needs 2 values of n, and the matrix has 1"],
  [{ 8: 0.16, 16: 0.04 }, "order=2 exact=unknown", "fail", "needs 3 values of n"],
  [{ 8: 0.16, 16: "0.1 error 0.04" }, "order=2", "error", "found 2 times in a#n=16"],
  [{ 8: 0.16, 16: "" }, "order=2", "notrun", "needs a#n=16, whose verdict is error"],
])("%j with %s is %s", async (values, settings, verdict, message) => {
  const { cases } = await suiteInProcess({ "a.in": refinement(values, settings) }).run();
  expect(cases.at(-1)).toMatchObject({
    id: "a#converges=error",
    verdict,
    message: expect.stringContaining(message),
  });
});

test.each([
  [SECOND_ORDER, "order=2", ["over=n", "over=m"], 'the matrix has no axis "m"'],
  [SECOND_ORDER, "order=2", ["value=error", "value=eror"], 'did you mean "error"'],
  [SECOND_ORDER, "order=1 within=1", [], "would pass an error that does not fall"],
  [
    SECOND_ORDER,
    "order=1\n#@ converges value=error over=n order=2",
    [],
    "a.in:4: converges: an earlier line",
  ],
  [{ 8: 1, fine: 2 }, "order=2", [], "n=fine is not a positive number"],
  [{ 8: 1, "8.0": 2 }, "order=2", [], "two values of n are equal"],
])("a check that makes no sense is refused: %j %s %j", async (values, settings, [from, to], message) => {
  await expect(
    suiteInProcess({ "a.in": refinement(values, settings).replace(from, to) }).run(),
  ).rejects.toThrow(message);
});

test("each setting of the other axes has a check, which brings its own levels", async () => {
  const project = suiteInProcess({
    "a.in": `#@ matrix scheme=x,y\n${refinement(SECOND_ORDER)}\necho {scheme}`,
  });
  const { cases, exitCode, warnings } = await project.run(["a#scheme=y,converges=error"]);
  expect({ exitCode, warnings }).toEqual({ exitCode: 0, warnings: [] });
  expect(cases.map(({ name }) => name.replace("scheme=", ""))).toEqual([
    "y,n=8",
    "y,n=16",
    "y,n=32",
    "y,converges=error",
  ]);
  expect(cases[3].notes).toEqual(["n   error  order", "8   0.16", "16  0.04   2.000", "32  0.01   2.000"]);
});

test("a level that the engine skips leaves the others unchecked, and so fails the run", async () => {
  const text = `#@ skipExitCode=77\n${refinement(SECOND_ORDER)}\n[ {n} != 32 ] || exit 77`;
  const { exitCode, faults } = await suiteInProcess({ "a.in": text }).run();
  expect([exitCode, faults.length]).toEqual([1, 2]);
});

test("the check works with recheck, shards and the other commands", () => {
  const project = suite({ "a.in": refinement(SECOND_ORDER, "order=1") });
  expect(project.run("run", "--shard", "1/1", "--output-dir", "shard").code).toBe(1);
  expect(project.run("merge", "shard").stdout).toContain("not within 0.1 of 1");
  project.put({ "a.in": refinement(SECOND_ORDER) });
  expect(project.run("recheck", "a#converges=error").code).toBe(0);
  expect(project.run("run", "--against", "sh", "--benchmark").code).toBe(0);
  expect(project.run("calibrate", "--runs", "1").code).toBe(0);
  expect(JSON.parse(project.run("audit", "--json").stdout).findings).toEqual([]);
  project.run("run", "a#n=8");
  expect(project.run("recheck", "a#converges=error").stdout).toContain("no result of the same run");
  project.put({ "a.in": refinement({ ...SECOND_ORDER, 32: 0.03 }) });
  expect(project.run("recheck", "a#converges=error").stdout).toContain("has changed; run it again");
});
