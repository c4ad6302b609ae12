import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newProject, REPOSITORY } from "../support/project.ts";

const read = (file) => readFileSync(join(REPOSITORY, "examples", file), "utf8");

test.each([
  ["spec-files", "app.mjs", "(1 - theta)", "(1.0001 - theta)", ["diff", "diff", "diff", "pass"]],
  ["raw-logs", "pw.mjs", "value ** 2", "value ** 2.001", ["pass", "diff"]],
  ["script-outputs", "interpreter.mjs", "b === 0 ?", "false ?", ["fail", "pass", "pass", "pass"]],
])("%s passes, and fails on a planted change", (name, engine, right, wrong, verdicts) => {
  const project = newProject();
  cpSync(join(REPOSITORY, "examples", name), project.root, { recursive: true });
  expect(project.run("run")).toMatchObject({ code: 0, stdout: expect.not.stringContaining("warning") });
  project.write({ [engine]: project.read(engine).replace(right, wrong) });
  const { cases } = JSON.parse(project.run("run", "--reporter", "json").stdout);
  expect(cases.map(({ verdict }) => verdict)).toEqual(verdicts);
});

test.each([
  ["decay_out.csv", 1 / 1.2],
  ["crank_nicolson.csv", 0.9 / 1.1],
])("the gold file %s is the closed form", (file, factor) => {
  const rows = read(`spec-files/tests/decay/gold/${file}`).trim().split("\n").slice(1);
  expect(rows.map((row) => Number(row.split(",")[1]))).toEqual(
    [0, 1, 2, 3, 4, 5].map((n) => expect.closeTo(factor ** n, 12)),
  );
});

test("the raw logs hold the chain's exact ground state", () => {
  const numbers = (input, label) =>
    [...read(`raw-logs/test-suite/chain/benchmark.out.git.inp=${input}`).matchAll(label)].map(([, it]) =>
      Number(it),
    );
  expect(numbers("scf.in", /energy = (\S+)/g).at(-1)).toBeCloseTo(-3 * Math.cos(Math.PI / 6), 7);
  const exact = [1, 2, 3, 4, 5].map((site) => expect.closeTo(Math.sin((site * Math.PI) / 6) ** 2 / 3, 5));
  expect(numbers("density.in", /charge = (\S+)/g)).toEqual(exact);
});
