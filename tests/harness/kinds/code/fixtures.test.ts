import { afterEach, expect, test } from "vitest";
import { fixture } from "../../../../harness/kinds/code/api/fixture.ts";
import { Fixtures, releaseShared } from "../../../../harness/kinds/code/worker/fixtures.ts";
import { code } from "./support.ts";

afterEach(() => releaseShared("worker"));

const newCase = () => new Fixtures(undefined);

test("fixtures are made once, on demand, and torn down in reverse, past one that throws", async () => {
  const log = [];
  const logged = (name, ...needs) =>
    fixture(name, async (f) => {
      await Promise.all(needs.map((need) => f.use(need)));
      log.push(name);
      f.onTeardown(() => {
        log.push(`end ${name}`);
        if (name === "b") throw new Error("stuck");
      });
    });
  const a = logged("a");
  const testCase = newCase();
  await testCase.use(logged("c", a, logged("b", a)));
  expect(await testCase.release()).toMatchObject([{ message: "in a teardown: Error: stuck" }]);
  expect(log).toEqual(["a", "b", "c", "end c", "end b", "end a"]);
});

test("what a fixture set up before it threw is torn down", async () => {
  let open = true;
  const broken = fixture("broken", { scope: "worker" }, (f) => {
    f.onTeardown(() => (open = false));
    throw new Error("no");
  });
  const testCase = newCase();
  await expect(testCase.use(broken)).rejects.toThrow("no");
  await testCase.release();
  expect(open).toBe(false);
});

test("a fake reaches a shared fixture only in the case that swapped it", async () => {
  const logger = fixture("logger", { scope: "worker" }, () => "real");
  const engine = fixture("engine", { scope: "worker" }, async (f) => ({ logger: await f.use(logger) }));
  const withFake = () => {
    const testCase = newCase();
    testCase.swap(logger, "fake");
    return testCase.use(engine);
  };
  expect(await withFake()).toEqual({ logger: "fake" });
  const late = newCase();
  const real = await late.use(engine);
  expect(real).toEqual({ logger: "real" });
  expect(await withFake()).toEqual({ logger: "fake" });
  expect(await newCase().use(engine)).toBe(real);
  expect(() => late.swap(logger, "fake")).toThrow("in use already");
});

test("a cycle, and a fixture that would outlive one that it uses, are errors", async () => {
  const a = fixture("a", (f) => f.use(b));
  const b = fixture("b", (f) => f.use(a));
  await expect(newCase().use(a)).rejects.toThrow("a -> b -> a");
  await expect(newCase().use(fixture("wide", { scope: "file" }, (f) => f.use(a)))).rejects.toThrow(
    "ends sooner",
  );
});

test("file and worker fixtures last their scope, and a failed teardown fails the run", () => {
  const shared = `import { fixture } from "basecheck"; import { appendFileSync } from "node:fs";
    const make = (scope) => fixture(scope, { scope }, (f) => {
      const log = (text) => appendFileSync(import.meta.dirname + "/log", text + ";");
      const timer = setInterval(() => {}, 1000);
      log(scope);
      f.onTeardown(() => { clearInterval(timer); log("end " + scope); if (scope === "worker") throw new Error("stuck"); });
    });
    export const both = [make("worker"), make("file")];`;
  const source = `import { both } from "./shared";
    scenario.each([1, 2])("{}", async (t) => { for (const it of both) await t.use(it); t.check(1).toBe(1); });`;
  const project = code({ a: source, b: source }, {}, { "scenarios/shared.ts": shared });
  const { verdicts, byId, code: exit } = project.report("-j1");
  expect(project.read("scenarios/log")).toBe("worker;file;end file;file;end file;end worker;");
  expect(verdicts).toEqual({ "a#1": "pass", "a#2": "pass", "b#1": "pass", "b#2": "pass", b: "error" });
  expect(byId.b.message).toBe("scenarios/shared.ts:6: in a teardown: Error: stuck");
  expect(exit).toBe(1);
});
