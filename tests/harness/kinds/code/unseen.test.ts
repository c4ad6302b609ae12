// Ways in which a scenario could pass without having looked at the value that it names.
import { expect, test } from "vitest";
import { code } from "./support.ts";

/** Runs one scenario for each body, and expects the verdict that it stands under. */
function expectVerdicts(bodies, top = "", settings = {}, more = {}) {
  const rows = Object.entries(bodies).flatMap(([verdict, named]) =>
    Object.entries(named as object).map(([name, body]) => ({ name, body, verdict })),
  );
  const source = rows.map(({ name, body }) => `scenario("${name}", async (t) => { ${body} });`).join("\n");
  const { verdicts, byId } = code({ a: top + source }, settings, more).report("-j1");
  expect(verdicts).toEqual(Object.fromEntries(rows.map(({ name, verdict }) => [`a#${name}`, verdict])));
  return (name) => byId[`a#${name}`].message;
}

test("a run reads its own files, and those that no run wrote", () => {
  const two = (first, second) =>
    `const a = await t.engine.run("${first}"), b = await t.engine.run("${second}");`;
  const atOnce = (first, second) =>
    `const [a, b] = await Promise.all([t.engine.run("${first}"), t.engine.run("${second}")]);`;
  const messageOf = expectVerdicts(
    {
      error: {
        late: `${two("echo 1 > o", "echo 2 > o")} t.check(b.read("o")).toBe(a.read("o"));`,
        stale: `${two("echo 1 > o", "true")} t.check(b.read("o")).toBe("1\\n");`,
        renamed: `${two("echo 1 > o", "true")} renameSync("o", "p"); t.check(b.read("p")).toBe("1\\n");`,
        input: `${two("true", "true ")} t.check(a.read("a.in")).toBe(b.read("a.in"));`,
        "at once": `${atOnce("echo 1 > o; sleep 0.05", "echo 2 > o; sleep 0.05")} t.check(b.read("o")).toBe(a.read("o"));`,
      },
      pass: {
        continues: `${two("echo 1 > o; echo 1 > log", "cat o > p; echo 2 >> log")}
          t.check([a.read("o"), b.read("p"), b.read("log")]).toEqual(["1\\n", "1\\n", "1\\n2\\n"]);`,
        apart: `${atOnce("echo 1 > o", "echo 2 > p")} t.check(a.read("o") + b.read("p")).toBe("1\\n2\\n");`,
        "set aside": `const a = await t.engine.run("echo 1 > o"); renameSync("o", "p"); writeFileSync("own", "x");
          const b = await t.engine.run("echo 2 > o"); t.check(a.read("p") + b.read("o") + b.read("own")).toBe("1\\n2\\nx");`,
      },
    },
    'import { renameSync, writeFileSync } from "node:fs";',
  );
  expect(messageOf("late")).toContain('cannot read "o" as this run\'s: another run of the engine wrote it');
});

test("runs that follow each other within one step of the disk's clock are told apart", () => {
  const engine = `import { writeFileSync } from "node:fs";
    export default (job) => { if (job.text) writeFileSync("o", job.text); return "done"; };`;
  const rounds = `for (let round = 0; round < 10; round++) {
    const a = await t.engine.run("1"), b = await t.engine.run("1"), c = await t.engine.run("");
    t.check(() => a.read("o")).toThrow("another run"); t.check(() => c.read("o")).toThrow("another run");
    t.check(b.read("o")).toBe("1");
  }`;
  expectVerdicts({ pass: { rounds } }, "", { engine: { module: "./engine.mjs" } }, { "engine.mjs": engine });
});

test("a matcher compares a value, or refuses it", () => {
  const top = `const later = async (n) => n;
    class Private { #x; constructor(x) { this.#x = x; } value() { return this.#x; } }
    class Stateless { step() {} }
    const bytes = (n) => Uint8Array.of(n).buffer, map = (n) => new Map([["e", n]]);
    defineMatchers({ toBeLater: async () => ({ pass: true, message: () => "" }) });`;
  expectVerdicts(
    {
      error: {
        field: "t.check({ e: later(1) }).toEqual({ e: later(2) });",
        negated: "t.check({ e: [later(1)] }).not.toMatchObject({ e: [1] });",
        map: "t.check(map(later(1))).toStrictEqual(map(later(2)));",
        resolves: "await t.check(later({ e: later(1) })).resolves.toEqual({ e: later(2) });",
        containing: "t.check({ e: later(1) }).toEqual(t.match.objectContaining({ e: later(2) }));",
        predicate: "t.check({ a: 1 }).toEqual({ a: t.match.toSatisfy(async () => false) });",
        "async matcher": "t.check([1]).toEqual([t.match.not.toBeLater()]);",
        private: "t.check([new Private(1)]).toEqual([new Private(2)]);",
        blob: 't.check(new Blob(["1"])).toEqual(new Blob(["2"]));',
        weak: "t.check(new WeakRef([1])).toEqual(new WeakRef([2]));",
        iterator: "t.check(map(1).values()).not.toBeWithin(map(1).values());",
      },
      fail: {
        bytes: "t.check(bytes(1)).toEqual(bytes(2));",
        "map in a list": "t.check([map(1)]).toContainEqual(map(2));",
        iterators: "t.check(map(1).values()).toEqual(map(2).values());",
      },
      pass: {
        meant: `const ready = later(1);
          t.check({ ready, n: 1 }).toMatchObject({ n: 1 }); t.check({ ready }).toEqual({ ready });
          t.check({ ready }).toEqual({ ready: t.match.any(Promise) }); t.check([1]).toEqual([t.match.toSatisfy((n) => n > 0)]);
          const values = () => [new Stateless(), bytes(1), map(1), new Date(1), /a/, new URL("file:///a"), new Error("e"), []];
          t.check(values()).toEqual(values()); t.check([map(1)]).toContainEqual(map(1)); await t.check(1).toBeLater();
          const cycle = () => { const all = map(1); return all.set("all", all); }; t.check(cycle()).toEqual(cycle());`,
      },
    },
    top,
  );
});

test("an unknown option is an error", () => {
  const messageOf = expectVerdicts({
    error: {
      run: 'await t.check(t.engine.run("true", { arg: ["x"] })).rejects.toThrow();',
      list: 'await t.engine.runFile("a.scenario.ts", ["x"]);',
      args: 'await t.engine.run("true", { args: "x" });',
      benchmark: 'await t.benchmark("b", () => {}, { sample: 3 });',
    },
    pass: {
      row: 't.check((await t.engine.run("true", { title: "one" })).exitCode).toBe(0);',
    },
    fail: { fixture: 't.check(fixture("f", { scop: "file" }, () => 1)).toBeDefined();' },
  });
  expect(messageOf("run")).toContain('t.engine.run has no option "arg"; did you mean "args"?');
});

test("a skipped section hides no failure after it", () => {
  const project = code({
    a: `scenario("marked", async (t) => { await t.section("s", { skip: true }, () => {}); t.check(3).toBe(4); });
    scenario("nested", async (t) => { await t.section("s", () => t.section("t", () => t.skip("no"))); t.check(3).toBe(4); });
    scenario("holds", async (t) => { await t.section("s", { skip: true }, () => {}); t.check(3).toBe(3); });`,
  });
  expect(project.verdicts()).toEqual({
    "a#marked/s": "skip",
    "a#marked": "fail",
    "a#nested/s/t": "skip",
    "a#nested/s": "fail",
    "a#holds/s": "skip",
  });
});

test("a result is stale once a file that it gave to runFile has changed", () => {
  const source = `import { writeFileSync } from "node:fs";
    const deck = fixture("deck", { scope: "file" }, (f) => f.engine.runFile("deck.txt"));
    scenario("direct", async (t) => t.record("o", (await t.engine.runFile("deck.txt")).stdout));
    scenario.each([1, 2])("shared {}", async (t) => t.record("o", (await t.use(deck)).stdout));
    scenario("generated", async (t) => {
      writeFileSync("own", "echo 1"); t.record("o", (await t.engine.runFile(t.workdir + "/own")).stdout);
    });`;
  const project = code({ a: source }, {}, { "scenarios/deck.txt": "echo 1\n" });
  const rechecked = () =>
    JSON.parse(project.run("recheck", "--reporter", "json").stdout).cases.map(({ verdict }) => verdict);
  project.run("run", "-j1");
  project.write({ "scenarios/deck.txt": "echo 1\r\n" });
  expect(rechecked()).toEqual(["new", "new", "new", "new"]);
  project.write({ "scenarios/deck.txt": "echo 2\n" });
  const { stdout, stderr } = project.run("accept", "a#direct");
  expect(stdout + stderr).toContain("its input scenarios/deck.txt changed after the run");
  expect(rechecked()).toEqual(["notrun", "notrun", "notrun", "new"]);
});

test.each([
  [
    'import("../helper.ts").then(late).catch(() => {});',
    2,
    ":2: cannot load it: scenario() was called after its file had loaded",
  ],
  ["setTimeout(late, 60000);", 0, ": a timer, a process or I/O is still pending after it has loaded"],
])("a scenario that comes too late is not dropped unseen: %s", (start, exit, message) => {
  const source = `scenario("s", () => {});\nconst late = () => scenario("late", () => {}); ${start}`;
  const { code: status, stderr } = code({ a: source }, {}, { "helper.ts": "export {};" }).run("list");
  expect(stderr).toContain(`scenarios/a.scenario.ts${message}`);
  expect(status).toBe(exit);
});
