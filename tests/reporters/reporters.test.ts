import { XMLParser, XMLValidator } from "fast-xml-parser";
import { expect, test } from "vitest";
import { suite } from "../support/suite.ts";
import { EVERY_VERDICT } from "../support/verdicts.ts";

test("the console names both sides, both numbers, the errors, the tolerance and the next commands", () => {
  const project = suite({
    "my case.in": "echo head; echo residual 1.234e-16",
    "my case.base": "head\nresidual 0\n",
  });
  const { stdout } = project.run("run");
  for (const text of [
    "baselines/my case.base:2",
    ".basecheck/results/my case.tst:2",
    "1.234e-16",
    "rel=1e-9",
  ]) {
    expect(stdout).toContain(text);
  }
  expect(stdout).toMatch(/basecheck run 'my case'\n.*basecheck accept 'my case'\n/);
  expect(stdout).toMatch(/1 case: 1 diff \(\d+\.\d\d s\)\n$/);
});

test("lines count from the top of a baseline with parts", () => {
  const project = suite({ "a.in": "echo 1.0 #s0\n#echo 2.0 #s1" });
  project.run("run", "--update");
  project.put({ "a.in": "echo 1.0 #s0\n#echo 2.5 #s1" });
  expect(project.run("run").stdout).toContain("baselines/a.base:5");
});

test("in a pipe there are no control characters, and no engine can spell a command for CI", () => {
  const { stdout } = suite(EVERY_VERDICT).runWith({ env: { CI: "true" } }, "run", "--verbose");
  expect(stdout).toContain("red");
  expect(stdout).not.toMatch(/(?!\n)\p{Cc}|^\s*::|##\[/mu);
});

test("JUnit has true counts, one result for each case, and only legal characters", () => {
  const project = suite(EVERY_VERDICT);
  expect(project.run("run", "--reporter", "junit=out/junit.xml").stdout).toContain("cases:");
  const xml = project.read("out/junit.xml");
  expect(XMLValidator.validate(xml)).toBe(true);
  expect(xml).not.toMatch(/(?![\t\n\r])\p{Cc}|\uFFFE|\]\]>/u);
  expect(xml.length).toBeLessThan(60_000);

  const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(xml);
  const { testcase, ...totals } = testsuites.testsuite;
  expect(totals).toMatchObject({ name: "main", tests: "10", failures: "4", errors: "3", skipped: "2" });
  const elements = testcase.map((element) => [
    element.name,
    ["failure", "error", "skipped"].filter((key) => key in element).join(),
  ]);
  expect(Object.fromEntries(elements)).toEqual({
    "v1.2/pass": "",
    diff: "failure",
    'new <&"#%, x': "failure",
    fail: "failure",
    xpass: "failure",
    crash: "error",
    timeout: "error",
    error: "error",
    skip: "skipped",
    xfail: "skipped",
  });
  const named = (name) => testcase.find((element) => element.name === name);
  expect(named("v1.2/pass")).toMatchObject({
    classname: "main.v1_2.pass",
    file: "scenarios/v1.2/pass.in",
    line: "1",
  });
  expect(named("diff").time).toMatch(/^\d+\.\d{3}$/);
  expect(named("diff").failure["#text"]).toContain("1.5");
  expect(named("fail").failure["#text"]).toContain("red ]]> </failure>");
  expect(project.run("run", "--reporter", "junit-strict").stdout).not.toMatch(/ (file|line)="/);
});

test("TAP has a point for each case, and escapes what could be a directive", () => {
  const { stdout } = suite(EVERY_VERDICT).run("run", "-j1", "--reporter", "tap");
  const lines = stdout.split("\n").filter((line) => /^\S/.test(line));
  expect(lines).toHaveLength(12);
  expect([lines[0], lines.at(-1)]).toEqual(["TAP version 13", "1..10"]);
  expect(lines).toContain('not ok 5 - new <&"\\#%, x');
  expect(lines).toContain("ok 6 - skip # SKIP marked skip");
  expect(stdout).toMatch(/^not ok 9 - xfail # TODO /m);
});

test("GitHub gets one annotation for each failure, and a summary in which output stays text", () => {
  const project = suite(EVERY_VERDICT);
  const env = { GITHUB_STEP_SUMMARY: project.path("summary.md"), GITHUB_WORKSPACE: project.path("..") };
  const lines = project.runWith({ env }, "run", "--reporter", "github").stdout.trimEnd().split("\n");
  expect(lines.filter((line) => line.startsWith("::error "))).toHaveLength(7);
  expect(lines).toHaveLength(8);
  expect(lines[4]).toMatch(
    /^::error file=[^/]+\/scenarios\/new <&"#%25%2C x\.in,line=1,title=new%3A new <&"#%25%2C x::/,
  );
  expect(project.read("summary.md")).toContain("<code>new &#60;&#38;");
  expect(project.read("summary.md")).toMatch(/\n````text\n[^]*\| ```\n[^]*\n````\n/);
});

test("the JSON report has its version and the fields of the contract", () => {
  const { version, cases } = suite({ "a.in": "#@ tags=x\necho 1" }).report();
  expect(version).toBe(1);
  expect(cases).toMatchObject([{ id: "a", verdict: "new", tags: ["x"], durationMs: expect.any(Number) }]);
});

test.each([
  [
    "junit=scenarios/a.in/report.xml",
    "scenarios/a.in/report.xml: cannot write the report: not a directory\n",
  ],
  ["junti", 'unknown reporter "junti"; did you mean "junit"?\n'],
])("a bad reporter stops the run before it starts: %s", (spec, stderr) => {
  const project = suite({ "a.in": "echo 1" });
  expect(project.run("run", "--reporter", spec)).toEqual({ code: 2, stdout: "", stderr });
  expect(project.exists(".basecheck")).toBe(false);
});
