import { describe, expect, test } from "vitest";
import { recheck } from "../../../../harness/run/recheck.ts";
import { selectAll, suiteInProcess } from "../../../support/in-process.ts";
import { SHELL, suite } from "../../../support/suite.ts";

const RANKS = "#@ matrix ranks=1,2,4\n#@ agreesWith=#ranks=1\n";
const OFF_AT_FOUR = `${RANKS}[ {ranks} = 4 ] && echo total 1.5001 || echo total 1.5`;
const verdictsOf = ({ cases }) => Object.fromEntries(cases.map(({ id, verdict }) => [id, verdict]));
const inOrder = ({ cases }) => cases.map(({ verdict }) => verdict).join(" ");

test("cases that agree need no baseline, and --update stores none", async () => {
  const project = suiteInProcess({ "a.in": `${RANKS}echo total 1.500000000000{ranks}` });
  const summary = await project.update();
  expect([summary.exitCode, inOrder(summary)]).toEqual([0, "pass pass pass"]);
  expect(project.exists("baselines")).toBe(false);
});

test("a disagreement is a diff that nothing accepts", async () => {
  const project = suiteInProcess({ "a.in": OFF_AT_FOUR });
  const summary = await project.update([], { force: true });
  expect([summary.exitCode, inOrder(summary)]).toEqual([1, "pass pass diff"]);
  expect(summary.cases[2].message).toMatch(/^disagrees with a#ranks=1: .*1 of 1/);
  const { code, text } = await project.accept(["a#ranks=4"], { force: true });
  expect([code, project.exists("baselines")]).toEqual([1, false]);
  expect(text).toContain("no baseline can mend");
});

test("named in accept, the cases get baselines, and are then held to both", async () => {
  const project = suiteInProcess({ "a.in": `${RANKS}echo 1.5` });
  await project.run();
  expect((await project.accept()).text).toBe("Nothing was accepted");
  expect((await project.accept(["a"])).text).toContain("3 cases accepted");
  project.put({ "a.in": `${RANKS}echo 1.6` });
  expect(inOrder(await project.run())).toBe("diff diff diff");
  expect((await project.accept()).code).toBe(0);

  project.put({ "a.in": `${RANKS}[ {ranks} = 1 ] && echo 1.7 || echo 1.6` });
  const { cases } = await project.run();
  expect(cases.map(({ verdict, heldAgainst }) => `${verdict} ${heldAgainst}`)).toEqual([
    "diff undefined",
    "diff a#ranks=1",
    "diff a#ranks=1",
  ]);
});

describe("the partner", () => {
  test("runs when it is not selected, and the axes that are not named stay the same", async () => {
    const project = suiteInProcess({ "a.in": `#@ matrix n=8,16\n${RANKS}echo {n}` });
    expect(verdictsOf(await project.run(["a#n=16,ranks=4"]))).toEqual({
      "a#n=16,ranks=1": "pass",
      "a#n=16,ranks=4": "pass",
    });
  });

  test("may be named by several axes, by a subtest, or in another scenario", async () => {
    const project = suiteInProcess({
      "a.in": "#@ matrix p=1,2 q=1,2\n#@ agreesWith=#q=1,p=1\necho 1",
      "b.in": "#@ matrix p=1,2\n#@ s0:\n#@ s1: agreesWith=#s0,c\necho {p}",
      "c.in": "#@ matrix p=1,2\necho {p}",
    });
    const { cases, exitCode } = await project.run();
    const partnersOf = (wanted) => cases.find(({ id }) => id === wanted).partners;
    expect(exitCode).toBe(0);
    expect(partnersOf("a#p=2,q=2")).toEqual(["a#p=1,q=1"]);
    expect(partnersOf("b#s1,p=2")).toEqual(["b#s0,p=2", "c#p=2"]);
  });

  test("that fails is named, and one that is skipped skips the case", async () => {
    const project = suiteInProcess({ "a.in": "exit 3", "b.in": "#@ agreesWith=a\necho 1" });
    expect((await project.run(["b"])).cases[1]).toMatchObject({
      verdict: "notrun",
      message: "needs a, whose verdict is fail",
    });
    project.put({ "a.in": "#@ skip\necho 1" });
    expect(inOrder(await project.run(["b"]))).toBe("skip skip");
  });

  test("does not pass in a run in which nothing checks it", async () => {
    const project = suiteInProcess({ "a.in": "echo 1", "b.in": "#@ agreesWith=a requires=gpu\necho 1" });
    expect(inOrder(await project.run(["a"]))).toBe("new");
    expect(inOrder(await project.run())).toBe("new skip");
  });

  test.each([
    ["by the engine", "#@ agreesWith=a skipExitCode=77\nexit 77"],
    ["for want of another case", "#@ agreesWith=a dependsOn=c\necho 1"],
  ])("fails the run when its check is skipped %s, until it has a baseline", async (_, check) => {
    const project = suiteInProcess({ "a.in": "echo 1", "b.in": check, "c.in": "#@ skip" });
    const { exitCode, faults } = await project.run();
    expect([exitCode, faults]).toEqual([1, [expect.stringMatching(/^nothing checked a: .* b was skipped/)]]);
    await project.accept(["a"]);
    expect((await project.run()).exitCode).toBe(0);
  });

  test("fails the run when its check is excused for a failure that comes before the comparison", async () => {
    const project = suiteInProcess({ "a.in": "echo 1", "b.in": "#@ agreesWith=a mayfail\nexit 3" });
    const unchecked = {
      exitCode: 1,
      faults: [expect.stringMatching(/^nothing checked a: .* b is known to fail/)],
    };
    expect(await project.run()).toMatchObject(unchecked);

    project.put({ "b.in": "#@ agreesWith=a\nkill -KILL $$" });
    await project.run();
    await project.accept([], { knownFailures: true });
    expect(await project.run()).toMatchObject(unchecked);
  });

  test("counts as checked by a disagreement that is expected", async () => {
    const project = suiteInProcess({ "a.in": "echo 1", "b.in": "#@ agreesWith=a xfail\necho 2" });
    expect((await project.run()).exitCode).toBe(0);
  });

  test("gets a warning for an output that no check reads", async () => {
    const project = suiteInProcess({
      "a.in": "#@ outputs={name}.dat,log\necho 1 | tee a.dat > log",
      "b.in": "#@ agreesWith=a outputs={name}.dat\necho 1 > b.dat",
    });
    expect((await project.run()).warnings).toEqual([expect.stringContaining("a.in: nothing compares log")]);
  });

  test("goes through the case's filters, and its files are paired whatever their placeholders", async () => {
    const project = suiteInProcess({
      "a.in": "#@ outputs={name}.dat\necho started; echo end 1.0; echo 2.0 > a.dat",
      "b.in":
        "#@ agreesWith=a outputs=stdout,{name}.dat\n#@ filter drop=ed$\necho resumed; echo end 1.0; echo 2.0 > b.dat",
    });
    expect(inOrder(await project.run())).toBe("pass pass");
  });

  test.each([
    ["1", "only a#ranks=1 wrote extra.dat"],
    ["2", "a#ranks=1 has no output extra.dat"],
  ])("a file that only ranks=%s writes is a difference", async (ranks, message) => {
    const script = `echo 1 > main.dat; [ {ranks} != ${ranks} ] || echo 2 > extra.dat`;
    const project = suiteInProcess({ "a.in": `#@ outputs=*.dat\n${RANKS}${script}` });
    const { verdict, message: said } = (await project.run()).cases[1];
    expect([verdict, said]).toEqual(["diff", expect.stringContaining(message)]);
  });
});

test.each([
  ["only itself", "#@ matrix ranks=1\n#@ agreesWith=#ranks=1\necho 1", "error", /only the case itself/],
  ["empty outputs", `${RANKS}true`, "error", /outputs are empty/],
  ["no outputs", `#@ outputs=\n${RANKS}echo 1`, "error", /nothing to compare/],
  ["NaN on both sides", `${RANKS}echo energy nan`, "new", /holds NaN/],
  ["an infinity on both sides", `${RANKS}echo inf norm -Infinity`, "new", /holds an infinity/],
  ["an infinity in JSON", `${RANKS}echo '{"u": Infinity}'`, "new", /holds an infinity/],
  [
    "an ignored NaN",
    `#@ rule lines=^rate ignore\n${RANKS}echo rate nan; echo inf norm 1.5`,
    "pass",
    /agrees/,
  ],
  ["xfail", `#@ xfail\n${OFF_AT_FOUR}`, "xfail", /disagrees/],
])("with %s", async (_, text, verdict, message) => {
  const last = (await suiteInProcess({ "a.in": text }).run()).cases.at(-1);
  expect([last.verdict, last.message]).toEqual([verdict, expect.stringMatching(message)]);
});

test.each([
  ["#@ matrix ranks=1,2\n#@ agreesWith=#ranks=3", 'a.in:1: agreesWith: there is no case "a#ranks=3"'],
  ["#@ matrix ranks=1,2\n#@ agreesWith=#rank=1", 'did you mean "a#ranks=1"'],
  ["#@ agreesWith=b", '"b" fits 2 cases'],
  ["#@ s0: agreesWith=#s1\n#@ s1: agreesWith=#s0", "wait for each other in a cycle"],
])("%j is refused", async (text, message) => {
  const project = suiteInProcess({ "a.in": text, "b.in": "#@ matrix n=1,2" });
  await expect(project.run()).rejects.toThrow(message);
});

test("recheck judges by today's tolerance, and never across two runs", () => {
  const engine = { ...SHELL, files: [] };
  const project = suite({ "a.in": OFF_AT_FOUR }, { engine });
  const { stdout } = project.run("run", "--cache");
  expect(stdout).toMatch(/1\.5\b[^]*1\.5001/);
  expect(stdout).not.toContain("accept");
  project.configure({ engine, tolerance: { rel: 1e-3 } });
  expect(project.run("recheck").code).toBe(0);
  expect(project.report("--cache", "a#ranks=2").cases.map(({ cached }) => cached)).toEqual([true, true]);
  expect(project.run("recheck", "a#ranks=4").stdout).toContain("a#ranks=1 has no result of the same run");
});

test("recheck does not take outputs from before the check for those of one run", async () => {
  const project = suiteInProcess({ "a.in": "echo 1", "b.in": "#@ rel=1e-9\necho 1" });
  await project.run(["a"]);
  await project.run(["b"]);
  project.put({ "b.in": "#@ rel=1e-9 agreesWith=a\necho 1" });
  const { cases, exitCode } = await recheck(await selectAll(project), {}, () => {}, []);
  expect([exitCode, cases[1].message]).toEqual([1, expect.stringContaining("before it was in this check")]);
});

test("a check stays in one shard, and its verdicts survive the merge", () => {
  const project = suite({ "a.in": OFF_AT_FOUR, "b.in": `${RANKS}echo 2.5` });
  for (const index of [1, 2]) project.run("run", "--shard", `${index}/2`, "--output-dir", `shard${index}`);
  const merged = project.run("merge", "shard1", "shard2", "--reporter", "json", "--reporter", "html=r.html");
  expect(inOrder(JSON.parse(merged.stdout))).toBe("pass pass diff pass pass pass");
  expect(project.read("r.html")).toContain("1.5001");
});

test("calibrate proposes the tolerance between partners", () => {
  const project = suite({ "a.in": `${RANKS}echo total 1.5000000{ranks}` });
  expect(project.run("run").code).toBe(1);
  expect(project.run("calibrate", "--runs", "1", "--write").code).toBe(0);
  expect(project.read("scenarios/a.in")).toMatch(/^#@ rel=2e-7$/m);
  expect(project.run("run").code).toBe(0);
});
