import { execFileSync } from "node:child_process";
import { cpSync, renameSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { loadProject } from "../../../../harness/project/config/load.ts";
import { runSelected } from "../../../../harness/run/run.ts";
import { openSelection } from "../../../../harness/run/select/open.ts";
import { merge, openShards } from "../../../../harness/run/shards/merge.ts";
import { runShard } from "../../../../harness/run/shards/shard.ts";
import { newProject } from "../../../support/project.ts";
import { suite } from "../../../support/suite.ts";

const FILES = {
  "a.in": "echo 1",
  "a.base": "1\n",
  "b.in": "echo 2",
  "b.base": "2\n",
  "c.in": "echo 3",
  "c.base": "3\n",
};
const RESULTS = ".basecheck/results";
const JOURNAL = `${RESULTS}/@shard.jsonl`;
const quiet = () => {};

/** Runs a shard in a checkout of its own, and gives that. */
async function shard(home, text, { names = [], ...options } = {}) {
  const copy = newProject();
  cpSync(home.root, copy.root, { recursive: true });
  const summary = await runIn(copy, text, names, options);
  return { ...copy, summary };
}

async function runIn({ root }, text, names = [], options = {}) {
  const selected = await openSelection({ names }, undefined, root);
  return runShard(selected, { shard: text, ...options }, (part, more) => runSelected(part, more, quiet));
}

async function merged(home, ...shards) {
  const set = await openShards(
    await loadProject(undefined, home.root),
    shards.map(({ root }) => root),
  );
  const summary = await merge(set, {}, quiet, []);
  const told = summary.cases.map(({ id, verdict, message }) => [id, verdict === "error" ? message : verdict]);
  return { ...summary, told: Object.fromEntries(told) };
}

const editJournal = (project, edit) => project.write({ [JOURNAL]: edit(project.read(JOURNAL)) });

test("shards from other paths merge into what a local run gives, and recheck and accept follow", () => {
  const files = {
    ...FILES,
    "b.in": "echo 2.5",
    "deep/er.in": "#@ matrix n=1,2\n#@ outputs=stdout,out.txt\npwd; echo {n} > out.txt",
    "first.in": "#@ group=pair\necho x > kept; echo 1",
    "second.in": "#@ group=pair\ncat kept",
    "third.in": "#@ dependsOn=second\ncat kept",
    "broken.in": "echo note > core; echo sorry >&2; exit 3",
    "scenarios/code.scenario.mjs": `import { scenario } from "basecheck";
      scenario("Stack", async (t) => { for (const n of ["x", "y"]) await t.section(n, () => t.record("v", n)); });`,
  };
  const [home, local, one, two] = [1, 2, 3, 4].map(() => suite(files));
  const whole = local.report();
  home.write({ "times.json": whole });
  const timings = ["--timings", home.path("times.json")];
  const parts = [one.report("--shard", "1/2", ...timings), two.report("--shard", "2/2", ...timings)];
  expect(parts.flatMap(({ cases }) => cases)).toHaveLength(whole.cases.length);
  const listed = parts[1].cases.map(({ id }) => id.replace(/(#Stack).*/, "$1"));
  expect(home.list("--shard", "2/2", ...timings)).toEqual([...new Set(listed)]);
  renameSync(one.path(RESULTS), home.path("one"));
  renameSync(two.path(".basecheck"), home.path("two"));

  const { code, stdout } = home.run("merge", "two", "one", "--reporter", "json", "--reporter", "html=r.html");
  const timeless = ({ cases }) =>
    cases.map(({ durationMs, cpuMs, peakMemoryMb, memoryRangeMb, ...rest }) => rest);
  expect(timeless(JSON.parse(stdout))).toEqual(timeless(whole));
  const measured = ({ cases }) => cases.map(({ cpuMs }) => cpuMs !== undefined);
  expect(measured(JSON.parse(stdout))).toEqual(measured(whole));
  expect(whole.verdicts).toMatchObject({ b: "diff", third: "new", broken: "fail", "code#Stack/y": "new" });
  expect(code).toBe(1);
  expect(home.read(`${RESULTS}/broken.work/core`)).toBe("note\n");
  expect(home.run("recheck", "a", "deep/er").stdout).toContain("3 cases: 1 pass, 2 new");
  expect(home.run("accept", "~broken").code).toBe(0);
  expect(home.report("~broken").code).toBe(0);
});

test("an empty or all skipped shard is no failure, unless nothing runs in any", async () => {
  const home = suite({ "a.in": "echo 1", "a.base": "1\n", "b.in": "#@ skip" });
  const shards = await Promise.all(["1/3", "2/3", "3/3"].map((part) => shard(home, part)));
  expect(shards.map(({ summary }) => [summary.cases.length, summary.exitCode])).toEqual([
    [1, 0],
    [1, 0],
    [0, 0],
  ]);
  expect(await merged(home, ...shards)).toMatchObject({ exitCode: 0, told: { a: "pass", b: "skip" } });
  expect((await runIn(home, "1/1", ["b"])).exitCode).toBe(2);
  home.put({ "b.in": "echo 2" });
  expect((await merged(home, ...shards)).told.b).toMatch(/stale: its settings/);
});

test("a set of shards that is not one whole run is refused", async () => {
  const home = suite(FILES);
  home.write({
    "times.json": {
      cases: [
        { id: "a", durationMs: 1 },
        { id: "b", durationMs: 9 },
      ],
    },
  });
  const [one, two] = await Promise.all(["1/2", "2/2"].map((part) => shard(home, part)));
  const refused = (...shards) => expect(merged(home, ...shards)).rejects;
  await refused(one).toThrow("shard 2/2 is missing");
  await refused(one, two, one).toThrow("shard 1/2 is given twice");
  await refused(one, home).toThrow('not from "run --shard"');
  await refused(one, await shard(home, "2/3")).toThrow("one of 3 shards");
  await refused(one, await shard(home, "2/2", { names: ["a", "b"] })).toThrow("another selection");
  await refused(one, await shard(home, "2/2", { variant: "mac" })).toThrow("another --variant");
  await refused(one, await shard(home, "2/2", { timings: home.path("times.json") })).toThrow(
    "same --timings",
  );
  await refused(one, await shard(home, "2/2", { signal: AbortSignal.abort() })).toThrow(
    "did not run to its end",
  );
  home.put({ "d.in": "echo 4" });
  await refused(one, two).toThrow("stale: none ran d");
  home.remove("scenarios/c.in");
  await refused(one, two).toThrow("stale: there is no case c here");
  editJournal(two, (text) => text.replace('"type":"case"', "?"));
  await refused(one, two).toThrow("@shard.jsonl:2: it is damaged");
  editJournal(one, (text) => text.replace('"version":1', '"version":2'));
  await refused(one).toThrow("this release cannot read the shard");
  expect(home.exists(RESULTS)).toBe(false);
});

test("shards of another commit are refused", async () => {
  const home = suite(FILES);
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@example.org", ...args], { cwd: home.root });
  const commit = (message) => git("commit", "-q", "--allow-empty", "--no-gpg-sign", "-m", message);
  git("init", "-q");
  commit("one");
  const one = await shard(home, "1/2");
  commit("two");
  const two = await shard(home, "2/2");
  await expect(merged(home, one, two)).rejects.toThrow(/it ran commit \w{40,}, not \w{40,}/);
  await expect(merged(suite(FILES), one, two)).rejects.toThrow("it ran commit");
  expect((await merged(home, await shard(home, "1/2"), two)).exitCode).toBe(0);
});

test("a result for another scenario, tolerance or baseline is an error", async () => {
  const home = suite(
    { ...FILES, "d.in": "echo 4" },
    { overrides: [{ match: "c", tolerance: { rel: 0.1 } }] },
  );
  const only = await shard(home, "1/1");
  home.put({ "a.in": "echo 7", "b.base": "8\n", "d.base": "4\n" });
  home.configure({});
  expect((await merged(home, only)).told).toEqual({
    a: expect.stringContaining("the scenario or its files are not the same"),
    b: expect.stringContaining("its baseline is not the same"),
    c: expect.stringContaining("its settings are not the same"),
    d: expect.stringContaining("its baseline is not the same"),
  });
});

test("leftovers in an artefact or in the project count for nothing", async () => {
  const home = suite(FILES);
  await runIn(home, "1/1");
  home.put({ "b.in": "echo 9" });
  const [one, two] = await Promise.all(["1/2", "2/2"].map((part) => shard(home, part)));
  expect(one.read(`${RESULTS}/b.tst`)).toBe("2\n");
  expect((await merged(home, two, one)).told).toEqual({ a: "pass", b: "diff", c: "pass" });
  expect(home.read(`${RESULTS}/b.tst`)).toBe("9\n");

  editJournal(one, (text) => text.replace(/^.*"id":"c".*\n/m, ""));
  one.write({ [`${RESULTS}/a.stdout`]: "older\n" });
  two.remove(`${RESULTS}/b.tst`);
  expect((await merged(home, one, two)).told).toEqual({
    a: expect.stringContaining("is not what the shard left"),
    b: expect.stringContaining("b.tst is missing"),
    c: "shard 1 left no result for it",
  });
  expect(home.exists(`${RESULTS}/b.tst`)).toBe(false);
});

test("no path or link in an artefact is followed", async () => {
  const home = suite({ ...FILES, "d.in": "ln -s .. up; exit 1", "sub/e.in": "echo 5" });
  const only = await shard(home, "1/1");
  editJournal(only, (text) =>
    text.replace('"a.stdout"', '"../../baselines/a.base"').replaceAll(`${RESULTS}/c.tst`, "/elsewhere/c.tst"),
  );
  for (const name of ["b.tst", "sub"]) {
    renameSync(only.path(`${RESULTS}/${name}`), only.path(name));
    symlinkSync(only.path(name), only.path(`${RESULTS}/${name}`));
  }
  const { told, cases } = await merged(home, only);
  expect(told).toMatchObject({ a: expect.stringContaining("not a file of this case"), c: "pass", d: "fail" });
  expect([told.b, told["sub/e"]]).toEqual([
    expect.stringContaining("is missing"),
    expect.stringContaining("is missing"),
  ]);
  expect(JSON.stringify(cases)).not.toContain("elsewhere");
  expect(["d.in", "up"].map((name) => home.exists(`${RESULTS}/d.work/${name}`))).toEqual([true, false]);
});

test("only the merge of unfiltered shards looks for unused baselines, and a shard may lie in the project", async () => {
  const home = suite({ ...FILES, "gone.base": "1\n" });
  const one = await shard(home, "1/2");
  expect([one.summary.exitCode, (await runIn(home, "2/2")).exitCode]).toEqual([0, 0]);
  for (let round = 0; round < 2; round++) {
    const { orphans, exitCode, counts } = await merged(home, one, home);
    expect([orphans, exitCode, counts.pass]).toEqual([[{ file: "baselines/gone.base" }], 1, 3]);
  }
  expect((await merged(home, await shard(home, "1/1", { names: ["a", "b"] }))).exitCode).toBe(0);
});

test("a shard's failed tear-down fails the merge", async () => {
  const home = suite(FILES, { teardown: [["false"]] });
  const { exitCode, faults } = await merged(home, await shard(home, "1/1"));
  expect([exitCode, faults]).toEqual([1, [expect.stringContaining("teardown")]]);
});

test("a config that spells out its own folder still merges from another path", async () => {
  const config = `export default { suites: [{ name: "main", engine: { command: [import.meta.dirname + "/engine", "{input}"] } }] };`;
  const files = {
    "basecheck.config.mjs": config,
    engine: '#!/bin/sh\ncat "$1"',
    "scenarios/a.in": "1",
    "baselines/a.base": "1",
  };
  const [home, other] = [newProject(files), newProject(files)];
  expect(other.run("run", "--shard", "1/1").code).toBe(0);
  expect(home.run("merge", other.root).stdout).toContain("1 case: 1 pass");
});

test("bad shard options are usage errors, and a refused merge leaves no old report", async () => {
  const project = suite({ ...FILES, "report.xml": "old" });
  for (const text of ["0/2", "3/2", "1", "1/2/3", "a/b", "-1/2"])
    await expect(runIn(project, text)).rejects.toThrow("needs I/N");
  await expect(runIn(project, "1/99999999999")).rejects.toThrow("at most 10000");
  expect(project.run("run", "--shard", "1/2", "--rerun-failed")).toMatchObject({
    code: 2,
    stderr: "--shard cannot go with --rerun-failed\n",
  });
  expect(project.run("merge", "nowhere", "--reporter", "junit=report.xml")).toMatchObject({
    code: 2,
    stderr: "nowhere: there is no such folder or zip file\n",
  });
  expect(project.read("report.xml")).toContain(
    '<error message="nowhere: there is no such folder or zip file"',
  );
});

test("a merged failure is reproduced with the flags that its shard ran under", async () => {
  const home = suite(FILES);
  const part = await shard(home, "1/1", { wrapper: ["false"] });
  const { run, counts } = await merged(home, part);
  expect([counts.fail, run.runFlags]).toEqual([3, ["--wrapper", "false"]]);
});
