import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "../../support/project.ts";
import { suite } from "../../support/suite.ts";
import { EVERY_VERDICT } from "../../support/verdicts.ts";

// Jenkins's xUnit schema is not ours to ship.
const SCHEMA = process.env.JUNIT_XSD ?? join(REPOSITORY, "../shared/data/junit-10.xsd");

function reports() {
  const project = suite({ ...EVERY_VERDICT, "gone.base": "1\n" });
  project.run(
    "run",
    ...["junit=a.xml", "junit-strict=strict.xml", "tap=a.tap"].flatMap((spec) => ["--reporter", spec]),
  );
  return (program, ...args) => spawnSync(program, args, { cwd: project.root, encoding: "utf8" });
}

test("libxml2 reads the JUnit report, and Perl's prove the TAP report", () => {
  const read = reports();
  expect(read("xmllint", "--xpath", "count(//testcase[failure or error])", "a.xml").stdout.trim()).toBe("8");
  const { stdout } = read("prove", "--exec", "cat", "a.tap");
  expect(stdout).toContain("Tests: 11 Failed: 8");
  expect(stdout).not.toContain("Parse errors");
});

test.runIf(existsSync(SCHEMA))(
  "junit-strict validates against the schema, which has no file attribute",
  () => {
    const read = reports();
    expect(read("xmllint", "--noout", "--schema", SCHEMA, "strict.xml").stderr).toBe(
      "strict.xml validates\n",
    );
    expect(read("xmllint", "--noout", "--schema", SCHEMA, "a.xml").stderr).toContain("'file' is not allowed");
  },
);

test("GitHub's Markdown parser finds no markup in ids or output", () => {
  const markup = "MARK </code></details> <img src=x> [a](b) *c* `d` | @someone #1 www.example.com :smile:";
  const project = suite({
    ...EVERY_VERDICT,
    [`${markup.replaceAll("/", "")}.in`]: `cat >&2 <<'END'\n\n\`\`\`\`\n# MARK\n${markup}\nEND\nexit 7`,
  });
  const input = project.run("run", "--reporter", "markdown").stdout;
  const extensions = ["table", "autolink", "strikethrough"].flatMap((name) => ["--extension", name]);
  const { stdout } = spawnSync("cmark-gfm", ["--unsafe", ...extensions], { input, encoding: "utf8" });
  expect(stdout).toContain("# MARK");
  const outsideCode = stdout.replace(/<code[^>]*>[^<]*<\/code>/g, "");
  expect(outsideCode).not.toMatch(/MARK|someone|example|smile/);
  const tags = [...new Set(outsideCode.match(/(?<=<)\w+/g))].sort();
  expect(tags).toEqual(["br", "details", "h3", "p", "pre", "summary", "table", "td", "th", "tr"]);
});
