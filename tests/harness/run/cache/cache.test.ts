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

const isCached = (project, ...args) =>
  project.report("--cache", ...args).cases.map(({ cached }) => cached === true);

test("a hit gives the outputs, which are judged afresh", () => {
  const project = suite(FILES, { engine: ENGINE });
  expect(isCached(project)).toEqual([false]);
  expect(project.report("--cache", "--update").byId.a).toMatchObject({ verdict: "new", cached: true });
  expect(project.run("run", "--cache")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("a (cached)"),
  });
  project.configure({ engine: ENGINE, filters: [{ mask: "5" }] });
  expect(project.report("--cache").byId.a).toMatchObject({ verdict: "diff", cached: true });
});

test("a change of anything that goes in is a miss", () => {
  const project = suite({ ...FILES, tool: "#!/bin/sh\n" }, { engine: ENGINE });
  const settings = { engine: ENGINE, env: { A: "1" }, before: [["./tool"]] };
  const changes = {
    program: () => project.write({ solver: `${FILES.solver}\n` }),
    library: () => project.write({ "lib/a.so": "2" }),
    "new library": () => project.write({ "lib/b.so": "" }),
    input: () => project.put({ "a.in": `${FILES["a.in"]}\n` }),
    "declared file": () => project.write({ "scenarios/data": "2" }),
    settings: () => project.configure(settings),
    "step's program": () => project.write({ tool: "#!/bin/sh\n\n" }),
  };
  isCached(project);
  for (const [name, change] of Object.entries(changes)) {
    change();
    expect(isCached(project), name).toEqual([false]);
  }
  expect(isCached(project)).toEqual([true]);
  expect(isCached(project, "--wrapper", "env")).toEqual([false]);
  expect(project.runWith({ env: { THREADS: "4" } }, "run", "--cache").stdout).not.toContain("cached");
});

test("an engine that declares no files is not cached, and the run says why", () => {
  const project = suite({ "a.in": "echo 1" });
  isCached(project);
  const { cases, warnings } = project.report("--cache");
  expect([cases[0].cached, warnings]).toEqual([undefined, [expect.stringContaining("engine.files")]]);
});

test("a crash, a timeout, a failure and a case that shares its folder are never cached", () => {
  const project = suite(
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
  isCached(project);
  expect(project.report("--cache").cases.flatMap(({ id, cached }) => (cached ? id : []))).toEqual(["fine"]);
});

test("a study is cached unless it starts a program", () => {
  const study = (kind) => `method list_parameter_study list_of_points 1 1
    variables continuous_design 2
    interface ${kind}
    responses objective_functions 1 no_gradients no_hessians`;
  const project = suite(
    {
      "a.in": study("direct analysis_drivers 'rosenbrock'"),
      "b.in": `#@ files=driver\n${study("fork analysis_drivers './driver'")}`,
      "scenarios/driver": '#!/bin/sh\necho 1.5 > "$2"',
    },
    { engine: "study" },
  );
  expect(project.verdicts("--cache")).toEqual({ a: "new", b: "new" });
  expect(isCached(project)).toEqual([true, false]);
});

test("a damaged entry is a miss", () => {
  const project = suite(FILES, { engine: ENGINE });
  project.run("run", "--cache", "--update");
  for (const name of readdirSync(project.path(".basecheck/cache"))) {
    const file = `.basecheck/cache/${name}`;
    project.write({ [file]: project.read(file).replace(/1\.5|"code":0/, '"code":1') });
    expect(project.report("--cache").cases.map(({ verdict, cached }) => [verdict, cached])).toEqual([
      ["pass", undefined],
    ]);
  }
});

test("the cache stays within its size", () => {
  const project = suite(
    { "a.in": "#@ matrix n=1,2,3,4,5,6\nyes {n} | head -c 300000" },
    { engine: { command: ["sh", "{input}"], files: [] } },
    { cacheMegabytes: 1 },
  );
  project.run("run", "--cache");
  const sizes = readdirSync(project.path(".basecheck/cache")).map(
    (name) => statSync(project.path(`.basecheck/cache/${name}`)).size,
  );
  const total = sizes.reduce((sum, size) => sum + size, 0);
  expect(total).toBeGreaterThan(600_000);
  expect(total).toBeLessThanOrEqual(2 ** 20);
});
