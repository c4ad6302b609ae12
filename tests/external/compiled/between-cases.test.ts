import { expect, test } from "vitest";
import { heat } from "./heat.ts";

const IN_SPACE = ["explicit", "crank-nicolson"].map(
  (scheme) => `rod/order-in-space#scheme=${scheme},converges=error`,
);

test("the schemes have their orders, and a restart ends where a straight run does", () => {
  const project = heat({ withChecks: true });
  project.build("-O2");
  const { code, cases } = project.report();
  expect(code).toBe(0);
  const orders = cases.flatMap(({ convergence }) => convergence?.levels.at(-1).order.toFixed(1) ?? []);
  expect(orders).toEqual(["2.0", "2.0", "1.0", "1.0", "2.0"]);
  expect(cases.find(({ id }) => id === "rod/restart#resumed").heldAgainst).toBe("rod/restart#straight");
});

test("a first-order boundary condition fails, though its baselines were accepted", () => {
  const project = heat({ withChecks: true });
  project.edit("rod.c", /u\[n\] = \(known.*/, "u[n] = right[n - 1] / (1 + upper[n - 1]);");
  project.build("-O2");
  project.report();
  expect(project.run("accept", "rod/order-in-space").stdout).toContain("6 cases accepted");
  expect(project.exists("baselines/rod/order-in-space.base")).toBe(true);

  const { code, cases, idsOf } = project.report();
  expect({ code, failed: idsOf("fail"), differ: idsOf("diff") }).toEqual({
    code: 1,
    failed: IN_SPACE,
    differ: [],
  });
  const orders = cases
    .filter(({ id }) => IN_SPACE.includes(id))
    .map(({ convergence }) => convergence.levels[2].order);
  for (const order of orders) expect(order).toBeCloseTo(1, 0.5);
  expect(project.run("run", "--update").code).toBe(1);
});

test("a restart file that loses digits fails, and cannot be accepted", () => {
  const project = heat({ withChecks: true });
  project.edit("rod.c", "  return fclose(file) == 0 && count", "  u[1] = (float)u[1];\n$&");
  project.build("-O2");
  expect(project.report().idsOf("diff")).toEqual(["rod/restart#resumed"]);
  expect(project.run("accept", "--force").stderr).toContain("disagrees with rod/restart#straight");
});
