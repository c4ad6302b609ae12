import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { npy } from "../../../support/arrays.ts";
import { suite } from "../../../support/suite.ts";

const ENV = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };

function repository(files, settings) {
  const project = suite(files, settings);
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], {
      cwd: project.root,
      env: ENV,
      stdio: "pipe",
    });
  const commit = (subject, more = {}) => {
    project.put(more);
    git("add", "--all");
    git("commit", "--message", subject);
  };
  git("init");
  commit("Start");
  const drift = (...args) => {
    const { code, stdout, stderr } = project.run("drift", "--json", ...args);
    if (stdout === "") throw new Error(stderr);
    const report = JSON.parse(stdout);
    const summary = report.moved.map(({ id, total, steps }) => [
      id,
      total.worst?.from,
      total.worst?.to,
      steps.map((step) => step.commit?.subject),
    ]);
    return { code, ...report, summary };
  };
  return { ...project, git, commit, drift };
}

test("small accepts add up, over a rename, a deletion and uncommitted work", () => {
  const base = (value) =>
    `${"a line that stays\n".repeat(5)}u ${value}\nbalance ${value > 1 ? "-" : ""}1e-17\n`;
  const project = repository(
    { "old.in": "", "old.base": base("1.000"), "still.in": "", "still.base": "1.5\n" },
    { tolerance: { rel: 0.0015, abs: 1e-12 } },
  );
  project.commit("First", { "old.base": base("1.001") });
  project.git("tag", "v1");
  project.git("mv", "baselines/old.base", "baselines/é x.base");
  project.git("mv", "scenarios/old.in", "scenarios/é x.in");
  project.commit("Rename", { "é x.base": base("1.002") });
  project.remove("baselines/é x.base");
  project.commit("Delete");
  project.commit("Again", { "é x.base": base("1.003"), "still.base": "1.50\r\n" });
  project.put({ "é x.base": base("1.004") });

  const all = project.drift();
  expect(all.summary).toEqual([["é x", "1.000", "1.004", ["First", "Rename", "Again", undefined]]]);
  const [{ total, steps }] = all.moved;
  expect(total.rel).toBeCloseTo(0.004 / 1.004, 12);
  expect([
    all.code,
    all.baselines,
    total.withinTolerance,
    steps.every((step) => step.withinTolerance),
  ]).toEqual([0, 2, false, true]);

  expect(project.drift("v1", "--max", "0.003")).toMatchObject({
    code: 0,
    summary: [["é x", "1.001", "1.004", ["Rename", "Again", undefined]]],
  });
  const { code, stdout } = project.run("drift", "é x", "--max", "0.003");
  expect(code).toBe(1);
  expect(stdout).toContain("baselines/é x.base:6, column 2: 1.000 became 1.004");
  expect(stdout).toContain("this is 4 times the largest");
  expect(project.run("drift", "v9")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no commit "v9"'),
  });
});

test("each part is followed by itself, also compressed, in a file of its own, through a merge and past damage", () => {
  const parts = (...values) =>
    `#@ basecheck baseline 1\n${values.map((value, at) => `#@ case="s${at}" output="stdout"\n${value}\n`).join("")}`;
  const project = repository({
    "a.in": "#@ s2: tags=x\n#@ s1: tags=x\n",
    "a.base": parts("1.0", "2.0"),
    "side.in": "",
    "side.base": '#@ basecheck baseline 1\n#@ case="" output="stdout" file="x.bin"\n',
    "baselines/side.base.d/x.bin": "4.0\n",
    "zip.in": "",
    "baselines/zip.base.gz": gzipSync("8.0\n"),
    "gold.in": "#@ baseline=gold/{name}.txt\n",
    "scenarios/gold/gold.txt": "5.0\n",
  });
  project.git("tag", "start");
  project.git("checkout", "-b", "topic");
  project.commit("Damage", { "a.base": `${parts("1.0")}#@ nonsense\n` });
  project.git("checkout", "-");
  project.git("merge", "--ff-only", "topic");
  project.commit("Add a subtest", { "a.base": parts("1.0", "3.0", "converged 7.0") });
  project.git("checkout", "-b", "other");
  project.commit("On a branch", {
    "a.base": parts("1.0", "3.0", "diverged 7.0"),
    "baselines/side.base.d/x.bin": "5.0\n",
    "baselines/zip.base.gz": gzipSync("9.0\n"),
    "scenarios/gold/gold.txt": "5.1\n",
  });
  project.git("checkout", "-");
  project.git("merge", "--no-ff", "--message", "Merge", "other");

  const { summary, warnings, beyond } = project.drift("start", "--max", "0.5");
  expect(summary).toEqual([
    ["a#s1", "2.0", "3.0", ["Add a subtest"]],
    ["side", "4.0", "5.0", ["Merge"]],
    ["zip", "8.0", "9.0", ["Merge"]],
    ["gold", "5.0", "5.1", ["Merge"]],
    ["a#s2", undefined, undefined, ["Merge"]],
  ]);
  expect([beyond, warnings]).toEqual([
    ["a#s2"],
    [expect.stringMatching(/^passed over \w{7}: baselines\/a.base:4/)],
  ]);
});

test("outside a repository it says so", () => {
  const project = suite({ "a.in": "", "a.base": "1\n" });
  const { code, stderr } = project.runWith({ env: { GIT_CEILING_DIRECTORIES: project.path("..") } }, "drift");
  expect([code, stderr]).toEqual([2, expect.stringContaining("git finds no repository")]);
});

test("a compareWith command that cannot run is a warning, and the values are still measured", () => {
  const outputs = [{ name: "stdout", compareWith: ["./missing-judge", "{base}", "{tst}"] }];
  const project = repository({ "a.in": "", "a.base": "1.0\n" }, { outputs, tolerance: { rel: 0.9 } });
  project.commit("Double", { "a.base": "2.0\n" });
  const { code, moved, warnings } = project.drift("--max", "0.1");
  expect(code).toBe(1);
  expect(moved).toMatchObject([{ id: "a", total: { rel: 0.5, withinTolerance: false } }]);
  expect(warnings).toEqual([expect.stringMatching(/^baselines\/a\.base: .*missing-judge/)]);
});

test("the Markdown and HTML reports plot what was committed, in text and in array files", () => {
  const wave = (gain) => Array.from({ length: 16 }, (_, at) => at * (at >= 12 ? gain : 1) + 0.5);
  const baselines = (gain) => ({
    "table.base": `t u\n${wave(gain)
      .map((value, at) => `${at} ${value.toFixed(3)}\n`)
      .join("")}`,
    "field.base": npy(Float64Array.from(wave(gain))),
    "slight.base": gain === 1 ? "1.0\n" : "1.0000000000001\n",
  });
  const project = repository({
    "table.in": "",
    "slight.in": "",
    "field.in": "",
    ...baselines(1),
  });
  project.commit("Try @someone's <b>scheme</b>", baselines(3));
  project.commit("Settle", baselines(2));
  const reporters = ["--reporter", "markdown", "--reporter", "html=drift.html"];
  const { code, stdout, stderr } = project.run("drift", "HEAD~2", "--max", "0.1", ...reporters);
  expect([code, stderr]).toEqual([1, ""]);
  expect(stdout).toContain(
    "3 of 3 baselines moved since HEAD~2, 2 beyond today's tolerance. It fails --max.",
  );
  expect(stdout.match(/difference {2}▁{12}[▆▇█]{4}\n/g)).toHaveLength(2);
  expect(stdout).toContain("15.500 became 30.500");
  expect(stdout).toContain("pass: <code>slight</code>");
  expect(stdout).not.toMatch(/reproduce|accept/);

  const details = /id="details">([^<]*)\n</.exec(project.read("drift.html"))[1].split("\n").map(JSON.parse);
  const lastPoints = details.slice(0, 2).map(({ outputs: [{ plots, pictures }] }) => {
    const { baseValue, tstValue } = (plots?.columns ?? pictures.shown)[0].points.at(-1);
    return [baseValue, tstValue];
  });
  expect(lastPoints).toEqual([
    [15.5, 30.5],
    [15.5, 30.5],
  ]);
  expect(details.flatMap(({ commands }) => commands)).toEqual([]);

  expect(project.run("drift", "nosuch", "--reporter", "markdown=drift.md").code).toBe(2);
  expect(project.read("drift.md")).toContain('git knows no commit "nosuch"');
});
