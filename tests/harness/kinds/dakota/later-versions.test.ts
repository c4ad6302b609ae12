import { expect, test } from "vitest";
import { compareSync } from "../../../../harness/compare/index.ts";
import { LineFilter } from "../../../../harness/judge/extract/line-filter.ts";
import { EXTRACTION } from "../../../../harness/kinds/dakota/extraction.ts";
import { dakotaSettings } from "../../../../harness/kinds/dakota/kind.ts";
import { dakotaFolder, succeeded } from "./folder.ts";
import { unmarked } from "./marked-output.ts";

const { output, kept } = unmarked(`
+<<<<< Online number of equivalent high fidelity evaluations: 4.2000000000e+01
+<<<<< Incurred cost in equivalent high fidelity evaluations: 4.3000000000e+01
+<<<<< Variance for mean estimator:
+          cost:
+      Initial MC (   10 HF samples): 2.0000000000e-20
+   Equivalent GenACV ratio:          3.0000000000e-12
+          mass:
+  Pilot reference ( 25 share samples):  4.0000000000e-20
 
       elsewhere:
+Double-sided tolerance interval equivalent normal statistics for each response function:
+                  Sample Mean mu    Sample Stdev s
+          cost  6.0000000000e+00  1.0000000000e-01
 
+Standardized Regression Coefficients and Coefficients of Determination (R^2):
+                     cost          mass 
+          x1          inf -4.00000e-01 
+         R^2          inf  9.00000e-01 
 <<<<< Environment execution completed.`);

const { tolerance, rules } = dakotaSettings();
const agree = (base, tst) => compareSync({ text: base }, { text: tst }, { tolerance, rules }).same;
const variance = (value, name = "   cost:\n") =>
  `<<<<< Variance for mean estimator:\n${name}   Online MLMC (sample profile):  ${value}\n`;

test("the lines that came after 6.16 are kept", () => {
  const filter = new LineFilter(EXTRACTION);
  const lines = output.split("\n").flatMap((line) => filter.next(line) ?? []);
  expect(`${lines.join("\n")}\n`).toBe(kept);
});

test("a change to any one of their numbers is a difference", () => {
  const digits = [...kept.matchAll(/(?<![\w.+-])\d|(?<= -)\d/g)];
  expect(digits.length).toBeGreaterThan(10);
  for (const { 0: digit, index } of digits) {
    const changed = kept.slice(0, index) + (digit === "1" ? "2" : "1") + kept.slice(index + 1);
    expect(agree(kept, changed), kept.slice(index, index + 40)).toBe(false);
  }
});

test.each([
  ["1.00000e-20", "1.00009e-20", true],
  ["1.00000e-20", "1.00011e-20", false],
  ["1.0e-20", "1.0e-09", false],
  ["1.0e-20", "0.0e+00", false],
  ["0.0e+00", "0.0e+00", true],
])("a variance of %s against %s: %s", (base, tst, same) => {
  expect(agree(variance(base), variance(tst))).toBe(same);
});

test("the absolute tolerance still holds in the layout of 6.16, and after the variances", () => {
  expect(agree(variance("1.0e-20", ""), variance("1.0e-09", ""))).toBe(true);
  const after = (value) => `${variance("1.0e-20")}Moments:\n  expansion:  ${value}\n`;
  expect(agree(after("1.0e-20"), after("1.0e-09"))).toBe(true);
});

test("--baseline-overwrite, --base and accept keep those lines", () => {
  const project = dakotaFolder({
    "basecheck.config.json": { preset: "dakota" },
    "dakota_a.in": "cat printed",
    printed: output,
    "dakota_a.base": succeeded(kept),
  });
  project.dakota("--baseline-overwrite");
  expect(project.read("dakota_a.base")).toBe(succeeded(kept));
  project.dakota("--base");
  expect(project.read("dakota_a.base.new")).toBe(succeeded(kept));
  project.write({ printed: output.replace("2.0000000000e-20", "2.0000000000e-09") });
  expect(project.dakota().code).toBe(80);
  expect(project.run("accept").code).toBe(0);
  expect(project.read("dakota_a.base")).toBe(succeeded(kept.replace("2.0000000000e-20", "2.0000000000e-09")));
});

test("variances follow the relative part of a tolerance that the config sets", () => {
  const files = (name, value) => ({
    [`dakota_${name}.in`]: `echo '${variance(value)}'`,
    [`dakota_${name}.base`]: succeeded(variance("1.00000e-20")),
  });
  const project = dakotaFolder({
    "basecheck.config.json": {
      suites: [
        {
          name: "a",
          preset: "dakota",
          overrides: [
            { match: "dakota_{loose,far}", tolerance: { rel: 0.1, abs: 1e-6 } },
            { match: "dakota_tight", tolerance: { rel: 1e-8 } },
          ],
        },
      ],
    },
    ...files("loose", "1.05000e-20"),
    ...files("far", "1.00000e-10"),
    ...files("tight", "1.00001e-20"),
  });
  const { cases, warnings } = JSON.parse(project.run("run", "--reporter", "json").stdout);
  expect(Object.fromEntries(cases.map(({ id, verdict }) => [id, verdict]))).toEqual({
    "dakota_far#s0": "diff",
    "dakota_loose#s0": "pass",
    "dakota_tight#s0": "diff",
  });
  expect(warnings).toEqual([]);
});

/** What release 0.1.0 stored as the hash of the settings of a test without a header. */
const RELEASED_HASH = "c1370f27d9b580f3c1495d5e101fd232bd1a4ce0a39a5c64c2c78196690d5c24";

test("a result of release 0.1.0 is accepted, unless that release missed lines of it", () => {
  const project = dakotaFolder({
    "basecheck.config.json": { preset: "dakota" },
    "dakota_old.in": `echo '${variance("1.0e-20", "")}'`,
    "dakota_new.in": `echo '${variance("1.0e-20")}'`,
  });
  project.run("run");
  for (const name of ["old", "new"]) {
    const file = `.basecheck/results/dakota_${name}#s0.json`;
    project.write({ [file]: project.read(file).replace(/(?<="settings":")\w{64}/, RELEASED_HASH) });
  }
  expect(project.run("accept").stderr).toContain("dakota_new#s0 was not accepted: its settings changed");
  expect(["dakota_old.base", "dakota_new.base"].filter(project.exists)).toEqual(["dakota_old.base"]);
});
