import { readdirSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { suite } from "../../../support/suite.ts";

const ENGINE = { command: ["./solver", "{input}"], files: ["lib/*"], variables: ["THREADS"] };
const FILES = {
  solver: '#!/bin/sh\nexec sh "$1"',
  "lib/a.so": "1",
  "a.in": "#@ files=data outputs=stdout,big\npwd; yes 1.5 | head -n 50000 > big",
  "scenarios/data": "1",
};

const isCached = (it, ...args) => it.report("--cache", ...args).cases.map(({ cached }) => cached === true);

test("a hit gives the outputs, which are judged afresh", () => {
  const it = suite(FILES, { engine: ENGINE });
  expect(isCached(it)).toEqual([false]);
  expect(it.report("--cache", "--update").byId.a).toMatchObject({ verdict: "new", cached: true });
  expect(it.run("run", "--cache")).toMatchObject({ code: 0, stdout: expect.stringContaining("a (cached)") });
  it.configure({ engine: ENGINE, filters: [{ mask: "5" }] });
  expect(it.report("--cache").byId.a).toMatchObject({ verdict: "diff", cached: true });
});

test("a change of anything that goes in is a miss", () => {
  const it = suite({ ...FILES, tool: "#!/bin/sh\n" }, { engine: ENGINE });
  const settings = { engine: ENGINE, env: { A: "1" }, before: [["./tool"]] };
  const changes = {
    program: () => it.write({ solver: `${FILES.solver}\n` }),
    library: () => it.write({ "lib/a.so": "2" }),
    "new library": () => it.write({ "lib/b.so": "" }),
    input: () => it.put({ "a.in": `${FILES["a.in"]}\n` }),
    "declared file": () => it.write({ "scenarios/data": "2" }),
    settings: () => it.configure(settings),
    "step's program": () => it.write({ tool: "#!/bin/sh\n\n" }),
  };
  isCached(it);
  for (const [name, change] of Object.entries(changes)) {
    change();
    expect(isCached(it), name).toEqual([false]);
  }
  expect(isCached(it)).toEqual([true]);
  expect(isCached(it, "--wrapper", "env")).toEqual([false]);
  expect(it.runWith({ env: { THREADS: "4" } }, "run", "--cache").stdout).not.toContain("cached");
});

test("an engine that declares no files is not cached, and the run says why", () => {
  const it = suite({ "a.in": "echo 1" });
  isCached(it);
  const { cases, warnings } = it.report("--cache");
  expect([cases[0].cached, warnings]).toEqual([undefined, [expect.stringContaining("engine.files")]]);
});

test("a crash, a timeout, a failure and a case that shares its folder are never cached", () => {
  const it = suite(
    {
      "crash.in": "kill -9 $$",
      "fail.in": "exit 1",
      "fine.in": "echo 1",
      "group.in": "#@ group matrix n=1,2\necho 1",
      "needed.in": "echo 1",
      "needs.in": "#@ dependsOn=needed\necho 1",
      "timeout.in": "#@ timeout=0.1\nsleep 600",
    },
    { engine: { command: ["sh", "{input}"], files: [] } },
  );
  isCached(it);
  expect(it.report("--cache").cases.flatMap(({ id, cached }) => (cached ? id : []))).toEqual(["fine"]);
});

test("a study is cached unless it starts a program", () => {
  const study = (kind) => `method list_parameter_study list_of_points 1 1
    variables continuous_design 2
    interface ${kind}
    responses objective_functions 1 no_gradients no_hessians`;
  const it = suite(
    {
      "a.in": study("direct analysis_drivers 'rosenbrock'"),
      "b.in": `#@ files=driver\n${study("fork analysis_drivers './driver'")}`,
      "scenarios/driver": '#!/bin/sh\necho 1.5 > "$2"',
    },
    { engine: "study" },
  );
  expect(it.verdicts("--cache")).toEqual({ a: "new", b: "new" });
  expect(isCached(it)).toEqual([true, false]);
});

test("a damaged entry is a miss", () => {
  const it = suite(FILES, { engine: ENGINE });
  it.run("run", "--cache", "--update");
  for (const name of readdirSync(it.path(".basecheck/cache"))) {
    const file = `.basecheck/cache/${name}`;
    it.write({ [file]: it.read(file).replace(/1\.5|"code":0/, '"code":1') });
    expect(it.report("--cache").cases.map(({ verdict, cached }) => [verdict, cached])).toEqual([
      ["pass", undefined],
    ]);
  }
});

test("the cache stays within its size", () => {
  const it = suite(
    { "a.in": "#@ matrix n=1,2,3,4,5,6\nyes {n} | head -c 300000" },
    { engine: { command: ["sh", "{input}"], files: [] } },
    { cacheMegabytes: 1 },
  );
  it.run("run", "--cache");
  const sizes = readdirSync(it.path(".basecheck/cache")).map(
    (name) => statSync(it.path(`.basecheck/cache/${name}`)).size,
  );
  const total = sizes.reduce((sum, size) => sum + size, 0);
  expect(total).toBeGreaterThan(600_000);
  expect(total).toBeLessThanOrEqual(2 ** 20);
});
