import { expect, test } from "vitest";
import { best, dakotaFolder, succeeded } from "./folder.ts";

const ONE = succeeded(best("1.0e+00"));
const FAILED = "Test Number 0 failed with exit code 255\n";
const failedWith = (code) => `Test Number 0 failed with exit code ${code}\n`;

test.each([
  ["best 1.00001e+00", ONE, 0, "PASS test 0", succeeded(best("1.00001e+00"))],
  ["printf 'a\\0b\\n'; best 1.0e+00", ONE, 0, "PASS test 0", ONE],
  ["best 1.0e+00; exit 3", ONE, 105, "FAIL test 0 (*** new ***)", failedWith(3)],
  ["best 1.0e+00; kill -ABRT $$", ONE, 105, "FAIL test 0 (*** new ***)", failedWith(134)],
  ["#@ *: ExecCmd='no-such-program'", ONE, 105, "FAIL test 0 (*** new ***)", failedWith(127)],
  ["exit 3", FAILED, 90, "FAIL test 0 (consistent with baseline)", failedWith(3)],
  ["best 1.0e+00", FAILED, 96, "FAIL test 0 (ran, but baseline indicates failure)", ONE],
  ["echo nothing of note", ONE, 105, "FAIL test 0 (no test output)", succeeded("")],
  [":", succeeded(""), 105, "FAIL test 0 (no test output)", succeeded("")],
  ["best 1.0e+00", "Test Number 0 skipped\n", 93, "FAIL test 0 (missing from baseline)", ONE],
  ["best 1.0e+00", undefined, 93, "FAIL test 0 (missing from baseline)", ONE],
  ["#@ *: TimeoutAbsolute=1\nsleep 600", ONE, 100, "FAIL test 0 (timed out)", failedWith("100 (timed out)")],
  [
    "#@ *: TimeoutDelay=1\nsleep 600",
    ONE,
    101,
    "FAIL test 0 (stale output)",
    failedWith("101 (stale output)"),
  ],
  ["#@ *: WillFail=true\necho oops; exit 1", ONE, 0, "PASS test 0", failedWith(1)],
  ["#@ *: WillFail=true\nbest 1.0e+00", ONE, 96, "FAIL test 0 (passed, but is marked WillFail)", ONE],
  ["best 1.0e+00", `\uFEFF${ONE.replaceAll("\n", "\r\n")}`, 0, "PASS test 0", ONE],
  ["best 1.0e+00", ONE + ONE, 105, "FAIL test 0 (dakota_a.base:4: test 0 has two baselines)", ONE],
])("%j against %j", (input, base, code, line, tst) => {
  const project = dakotaFolder({ "dakota_a.in": `${input}\n`, ...(base && { "dakota_a.base": base }) });
  expect(project.dakota()).toMatchObject({ code, diffs: `dakota_a.in\n${line}\n` });
  expect(project.read("dakota_a.tst")).toBe(tst);
});

test("a DIFF lists the lines that differ under their titles, and a SKIP after it does not hide it", () => {
  const project = dakotaFolder({
    "include/Makefile.export.Dakota": "Dakota_DEFINES= -DHAVE_A -DHAVE_BC\n",
    "dakota_a.in":
      "#@ *: DakotaConfig=HAVE_A,UNIX\n#@ s1: DakotaConfig=HAVE_B\nbest 1.0e+00 2.0e+00 #s0,#s1\n",
    "dakota_a.base": succeeded(best("1.0e+00", "3.0e+00"), best("1.0e+00")),
  });
  const { code, diffs, stdout } = project.dakota();
  expect(code).toBe(80);
  expect(diffs).toBe(`dakota_a.in
DIFF test 0
base< <<<<< Best parameters          =
base<     3.0e+00 x
---
test> <<<<< Best parameters          =
test>     2.0e+00 x
SKIP test 1
`);
  expect(project.read("dakota_a.tst")).toBe(
    `${succeeded(best("1.0e+00", "2.0e+00"))}Test Number 1 skipped\n`,
  );
  expect(stdout).toContain("this Dakota lacks HAVE_B");
  expect(stdout).toContain("basecheck dakota --baseline-overwrite dakota_a#s0");
});

test("nothing is skipped when the build's defines are not known", () => {
  const project = dakotaFolder({
    "dakota_a.in": "#@ *: DakotaConfig=HAVE_B\nbest 1.0e+00\n",
    "dakota_a.base": ONE,
  });
  expect(project.dakota().diffs).toBe("dakota_a.in\nPASS test 0\n");
});

test("a result that the baseline lacks is a DIFF, unless the tolerance is about a number", () => {
  const project = dakotaFolder({ "dakota_a.in": "best 1.0e+00; best 1.0e+00\n", "dakota_a.base": ONE });
  expect(project.dakotaWith({ DAKDIFF_REL_EPSILON: "0.1" }).code).toBe(80);
  project.write({ "dakota_a.in": "best 1.05e+00\n" });
  expect([project.dakota().code, project.dakotaWith({ DAKDIFF_REL_EPSILON: "0.1" }).code]).toEqual([80, 0]);
});

test("dakota_diffs.out grows in the order of the files, whichever ends first, and the worst code wins", () => {
  const project = dakotaFolder({
    "dakota_diffs.out": "before\n",
    "dakota_a.in": 'until [ -e "$FLAG" ]; do sleep 0.05; done; exit 1\n',
    "dakota_a.base": FAILED,
    "dakota_b.in": "best 1.0e+00\n",
    "dakota_b.base": ONE,
  });
  const env = { FLAG: project.path("dakota_b.tst") };
  expect(project.runWith({ env }, "dakota", "--bin-dir=bin", "-j2").code).toBe(90);
  expect(project.read("dakota_diffs.out")).toBe(
    "before\ndakota_a.in\nFAIL test 0 (consistent with baseline)\ndakota_b.in\nPASS test 0\n",
  );
});
