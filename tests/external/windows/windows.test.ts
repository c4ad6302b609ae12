import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { windowsProject } from "./wine.ts";

const config = (...suites) => ({
  "basecheck.config.json": { suites: suites.map((suite, at) => ({ name: `s${at}`, ...suite })) },
});
/** An engine that runs each scenario as JavaScript. */
const NODE = { engine: { command: ["node", "{input}"] }, comment: "//" };

test("init, run and accept work with the study engine, over several cases", () => {
  const project = windowsProject();
  expect(project.run("init")).toMatchObject({ code: 0 });
  const study = project.read("scenarios/example.in");
  project.write({
    "scenarios/deep/more.in": `#@ matrix n=2,3,5\r\n${study.replace("= 4", "= {n}").replaceAll("\n", "\r\n")}`,
  });
  expect(project.run("run", "-j1").text).toContain("4 cases: 1 pass, 3 new");
  expect(project.run("accept", "scenarios\\deep\\more.in").text).toContain("3 cases accepted");
  project.write({ "scenarios/example.in": study.replace("= 4", "= 5") });
  const { code, text } = project.run("run", "--reporter", "console", "--reporter", "html=report.html");
  expect([code, text]).toEqual([1, expect.stringContaining("4 cases: 3 pass, 1 diff")]);
  expect(text).toContain("baselines/example.base:");
});

// Wine 8 cannot run esbuild, so these are not in TypeScript.
test("a config in code, a module engine and scenario work, and a failed case's folder is kept", () => {
  const project = windowsProject({
    "basecheck.config.mjs": `import { defineConfig } from "basecheck";
      export default defineConfig({ suites: [{ name: "a", engine: { module: "./engine.mjs" } }] });`,
    "engine.mjs": `export function run(job) {
      job.stdout(job.text + " in " + process.cwd());
      return { exitCode: job.text === "bad" ? 3 : 0 };
    }`,
    "scenarios/a.in": "one",
    "scenarios/b.in": "bad",
    "scenarios/c.in": "three",
    "scenarios/d.scenario.mjs":
      'import { scenario } from "basecheck"; scenario("s", (t) => void t.check(1).toBe(1));',
  });
  const { a, b, c, "d#s": code } = project.results("-j1", "--update");
  expect([a, b, c, code].map(({ verdict }) => verdict)).toEqual(["new", "fail", "new", "pass"]);
  expect(project.exists(`${b.folder}/b.in`)).toBe(true);
  expect(project.read("baselines/c.base")).toContain("three in <workdir>");
});

test.each(["bat", "cmd"])("a .%s program gets its arguments as text, and gives its exit code", (ending) => {
  const args = [
    "plain",
    "two words",
    "a&echo b",
    "(x)|y>z",
    "^caret",
    "!bang!",
    "",
    "k=v,w",
    'say "hi" & bye',
    "dir name\\",
  ];
  const project = windowsProject({
    ...config({ engine: { command: ["tools\\solver"] }, args, exitCode: 7 }),
    [`tools/solver.${ending}`]: '@node "%~dp0print.js" %*\r\n@exit /b 7\r\n',
    "tools/print.js": "console.log(JSON.stringify(process.argv.slice(2)))",
    "scenarios/a.in": "",
    "scenarios/percent.in": "#@ args=%PATH%",
  });
  const { a, percent } = project.results();
  expect(percent.message).toContain('cannot be given a % or a line break, as in "%PATH%"');
  expect(a.verdict, a.message).toBe("new");
  expect(JSON.parse(project.read(".basecheck/results/a.stdout"))).toEqual(args);
});

test("a timeout ends the whole tree, and a crash is a crash", async () => {
  const beat = 'setInterval(() => require("fs").appendFileSync(process.env.BEATS, "."), 50)';
  const project = windowsProject({
    ...config({ ...NODE, env: { BEATS: "{project}/beats" } }),
    "scenarios/hang.in": `//@ timeout=10
      require("child_process").spawn(process.execPath, ["-e", ${JSON.stringify(beat)}], { detached: true, stdio: "inherit" });
      setInterval(() => {}, 1000);`,
    "scenarios/crash.in": "process.exit(0xC0000005 | 0)",
  });
  const { hang, crash } = project.results();
  expect([hang.verdict, crash.verdict]).toEqual(["timeout", "crash"]);
  expect(crash.message).toMatch(/access violation/i);
  const beats = project.read("beats");
  await sleep(1000);
  expect(project.read("beats")).toBe(beats);
});

test("backslashes are separators in paths and globs", () => {
  const project = windowsProject({
    ...config({
      ...NODE,
      root: "tests\\quick",
      include: "tests\\quick\\**\\*.js",
      exclude: "tests\\quick\\old\\*",
      files: ["data\\*.txt"],
      outputs: ["out\\{name}.csv", "out\\*.log"],
      baseline: "gold\\{output}",
      overrides: [{ match: "tests\\quick\\sub\\*.js", tags: ["found"] }],
    }),
    "tests/quick/sub/a.js": `const fs = require("fs"); fs.mkdirSync("out");
      for (const name of ["a.csv", "b.log"]) fs.copyFileSync("data/x.txt", "out/" + name);`,
    "tests/quick/sub/data/x.txt": "1.5\n",
    "tests/quick/old/b.js": "",
  });
  expect(Object.keys(project.results("--update"))).toEqual(["sub/a"]);
  expect(project.read("tests/quick/sub/gold/out/b.log")).toBe("1.5\n");
  expect(project.results("tests\\quick\\sub\\*.js")["sub/a"]).toMatchObject({
    verdict: "pass",
    tags: ["found"],
  });
  expect(
    project.run("diff", "tests\\quick\\sub\\gold\\out\\a.csv", "tests\\quick\\sub\\data\\x.txt").code,
  ).toBe(0);
});
