// `basecheck dakota` against Dakota's own scripts, on a quick part of its suite.
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { TestFolder } from "../../../bench/dakota/installation.ts";
import { plantChanges } from "../../../bench/dakota/planted.ts";
import { canReplay, replay } from "../../../bench/dakota/replay.ts";
import { BASECHECK } from "../../../bench/measure.ts";
import { DAKOTA_PREFIX } from "../engine/dakota.ts";

// Between them: restart files, files handed on, logs, drivers, unnamed data, skips, and most kinds of table.
const FILES = [
  "3pc",
  "ampl_fma",
  "calibration_cis",
  "cantilever_sampling_wilks",
  "lib_mode",
  "multistart_ie",
  "psuade",
  "rosenbrock_queso",
  "tabular_io",
  "textbook_increment",
  "uq_rosenbrock_pce_lls_adapted",
].map((name) => `dakota_${name}.in`);

const scratch = mkdtempSync(join(tmpdir(), "basecheck-dakota-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));
const copy = (name) => new TestFolder(DAKOTA_PREFIX, join(scratch, name));
const lines = (verdicts) => Object.fromEntries([...verdicts].map(([id, { line }]) => [id, line]));

let perl;
let ours;
beforeAll(async () => {
  [perl, ours] = [copy("perl"), copy("ours")];
  await Promise.all([perl.perl(["--save-output", ...FILES]), ours.ours(FILES)]);
}, 600_000);

test("each running Dakota, the harnesses give the same verdicts", () => {
  expect([...perl.verdicts().values()].filter(({ word }) => word === "PASS").length).toBeGreaterThan(30);
  expect(lines(ours.verdicts())).toEqual(lines(perl.verdicts()));
});

test("from the same output, the .tst files have the same bytes", async () => {
  const files = FILES.filter((file) => canReplay(file, perl));
  const again = copy("again");
  await replay(files, perl, again);
  expect(perl.records(files).size).toBeGreaterThan(30);
  expect(again.records(files)).toEqual(perl.records(files));
});

test("the first subtest of every file is extracted to the same bytes", async () => {
  const files = perl.testFiles().filter((file) => /#s0/.test(perl.read(file)));
  for (const project of [perl, ours]) mkdirSync(join(project.path, "inputs"));
  const args = ["--extract", "--output-dir=inputs", ...files, "0"];
  expect([(await perl.perl(args)).code, (await ours.ours(args)).code]).toEqual([0, 0]);
  expect(readdirSync(join(ours.path, "inputs"))).toHaveLength(files.length);
  for (const file of files) expect(ours.read(`inputs/${file}_`), file).toBe(perl.read(`inputs/${file}_`));
});

test("the properties of every file are the same, but for the order that Perl's hashes give", async () => {
  await Promise.all([perl.perl(["--test-properties=."]), ours.ours(["--test-properties=."])]);
  const sorted = (text) =>
    text
      .split("\n")
      .map((line) => line.split(/[=,]/).sort().join())
      .sort();
  for (const name of ["dakota_tests.props", "dakota_usersexamples.props"]) {
    expect(perl.read(name)).not.toBe("");
    expect(sorted(ours.read(name))).toEqual(sorted(perl.read(name)));
  }
});

test("the scripts read the baselines that accept writes", async () => {
  rmSync(join(ours.path, "dakota_psuade.base"));
  rmSync(join(ours.path, "dakota_diffs.out"));
  writeFileSync(join(ours.path, "basecheck.config.json"), '{ "preset": "dakota" }');
  expect((await ours.run([...BASECHECK, "run", "--update", "dakota_psuade"])).code).toBe(0);
  expect((await ours.perl(["dakota_psuade.in"])).code).toBe(0);
  expect(ours.read("dakota_diffs.out")).toBe("dakota_psuade.in\nPASS test 0\nPASS test 1\n");
});

test("every change of 1% that is planted in a baseline is caught", async () => {
  const planted = await plantChanges(perl, 1);
  expect(planted.length).toBeGreaterThan(2000);
  expect(planted.filter(({ caught }) => !caught).map(({ id, line }) => `${id}: ${line}`)).toEqual([]);
});
