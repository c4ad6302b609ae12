import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { crashBehind } from "../../../harness/exec/fatal-code.ts";
import { suite } from "../../support/suite.ts";

test.each(["SEGV", "ABRT", "BUS", "FPE", "ILL", "KILL", "TERM", "XCPU"])(
  "a real shell's code for SIG%s",
  (name) => {
    const { status } = spawnSync("sh", ["-c", `ulimit -c 0; sh -c 'kill -${name} $$'; exit $?`]);
    expect(crashBehind(status, "nonzero")?.signal).toBe(`SIG${name}`);
    expect(crashBehind(status, status)).toBeUndefined();
  },
);

test("Windows' exceptions count with or without a sign, and ordinary codes do not", () => {
  for (const code of [3221225477, -1073741819]) {
    expect(crashBehind(code)?.message).toContain("0xC0000005 (access violation)");
    expect(crashBehind(code, 3221225477)).toBeUndefined();
  }
  expect([0, 1, 2, 127, 128, 200, 254, 255, 256, -1, 4294967295].filter((code) => crashBehind(code))).toEqual(
    [],
  );
});

test("no mark or setting but the code itself excuses a crash, in a run, from the cache or on a recheck", () => {
  const project = suite(
    {
      "nonzero.in": "#@ exitCode=nonzero\nexit 139",
      "marked.in": "#@ xfail\nexit 134",
      "other.in": "#@ exitCode=134\nexit 139",
      "expected.in": "#@ exitCode=139\nexit 139",
      "ordinary.in": "#@ exitCode=nonzero\nexit 3",
      "step.in": "#@ xfail\necho 'exit 139' > after.sh",
      "judge.in": "#@ xfail\necho dies",
      ...Object.fromEntries(["nonzero", "expected", "ordinary", "judge"].map((name) => [`${name}.base`, ""])),
    },
    {
      engine: { command: ["sh", "{input}"], files: [] },
      after: [["sh", "-c", "[ ! -e after.sh ] || . ./after.sh"]],
      outputs: [
        { name: "stdout", compareWith: ["sh", "-c", "! grep -q dies $0 || exit 139", "{tst}", "{base}"] },
      ],
    },
  );
  const crashes = { nonzero: "crash", marked: "crash", other: "crash", step: "crash" };
  const verdicts = { ...crashes, expected: "pass", ordinary: "pass", judge: "error" };
  expect(project.verdicts("--cache")).toEqual(verdicts);
  const again = project.report("--cache");
  expect(again.verdicts).toEqual(verdicts);
  expect(again.byId.nonzero).toMatchObject({ exitCode: 139, signal: "SIGSEGV" });
  expect([again.byId.nonzero.cached, again.byId.ordinary.cached]).toEqual([undefined, true]);
  const { cases } = JSON.parse(project.run("recheck", "--reporter", "json").stdout);
  expect(Object.fromEntries(cases.map(({ id, verdict }) => [id, verdict]))).toEqual(verdicts);
});
