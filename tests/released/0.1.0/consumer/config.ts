// Every config key, in each place where it can stand. This file is both compiled and loaded as a config.
import { type Config, defineConfig, type Rule, type Tolerance } from "basecheck";

type Suite = NonNullable<Config["suites"]>[number];
type Settings = NonNullable<Suite["subtests"]>[string];

const tolerance = {
  rel: 1e-6, abs: 1e-9, ulp: 4, digits: 1, absOfMax: 1e-12, single: true, floor: 1e-8, integers: true, magnitude: true,
} satisfies Tolerance;

const rules = [
  { output: "*.log", lines: "^a", column: 2, rel: 1e-6, abs: 1e-9, ulp: 4, digits: 1, absOfMax: 1e-12 },
  { column: ["x", 3], ulp: 1, single: true, abs: 1, floor: 1e-8, integers: true, magnitude: true },
  { from: "^begin", to: "^end", unordered: true },
  { path: "$.a", exact: true },
  { path: ["$.b", "$.c"], ignore: true },
  { column: "id", key: true },
  { lines: "^b", widths: [4, 8] },
  { lines: "^c", widths: 4 },
] satisfies Rule[];

const settings = {
  tags: ["a"], hidden: false, skip: false, xfail: false, mayfail: "a reason",
  requires: ["platform:linux", "program:sh", "env:HOME", "feature:a", "!b"],
  args: ["-x"], wrapper: ["env"], env: { A: "1" }, stdin: true, files: ["a.in"], verbatim: true, exitCode: "nonzero",
  timeout: 1.5, idleTimeout: 1.5, maxOutput: 0.5, group: false, dependsOn: [], slots: 2, locks: ["gpu"], workdir: "clean",
  before: [["true"]], after: [["true"]], mustMatch: ["^a"], mustNotMatch: ["^b"], mustExist: ["*.csv"],
  outputs: [
    "stdout",
    { name: "a.csv", baseline: "gold/{output}", rawBaseline: true, tolerance, rules, whitespace: "exact" },
    { name: "b.txt", format: "tsv", separator: "\t", decimal: "point", headerLine: 0 },
    { name: "c.nc", convert: ["cat", "{file}"] },
    { name: "d.e", compareWith: ["cmp", "{base}", "{tst}"] },
  ],
  filters: [
    { keep: "^a", to: "^b", output: "*.log" },
    { keep: "^c", steps: [{ skip: 1 }, { keep: 1, peek: true }, { keep: "^d", skip: "^e" }], resume: "same" },
    { drop: "^f" }, { mask: "g", as: "G" }, { hide: "timings" }, { hide: "dates" }, { hide: "paths" },
  ],
  values: [{ name: "e", match: "e=(.*)", pick: "last", output: "stdout", tolerance }],
  baseline: "{name}/{output}", rawBaseline: false, allowEmpty: true,
  tolerance, rules, whitespace: "ignore", format: "csv", separator: ";", decimal: "comma", headerLine: 1,
  matrix: { n: [8], scheme: ["rk4"] },
} satisfies Settings;

const config: Config = defineConfig({
  $schema: "./node_modules/basecheck/dist/schema.json",
  features: ["a"],
  cacheMegabytes: 10,
  tools: { one: { command: ["true"], description: "One" }, two: { module: "./tool.js", description: "Two" } },
  slurm: { shards: 2, atOnce: 1, cpus: 2, partition: "p", account: "a", time: "1:00", options: ["--mem=1G"], pollSeconds: 1, lagSeconds: 1 },
  suites: [
    {
      name: "command", engine: { command: ["sh", "{input}"], files: ["lib/*"], variables: ["A"] },
      include: ["inputs/a.in"], exclude: "inputs/b.in", root: "inputs", baselines: "gold", prefix: "command/", comment: "//",
      setup: [["true"]], teardown: [["true"]], subtests: { fine: settings }, overrides: [{ match: "**", ...settings }], ...settings,
    },
    {
      name: "listed", engine: { module: "./engine.js", files: [], variables: [] }, root: "inputs", prefix: "listed/", comment: false,
      cases: [{ input: "inputs/a.in", name: "one", ...settings }],
    },
    {
      name: "found", engine: "study", root: "inputs", prefix: "found/",
      cases: async ({ project, root }) => [{ input: `${root.slice(project.length + 1)}/a.in`, exitCode: 3, stdin: "a.in" }],
    },
    { name: "serial", preset: "dakota", root: "dakota" },
    { name: "parallel", preset: "dakota-parallel", root: "dakota", prefix: "mpi/" },
  ],
});
export default config;

export const onlyPreset: Config = { preset: "dakota" };
