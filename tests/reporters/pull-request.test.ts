import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { countVerdicts } from "../../harness/store/results/verdicts.ts";
import { markdownOf } from "../../reporters/markdown/markdown.ts";
import { repositoryPaths } from "../../reporters/repository-path.ts";
import { suiteInProcess } from "../support/in-process.ts";
import { newProject } from "../support/project.ts";

test("Markdown fits in a comment, shows every cause, and counts what it left out", async () => {
  const failure = (id, verdict) => {
    const place = { suite: "main", scenario: id, name: "", file: `${id}.in`, line: 1 };
    return { id, verdict, message: "温度".repeat(3000), ...place, tags: [], durationMs: 1, outputs: [] };
  };
  const crashes = Array.from({ length: 3000 }, (_, at) => failure(`流れ/${at}`, "crash"));
  const cases = [...crashes, failure("rare", "fail")];
  const text = await markdownOf({
    run: { root: "/", flags: [] },
    cases,
    counts: countVerdicts(cases),
    causes: [
      { title: "crash", ids: crashes.map(({ id }) => id), selection: ["--cause", "abc"] },
      { title: "fail", ids: ["rare"], selection: ["rare"] },
    ],
    orphans: [],
    faults: ["the tear-down failed"],
    warnings: Array(5000).fill("a warning"),
    accepted: [],
    exitCode: 1,
  });
  expect(Buffer.byteLength(text)).toBeLessThan(60_000);
  const shown = text.match(/(?<=<summary>\w+: <code>)[^<]*/g);
  expect(shown.slice(0, 3)).toEqual(["fault 1", "流れ/0", "rare"]);
  const left = 3002 - shown.length;
  expect(text).toContain(`Left out, to fit in a comment: ${left} more cases.`);
  expect(text).toContain(`\nand ${left - text.match(/^crash 流れ/gm).length} more\n`);
});

test("Markdown sketches the column that differs, and does not show an accepted case as a failure", async () => {
  const table = (values) => `t u\n${values.map((value, at) => `${at} ${value}\n`).join("")}`;
  const values = ["0.0", "1.0", "2.0", "3.0", "4.0", "5.0", "6.0", "7.0"];
  const project = suiteInProcess({
    "a.in": `printf '${table(values.with(2, "6.0").with(7, "nan"))}'`,
    "a.base": table(values),
  });
  const reporters = [`markdown=${project.path("a.md")}`];
  await project.run([], { reporters });
  expect(project.read("a.md")).toContain(
    "baseline    ▁▂▃▄▅▆▇█\n  result      ▁▂▇▄▅▆▇!\n  difference  ▁▁█▁▁▁▁!\n",
  );
  await project.update([], { reporters, force: true });
  expect(project.read("a.md")).toMatch(/^### basecheck passed\n[^]*1 case accepted/);
  expect(project.read("a.md")).not.toContain("<summary>diff");
});

test("an annotation's path starts at the top of the checkout", () => {
  const { path } = newProject({
    "work/solver/.git/HEAD": "",
    "work/solver/tests/scenarios/a.in": "",
    "work/solver/lib/.git": "gitdir: ../.git/modules/lib",
    "work/plain/a.in": "",
    "elsewhere/b.in": "",
  });
  symlinkSync("work", path("link"));
  symlinkSync("scenarios", path("work/solver/tests/alias"));
  symlinkSync(path("elsewhere"), path("work/solver/tests/shared"));
  for (const [root, workspace] of [
    ["work/solver/tests", "work"],
    ["work/solver/tests", "link/solver"],
    ["link/solver/tests", "work/solver"],
  ]) {
    const paths = ["scenarios/a.in", "alias/a.in", "shared/b.in"].map(
      repositoryPaths(path(root), path(workspace)),
    );
    expect(paths).toEqual(["tests/scenarios/a.in", "tests/scenarios/a.in", "tests/shared/b.in"]);
  }
  expect(repositoryPaths(path("work/solver/lib"), path("work"))("a.in")).toBe("lib/a.in");
  expect(repositoryPaths(path("work/plain"), path("link"))("a.in")).toBe("plain/a.in");
});

test("Markdown keeps room for the worst difference among many outputs", async () => {
  const project = suiteInProcess({
    "a.in": `#@ outputs=*.txt files=last
      for n in $(seq 10 30); do (seq -f %.1f 60; cat last) > $n.txt; done`,
    "scenarios/last": "1.5\n",
  });
  await project.update();
  project.write({ "scenarios/last": "2.5\n" });
  await project.run([], { reporters: [`markdown=${project.path("a.md")}`] });
  expect(project.read("a.md")).toMatch(/10\.txt\.tst:61\n +- 1\.5\n +\+ 2\.5\n/);
});

test("Markdown says when a pass is not against the baselines", async () => {
  const project = suiteInProcess({ "a.in": "echo 1.5", "a.base": "2.5\n" });
  const { stdout } = newProject().run(
    "run",
    "--config",
    project.path("basecheck.config.json"),
    "--against",
    "/bin/sh",
    "--reporter",
    "markdown",
  );
  expect(stdout).toContain("1 case: 1 pass\n\nCompared with another build, and not with the baselines.");
});

test("an engine's words cannot attach a file to a JUnit report", async () => {
  const project = suiteInProcess({ "a.in": "echo '[[ATTACHMENT|notes.txt]]'; exit 1" });
  await project.run([], { reporters: [`junit=${project.path("a.xml")}`] });
  expect(project.read("a.xml")).toContain("| [\u200B[ATTACHMENT|notes.txt]]");
});
