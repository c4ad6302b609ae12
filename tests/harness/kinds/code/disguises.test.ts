import { expect, test } from "vitest";
import { code } from "./support.ts";

const byName = (verdicts) =>
  Object.fromEntries(Object.entries(verdicts).map(([id, verdict]) => [id.replace("a#", ""), verdict]));
const each = (verdict, ...names) => Object.fromEntries(names.map((name) => [name, verdict]));

test("an assertion on a promise is an error, unless it is about the promise itself", () => {
  const project = code({
    a: `const no = async () => false;
    defineMatchers({ toSettle: async (promise) => ({ pass: (await promise) === false, message: () => "" }) });
    scenario("truthy", { xfail: true }, (t) => t.check(no()).toBeTruthy());
    scenario("equal", (t) => t.check(no()).toEqual(no()));
    scenario("expected", (t) => t.check(false).not.toBe(no()));
    scenario("list", (t) => t.check([1, 2].map(no)).not.toContain(false));
    scenario("thenable", (t) => t.require({ then() {} }).toBeDefined());
    scenario("predicate", (t) => t.check(1).toSatisfy(no));
    scenario("meant", async (t) => {
      const promise = no();
      t.check(promise).toBeInstanceOf(Promise); t.check(promise).toBe(promise); t.check([promise]).toHaveLength(1);
      await t.check(promise).resolves.toBe(false); await t.check(promise).toSettle();
    });`,
  });
  expect(byName(project.verdicts("-j1"))).toEqual({
    ...each("error", "truthy", "equal", "expected", "list", "thenable", "predicate"),
    meant: "pass",
  });
});

test("a crash of the engine cannot be caught, and pending work is an error", () => {
  const project = code({
    a: `setInterval(() => {}, 999);
    scenario("any", (t) => t.engine.run("exit 139", { exitCode: "any" }));
    scenario("marked", { xfail: true }, (t) => t.engine.run("exit 134"));
    scenario("rejects", (t) => t.check(t.engine.run("kill -KILL $$")).rejects.toThrow());
    scenario("expected", async (t) => t.check((await t.engine.run("exit 139", { exitCode: 139 })).exitCode).toBe(139));
    scenario("ordinary", (t) => t.check(t.engine.run("exit 3")).rejects.toThrow("exit code is 3"));
    scenario("engine", (t) => { t.check(1).toBe(1); t.engine.run("sleep 30"); });
    scenario("timer", { mayfail: true }, (t) => { t.check(1).toBe(1); setTimeout(() => t.check(1).toBe(2), 30000); });
    scenario("ended", (t) => { t.check(1).toBe(1); const timer = setInterval(() => {}, 99); t.onTeardown(() => clearInterval(timer)); });`,
  });
  expect(byName(project.verdicts("-j2"))).toEqual({
    ...each("crash", "any", "marked", "rejects"),
    ...each("pass", "expected", "ordinary", "ended"),
    ...each("error", "engine", "timer"),
  });
});

test("what a shared fixture or a module engine keeps open is not the case's, and hides nothing of the case's", () => {
  const pool = `const pool = fixture("pool", { scope: "file" }, (f) => {
      const timers = [setInterval(() => {}, 999)];
      f.onTeardown(() => timers.forEach(clearInterval));
      return () => timers.push(setInterval(() => {}, 999));
    });`;
  const project = code(
    {
      a: `${pool} scenario("grows", async (t) => { (await t.use(pool))(); t.check(1).toBe(1); });
        scenario("module", async (t) => t.check((await t.engine.run("")).stdout).toBe("1"));`,
      b: `${pool} scenario("own", async (t) => { await t.use(pool); t.check(1).toBe(1); setTimeout(() => t.fail(), 30000); });`,
    },
    { engine: { module: "./engine.mjs" } },
    {
      "engine.mjs":
        'setInterval(() => {}, 999); export default () => { setTimeout(() => {}, 30000); return "1"; };',
    },
  );
  const { verdicts, byId } = project.report("-j1");
  expect(byName(verdicts)).toEqual({ ...each("pass", "grows", "module", "b#own"), b: "error" });
  expect(byId.b.message).toContain("b#own left a timer");
});

test("a section's mark covers only what fails inside it", () => {
  const source = (outer, inner) => `const bug = (t, body) => t.section("s", { xfail: true }, body);
    const wrong = (t) => t.check(1).toBe(2);
    scenario("inside", async (t) => { t.check(1).toBe(1); await bug(t, () => t.require(1).toBe(2)); t.check(1).toBe(1); });
    scenario("before", async (t) => { wrong(t); await bug(t, () => wrong(t)); });
    scenario("after many", async (t) => { await bug(t, () => { for (let n = 0; n < 30; n++) wrong(t); }); wrong(t); });
    scenario("never reached", async (t) => { await bug(t, () => t.fail("known")); wrong(t); });
    scenario("thrown", async (t) => { await bug(t, () => wrong(t)); throw new Error("new"); });
    scenario("outer mark", { xfail: true }, async (t) => { wrong(t); await bug(t, () => wrong(t)); });
    scenario("record", async (t) => { t.record("x", ${outer}); await bug(t, () => t.check(${inner}).toBe(1)); });
    scenario("same record", async (t) => { t.record("x", 1); await bug(t, () => t.check(${inner}).toBe(1)); });
    scenario("records", async (t) => { t.record("x", ${outer}); await bug(t, () => t.record("y", ${inner})); });
    scenario("inner record", async (t) => { t.record("x", 1); await bug(t, () => t.record("y", ${inner})); });
    scenario("outer record", async (t) => { t.record("x", ${outer}); await bug(t, () => t.record("y", 1)); });`;
  const project = code({ a: source(1, 1) });
  project.run("run", "--update", "-R", "record");
  project.code({ a: source(9, 2) });
  expect(byName(project.verdicts("-j1"))).toEqual({
    ...each("xfail", "inside/s", "never reached/s", "outer mark/s", "same record/s", "inner record/s"),
    ...each(
      "fail",
      "before/s",
      "after many/s",
      "never reached",
      "thrown/s",
      "thrown",
      "record/s",
      "records/s",
    ),
    "outer record/s": "diff",
  });
});
