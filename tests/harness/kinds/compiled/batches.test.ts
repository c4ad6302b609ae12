import { expect, onTestFinished, test, vi } from "vitest";
import { XmlReportReader } from "../../../../harness/kinds/compiled/xml-report.ts";
import { unitProject, verdictsOf } from "./stand-in.ts";

const ONCE = '[ -e "$home/seen" ] || { touch "$home/seen"; check 1; }';

test("cases share a process, unless each is to have its own", async () => {
  const project = unitProject({ a: "", b: "check 1", c: "" });
  expect(await project.verdicts()).toEqual({ a: "pass", b: "fail", c: "pass" });
  expect(project.processes()).toEqual(["a b c"]);
  expect(await project.verdicts({ isolate: "process" })).toEqual({ a: "pass", b: "fail", c: "pass" });
  expect(project.processes()).toEqual(["a", "b", "c"]);
});

test.each([
  ["a crash", "kill -SEGV $$", "crash"],
  ["a hang", "sleep 60", "timeout"],
  ["exit(0) after a failed check", "check 1; exit 0", "crash"],
  ["exit(0)", "exit 0", "crash"],
])("%s costs one case, and the rest go on", async (_what, body, verdict) => {
  const project = unitProject({ a: "", b: body, c: "", d: "" }, { timeout: 1 });
  expect(await project.verdicts()).toEqual({ a: "pass", b: verdict, c: "pass", d: "pass" });
  expect(project.processes()).toEqual(["a b", "c d"]);
});

test("each case of a batch has the whole timeout", async () => {
  const project = unitProject({ a: "sleep 0.6", b: "sleep 0.6", c: "sleep 0.6" }, { timeout: 1.5 });
  expect(await project.verdicts()).toEqual({ a: "pass", b: "pass", c: "pass" });
  expect(project.processes()).toEqual(["a b c"]);
});

test("a case that the program leaves out does not pass", async () => {
  const project = unitProject({ a: "spec=", b: "" });
  project.write({ "build/a_test": project.read("build/a_test").replace(`*'"b"'*`, "never") });
  const { cases } = await project.run();
  expect(cases).toMatchObject([
    { verdict: "pass" },
    { verdict: "error", message: "the program did not run this case" },
  ]);
});

test("a damaged report proves nothing", async () => {
  const project = unitProject({ a: "", b: "say '<&'" });
  expect(await project.verdicts()).toEqual({ a: "pass", b: "error" });
});

test("a wrong exit code after a clean report is traced to its case, also under -c", async () => {
  const project = unitProject({ a: "section s check 0", b: "section s check 0; code=23", c: "" });
  expect(await project.verdicts()).toEqual({ "a/s": "pass", b: "fail", c: "pass" });
  expect(await project.verdicts({ select: { sections: ["s"] } })).toEqual({ "a/s": "pass", b: "fail" });
});

test("cases that go wrong only together fail the run", async () => {
  const project = unitProject({ a: "first=1", b: '[ "$first" ] && code=23' });
  const { faults, exitCode } = await project.run();
  expect([faults, exitCode]).toEqual([[expect.stringContaining("pass apart, but not in one process")], 1]);
});

test("a wrapper's exit code counts, even where another case's failure would explain it", async () => {
  const project = unitProject({ a: "check 1", b: "touch leak", c: "" });
  const wrapper = ["sh", "-c", '"$@"; code=$?; [ -e leak ] && exit 9; exit $code', "-"];
  expect(await project.verdicts({ wrapper })).toEqual({ a: "fail", b: "fail", c: "pass" });
});

test("a retry runs the failed case alone", async () => {
  const project = unitProject({ a: "", b: ONCE, c: "check 1" });
  expect(await project.verdicts({ retries: 1 })).toEqual({ a: "pass", b: "flaky", c: "fail" });
  expect(project.processes()).toEqual(["a b c", "b", "c"]);
});

test("an override that names cases gives them settings, and so a process, of their own", async () => {
  const overrides = [
    { match: "a_test#b", env: { FAULT: "1" } },
    { match: "a_test#c*", xfail: "known" },
    { match: "a_test#typo", timeout: 1 },
  ];
  const check = 'check "$((FAULT))"';
  const project = unitProject({ a: check, b: check, c: "check 1", d: check }, { overrides });
  const summary = await project.run();
  expect(verdictsOf(summary)).toEqual({ a: "pass", b: "fail", c: "xfail", d: "pass" });
  expect(project.processes()).toEqual(["a d", "b", "c"]);
  expect(summary.warnings).toEqual([expect.stringContaining('"a_test#typo" matches no case')]);
});

test("a limit on a process holds for each case", async () => {
  const busy = "i=0; while [ $i -lt 200000 ]; do i=$((i + 1)); done";
  const project = unitProject({ a: "", b: busy }, { maxCpu: 0.05 });
  const { cases } = await project.run();
  expect(cases).toMatchObject([
    { verdict: "pass" },
    { verdict: "fail", message: expect.stringContaining("maxCpu") },
  ]);
});

test("a report that cannot be opened for a while does not end the run", async () => {
  const project = unitProject({ a: "sleep 0.7", b: "" });
  const refusal = Object.assign(new Error("EMFILE"), { code: "EMFILE", syscall: "open" });
  const progress = vi.spyOn(XmlReportReader.prototype, "progress").mockImplementationOnce(() => {
    throw refusal;
  });
  onTestFinished(() => progress.mockRestore());
  expect(await project.verdicts()).toEqual({ a: "pass", b: "pass" });
  expect(progress.mock.results[0].value).toBe(refusal);
});
