import { expect, test } from "vitest";
import { code } from "./support.ts";

test("assertions, marks and mistakes each get their verdict", () => {
  const project = code({
    a: `defineMatchers({ toBeEven: (n) => ({ pass: n % 2 === 0, message: () => n + " is odd" }) });
    scenario("check", (t) => { t.info({ step: 7 }); t.check(0.1 + 0.2).toBe(0.3); t.check(3, "count").toBeEven(); });
    scenario("require", (t) => { console.log("printed"); t.require(1).toBe(2); t.check(3).toBe(4); });
    scenario("warn", (t) => { t.info("unseen"); t.check(1).toBe(1); t.warn([1, 2]).toContain(3); });
    scenario("matchers", async (t) => {
      t.check(() => JSON.parse("{")).toThrow(SyntaxError);
      t.check({ a: 1.01, b: "x" }).toEqual({ a: t.match.toBeWithin(1, { rel: 0.1 }), b: t.match.any(String) });
      t.check(2).not.toBeGreaterThan(2);
      await t.check(Promise.reject(new Error("no"))).rejects.toThrow("no");
      t.check(await t.capture(() => console.error("expected"))).toMatchObject({ stderr: "expected\\n" });
    });
    scenario("swallowed", (t) => { try { t.require(1).toBe(2); } catch {} });
    scenario("unawaited promise", (t) => { t.check(Promise.resolve(1)).resolves.toBe(2); });
    scenario("empty", { xfail: true }, () => {});
    scenario("no matcher", (t) => { t.check(1).toBe(1); t.check(false); });
    scenario("misspelt", (t) => { t.check(1).toEqul(1); });
    scenario("unawaited", (t) => { t.check(1).toBe(1); t.section("s", () => {}); });
    scenario("late", (t) => { t.check(1).toBe(1); setTimeout(() => t.check(1).toBe(2), 20); });
    const server = fixture("server", { scope: "file" }, (f) => { const it = setInterval(() => {}, 999); f.onTeardown(() => clearInterval(it)); });
    scenario("late too", async (t) => { await t.use(server); t.check(1).toBe(1); setTimeout(() => t.check(1).toBe(2), 20); });
    scenario("twins", async (t) => { for (const _ of [1, 2]) await t.section("s", () => t.check(1).toBe(1)); });
    let n = 0;
    scenario("changing", async (t) => { for (const _ of [1, 2]) await t.section("s" + n++, () => t.check(1).toBe(1)); });
    scenario("skips", async (t) => {
      await t.section("marked", { skip: "not yet" }, () => t.fail("ran"));
      await t.section("at run time", () => t.skip("no licence"));
      await t.section("too late", () => { t.check(1).toBe(2); t.skip("why"); });
    });
    scenario("known", { xfail: true }, async (t) => {
      await t.section("good", () => t.check(1).toBe(1));
      await t.section("bad", () => t.check(1).toBe(2));
    });
    scenario("mended", { xfail: true }, (t) => t.check(1).toBe(1));
    scenario("may", { mayfail: true }, (t) => t.check(1).toBe(2));
    scenario("hidden", { hidden: true }, (t) => t.fail("ran"));
    scenario.each([{ n: 1 }, { n: 2 }])("row {n}", (t, row) => t.check(row.n).toBeEven());`,
  });
  const { verdicts, byId, code: exit } = project.report("-j1");
  expect(exit).toBe(1);
  expect(Object.fromEntries(Object.entries(verdicts).map(([id, verdict]) => [id.slice(2), verdict]))).toEqual(
    {
      check: "fail",
      require: "fail",
      warn: "pass",
      matchers: "pass",
      swallowed: "fail",
      "unawaited promise": "fail",
      empty: "fail",
      "no matcher": "error",
      misspelt: "error",
      unawaited: "error",
      late: "error",
      "late too": "error",
      "twins/s": "error",
      twins: "error",
      "changing/s0": "pass",
      "changing/s2": "pass",
      "changing/s1": "error",
      "skips/marked": "skip",
      "skips/at run time": "skip",
      "skips/too late": "fail",
      "known/good": "pass",
      "known/bad": "xfail",
      mended: "xpass",
      may: "xfail",
      "row 1": "fail",
      "row 2": "pass",
    },
  );
  expect(byId["a#check"].notes).toEqual([
    expect.stringMatching(/^scenarios\/a\.scenario\.ts:2: expected 0\.30000000000000004 to be 0\.3/),
    "  with step = 7",
    "scenarios/a.scenario.ts:2: count: 3 is odd",
    "  with step = 7",
  ]);
  expect(byId["a#require"]).toMatchObject({ line: 3, assertions: 1, tail: { text: "printed" } });
  expect(byId["a#warn"].notes[0]).toContain("warning: expected [ 1, 2 ] to include 3");
  expect(byId["a#misspelt"].message).toContain('did you mean "toEqual"');
  expect(byId["a#skips/at run time"].message).toBe("no licence");

  const { stdout } = project.run("run", "a#matchers", "--success", "--print-names");
  expect(stdout).toMatch(/^start +a#matchers\npass /);
  expect(stdout).toContain("a.scenario.ts:8: passed: check(2).not.toBeGreaterThan(2)");
  expect(stdout).not.toContain("expected\n");
});

test("a leaf that ends or hangs its process costs one case", () => {
  const project = code({
    a: `scenario("s", { mayfail: true }, async (t) => {
      await t.section("exit", () => process.exit(0));
      await t.section("signal", () => { process.kill(process.pid, "SIGSEGV"); for (;;); });
      await t.section("rejection", async () => { Promise.reject(new Error("stray")); await new Promise(() => {}); });
      await t.section("fine", () => t.check(1).toBe(1));
    });
    scenario("loop", { timeout: 0.3 }, () => { for (;;); });
    scenario("after", (t) => t.check(1).toBe(1));`,
  });
  expect(project.verdicts()).toEqual({
    "a#s/exit": "crash",
    "a#s/signal": "crash",
    "a#s/rejection": "error",
    "a#s/fine": "pass",
    "a#loop": "timeout",
    "a#after": "pass",
  });
  expect(project.verdicts("--isolate", "none", "a#s/exit", "a#s/rejection", "a#after")).toEqual({
    "a#s/exit": "crash",
    "a#s/rejection": "error",
    "a#after": "pass",
  });
});

test("--isolate decides which cases share a process", () => {
  const project = code({
    a: `scenario.each([1, 2])("{}", (t) => { console.log("noise"); t.fail(process.pid + " " + process.ppid); });`,
  });
  const ids = (mode) =>
    project
      .report("-j1", "--isolate", mode)
      .cases.map(({ message }) => message.split(" ").slice(1).map(Number));
  const [workers, processes, none] = ["worker", "process", "none"].map(ids);
  expect(workers[0]).toEqual(workers[1]);
  expect(processes[0][0]).not.toBe(processes[1][0]);
  expect([workers[0][1] === process.pid, none[0][1] === process.pid]).toEqual([false, true]);
});

test("random numbers follow from the seed and the id alone, and the seed reaches commands", () => {
  const draws = `scenario.each([1, 2, 3, 4, 5, 6])("n{}", async (t) => {
    for (const name of ["p", "q"]) await t.section(name, () => t.fail(String(t.random())));
  });`;
  const project = code(
    { a: draws },
    { engine: { command: ["echo", "{seed}"] } },
    { "b.in": "", "b.base": "42\n" },
  );
  const messages = ({ cases }) => Object.fromEntries(cases.map(({ id, message }) => [id, message]));
  const first = project.report("--seed", "42", "-j2");
  expect(first.verdicts.b).toBe("pass");
  expect(new Set(Object.values(messages(first))).size).toBe(13);
  const { stdout } = project.run(
    "run",
    "--seed",
    "42",
    "--order",
    "random:5",
    "-j1",
    "--print-names",
    "-c",
    "q",
  );
  expect(stdout).toContain("start   a#n3\nstart   a#n3/q\n");
  const started = stdout.match(/^start.*/gm);
  expect(started).not.toEqual(started.toSorted());
  expect(stdout).toContain(messages(first)["a#n3/q"]);
  expect(stdout).toContain("run --seed 42 a#n3/q");
  expect(messages(project.report("a#n3/q"))["a#n3/q"]).not.toBe(messages(first)["a#n3/q"]);
});
