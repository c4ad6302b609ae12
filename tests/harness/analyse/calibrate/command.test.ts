import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { suite } from "../../../support/suite.ts";

/** A build of an engine that runs its input as a script, with digits of its own in `$NOISE`. */
const build = (noise) => `#!/bin/sh\nNOISE=${noise} exec sh "$1"\n`;
const BUILDS = { engine: build("0"), "fast/engine": build("3") };
const ENGINE = { engine: { command: ["./engine", "{input}"] } };
const NOISY = 'echo "u 1.000000$NOISE"\n';

function calibrate(project, ...args) {
  const { code, stdout, stderr } = project.run("calibrate", "--json", ...args);
  if (stdout === "") throw new Error(stderr);
  const { scenarios } = JSON.parse(stdout);
  return { code, ...Object.fromEntries(scenarios.map((entry) => [entry.id, entry])) };
}

test("--write covers another build, changes only headers, and gives the same again", () => {
  const project = suite(
    {
      ...BUILDS,
      "a.in": `#@ tags=x rel=0.1 abs=1\n${NOISY}echo "took 0.1$NOISE s"\n`,
      "parts.in": `echo "u 1.00000000000$NOISE" #s0\n# echo "u 1.0000$NOISE" #s1\n# echo "u 1.$NOISE" #s2\n`,
      "steady.in": "#@ rel=1e-3\necho 1.5\n",
      "known.in": `#@ xfail\n${NOISY}`,
      "known.base": "u 1.00001\n",
      "echo.in": `${NOISY}cat echo.in\n`,
    },
    ENGINE,
  );
  project.run("run", "--update");
  const read = () =>
    ["a", "parts", "steady", "known", "echo"].map((name) => project.read(`scenarios/${name}.in`));
  const kept = () => [project.read("baselines/a.base"), project.read(".basecheck/results/a.json")];
  const [before, stored] = [read(), kept()];

  const dry = project.run("calibrate", "--build", "fast/engine", "a");
  expect(dry.stdout).toMatch(
    /#@ rel=5e-6\n +noise at baselines\/a.base:1: 1.0000000 against 1.0000003 from fast\/engine/,
  );
  expect([dry.code, read()]).toEqual([0, before]);

  const first = calibrate(project, "--build", "fast", "--write");
  expect(first.code).toBe(1);
  expect(first.parts.refused).toMatchObject([{ id: "parts#s2", obstacles: [{ kind: "noisy" }] }]);
  expect(first.echo.write).toEqual({ outcome: "refused", reason: expect.stringContaining("echo gave diff") });
  const block = (...lines) =>
    `# begin basecheck calibrate, margin 10\n${lines.map((line) => `#@ ${line}\n`).join("")}# end basecheck calibrate\n`;
  const after = read();
  expect(after).toEqual([
    before[0].replace(
      "\n",
      () => `\n${block("rel=5e-6 abs=0", String.raw`rule lines="^\s*took\s+[-+.\d]" column=2 ignore`)}`,
    ),
    block("s0: rel=5e-11", "s1: rel=5e-4") + before[1],
    ...before.slice(2),
  ]);
  expect(kept()).toEqual(stored);

  const second = calibrate(project, "--build", "fast", "--write");
  expect([second.a.write, second.parts.write, read()]).toEqual([
    { outcome: "unchanged" },
    { outcome: "unchanged" },
    after,
  ]);
  expect(calibrate(project, "--build", "fast", "--write", "parts#s0").parts.write).toEqual({
    outcome: "unchanged",
  });
  project.write({ engine: BUILDS["fast/engine"] });
  expect(project.verdicts("a", "parts")).toEqual({
    a: "pass",
    "parts#s0": "pass",
    "parts#s1": "pass",
    "parts#s2": "diff",
  });
});

test("a scenario without a header gets config that makes it pass; results can come from a folder", () => {
  const project = suite(
    { ...BUILDS, "a (1).in": NOISY, "a (1).base": "u 1.0000002\n" },
    { ...ENGINE, comment: false },
  );
  project.run("run");
  cpSync(project.path(".basecheck"), project.path("artefact/.basecheck"), { recursive: true });
  project.remove("engine");

  const wary = project.run("calibrate", "--from", "artefact");
  expect([wary.code, wary.stdout]).toEqual([1, expect.stringContaining("add --trust-baseline")]);
  const { code, stdout } = project.run("calibrate", "--from", "artefact", "--trust-baseline", "--write");
  expect([code, project.read("scenarios/a (1).in")]).toEqual([0, NOISY]);
  project.write(BUILDS);
  project.configure({ ...ENGINE, comment: false, overrides: [JSON.parse(/^ +(\{.*)/m.exec(stdout)[1])] });
  expect(project.verdicts()).toEqual({ "a (1)": "pass" });
});

test("repeated runs show noise without a baseline; a crash, and a proposal that would not work, are refused", () => {
  const counting = 'echo >> "$LOG"; echo "u 1.0000000$(($(wc -l < "$LOG")))"\n';
  const project = suite(
    { "fresh.in": counting, "crash.in": "kill -ABRT $$\n", "own.in": counting },
    {
      env: { LOG: "{project}/{name}.log" },
      overrides: [{ match: "own", outputs: [{ name: "stdout", rules: [{ lines: "u", rel: 1e-12 }] }] }],
    },
  );
  const { code, fresh, crash, own } = calibrate(project);
  expect(code).toBe(1);
  expect(fresh.advice.map(({ line }) => line)).toEqual(["#@ rel=2e-7"]);
  expect(crash.refused[0].obstacles).toEqual([
    { kind: "failed", message: expect.stringContaining("crash in run 1") },
  ]);
  expect([own.advice, own.refused[0].obstacles[0].kind]).toEqual([[], "unmet"]);
});

test.each([
  [["--build", "./nowhere"], /nowhere" does not exist/],
  [["--from", "scenarios"], /scenarios: it holds no results/],
  [["--runs", "0"], /goes with --from/],
])("%j is an input error", (args, message) => {
  const { code, stderr } = suite({ "a.in": "echo 1" }).run("calibrate", ...args);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("a code scenario's records are calibrated into config, and audited by their own settings", () => {
  const project = suite(
    {
      "scenarios/solve.scenario.js": `import { scenario } from "basecheck";
        import { appendFileSync, statSync } from "node:fs";
        scenario("cg", { tolerance: { rel: 1e-12 } }, (t) => {
          appendFileSync(process.env.LOG, ".");
          t.record("state", { energy: 1.5 + 1e-8 * (statSync(process.env.LOG).size % 2), mass: 2.5 });
          t.record("rough", { value: 3.5 }, { tolerance: { rel: 0.1 } });
        });`,
    },
    { env: { LOG: "{project}/log" } },
  );
  project.run("run", "--update");
  const { code, solve } = calibrate(project, "--write", "--runs", "2");
  expect([code, solve.override]).toEqual([
    0,
    { match: "solve", rules: [{ output: "state", path: "$.energy", rel: 1e-7 }] },
  ]);
  const audited = () => JSON.parse(project.run("audit", "--json").stdout);
  expect(audited()).toMatchObject({ values: 3, guarded: 2 });
  project.remove(".basecheck");
  expect(audited()).toMatchObject({ values: 0, findings: [{ kind: "unjudged" }, { kind: "unjudged" }] });
});

test("the text groups the obstacles on one labelled line, and the JSON has only their released fields", () => {
  const wild = 'echo "u 1.$NOISE 2.$NOISE"\n';
  const project = suite({ ...BUILDS, "a.in": wild, "b.in": wild }, ENGINE);
  const { stdout } = project.run("calibrate", "--build", "fast");
  expect(stdout).toMatch(/^ {2}in 2 cases, alone in 2: lines=\S+$/m);
  const [obstacle] = calibrate(project, "--build", "fast").a.refused[0].obstacles;
  expect(Object.keys(obstacle)).toEqual(["kind", "message", "worst", "quantity"]);
});
