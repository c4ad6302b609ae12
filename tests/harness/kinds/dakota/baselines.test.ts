import { expect, test, vi } from "vitest";
import { best, dakotaFolder, succeeded } from "./folder.ts";

const OLD = succeeded(best("1.0e+00"), best(11), best(12), best(13));
const FILES = {
  "include/Makefile.export.Dakota": "Dakota_DEFINES= -DHAVE_A\n",
  "dakota_a.in": `#@ s1: DakotaConfig=HAVE_B
best 1.00001e+00 #s0,#s1
#best 2; kill -ABRT $$ #s2
#echo nothing #s3
#best 4 #s4
#exit 1 #s5
`,
  "dakota_a.base": OLD,
};
const LAST_TWO = `Test Number 4 succeeded\n${best(4)}Test Number 5 failed with exit code 1\n`;

test("--base writes a new file beside the old one", () => {
  const project = dakotaFolder(FILES);
  expect(project.dakota("--base")).toMatchObject({ code: 0, diffs: undefined });
  expect(project.read("dakota_a.base")).toBe(OLD);
  expect(project.read("dakota_a.base.new")).toBe(`${succeeded(best("1.00001e+00"))}Test Number 1 skipped
Test Number 2 failed with exit code 134
Test Number 3 succeeded
${LAST_TWO}`);
  project.dakota("--base", "dakota_a#s4");
  expect(project.read("dakota_a.base.new")).toBe(`${OLD}Test Number 4 succeeded\n${best(4)}`);
});

test("under --baseline-overwrite, a subtest that is skipped, crashes or gives nothing keeps its old part", () => {
  const project = dakotaFolder(FILES);
  const { code, stdout } = project.dakota("--baseline-overwrite");
  expect(project.read("dakota_a.base")).toBe(OLD.replace("1.0e+00", "1.00001e+00") + LAST_TWO);
  expect(stdout).toContain("dakota_a.in: s1, s2, s3, s5 gave no results; any old baseline of theirs stays");
  expect(code).toBe(0);
});

test("an interrupt leaves the baseline whole", async () => {
  const project = dakotaFolder({ "dakota_a.base": OLD });
  project.write({ "dakota_a.in": `best 5 #s0\n#: > "${project.path("started")}"; sleep 600 #s1\n` });
  const { child, ended } = project.start("dakota", "--bin-dir=bin", "--baseline-overwrite");
  await vi.waitUntil(() => project.exists("started"), 60_000);
  child.kill("SIGINT");
  expect((await ended).code).toBe(103);
  expect(project.read("dakota_a.base")).toBe(OLD);
});

test("a damaged baseline is not overwritten, and does not stop the others", () => {
  const project = dakotaFolder({
    "dakota_a.in": "best 1\n",
    "dakota_a.base": `<<<<<<< ours\n${OLD}`,
    "dakota_b.in": "best 1\n",
  });
  const { code, stdout } = project.dakota("--baseline-overwrite", "-j1");
  expect(stdout).toContain('dakota_a.base:1: expected a line such as "Test Number 0 succeeded"');
  expect(code).toBe(105);
  expect(project.read("dakota_a.base")).toBe(`<<<<<<< ours\n${OLD}`);
  expect(project.read("dakota_b.base")).toBe(succeeded(best(1)));
});
