import { expect, test } from "vitest";
import { guardOf } from "../../../../harness/analyse/audit/guard.ts";
import { suite } from "../../../support/suite.ts";

test.each([
  ["312.346", 1e-8, 0],
  ["312.346", 1e-5, 1],
  ["3.12345678901e+02", 1e-8, 1],
  ["1.5\n0.123456789012", 1e-8, 2],
  ["0.003\n1.250", 0.01, 1],
  ["12", 1e-8, 1],
  ["3.12346 × 10^100", 1e-8, 0],
  ["0x1.8p+1\n0xdp-3", 1e-8, 2],
  ["0.0 × 10^8", 0.01, 0],
  ["312\n312.346", 1e-8, 0],
])("%j, changed by %d, has %d guarded", async (text, by, guarded) => {
  expect((await guardOf({ text }, { tolerance: { rel: 1e-12 } }, by)).guarded).toBe(guarded);
});

const placesOf = ({ findings }) => findings.map(({ file, line, message }) => [file, line, message]);

test("numbers that filters take out of the last run are unguarded, and a binary output is not judged", () => {
  const project = suite({
    "a.in":
      '#@ filter hide=timings\n#@ filter drop=^flux\n#@ filter mask="mass (.*)"\nprintf "e 1.5\\nflux 2.5 3.5\\nmass 4.5\\nelapsed 1 s\\n"',
    "a.base": "e 1.5\nmass <masked>\nelapsed <time>\n",
    "b.in": "printf '\\0\\1\\2\\0'",
  });
  expect(project.run("audit").stdout).toContain("what filters take out of 1 output");
  project.run("run", "--update");
  const report = JSON.parse(project.run("audit", "--json").stdout);
  expect(report).toMatchObject({
    values: 4,
    guarded: 1,
    filteredValues: 3,
    maskedValues: 2,
    droppedLines: 1,
  });
  expect(placesOf(report)).toEqual([
    [".basecheck/results/a.stdout", 2, "2 values unguarded by the keep and drop filters"],
    [".basecheck/results/a.stdout", 3, '1 value unguarded by filter mask="mass (.*)"'],
    [expect.stringContaining("baselines/b"), undefined, expect.stringContaining("stdout is binary")],
  ]);
});

test("findings in a raw baseline give the lines of the real file", () => {
  const values = [
    { name: "f", match: "^force (\\S+)", tolerance: { rel: 0.5 } },
    { name: "e", match: "^energy (\\S+)", pick: "last" },
  ];
  const project = suite(
    { "a.in": "", "a.base": "DEBUG\nenergy 1.5\nDEBUG\nenergy NaN\n\nforce 2.5\n" },
    { rawBaseline: true, values, filters: [{ drop: "DEBUG" }] },
  );
  expect(placesOf(JSON.parse(project.run("audit", "--json").stdout)).map(([, line]) => line)).toEqual([
    6, 4, 2,
  ]);
});
