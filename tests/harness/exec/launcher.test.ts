import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { STARTS_BEFORE_HELPERS } from "../../../harness/exec/launcher.ts";
import { isAlive, suite } from "../../support/suite.ts";

const WARM_UP = Array.from({ length: STARTS_BEFORE_HELPERS + 2 }, (_, n) => n).join(",");
const PARENT = "cat /proc/$PPID/comm";

test.runIf(process.platform === "linux")(
  "late in a run helpers start the engine, and every case ends as it would without",
  () => {
    const words = ["", "two words", '$(x) `y` \\ "é"\n@z', "-e"];
    const project = suite(
      {
        "a1.in": `#@ matrix n=${WARM_UP}\necho 1`,
        "a2.in": `#@ before=sleep,1\necho 1`,
        "args.in": `printf '[%s]' "$@"`,
        "crash.in": "kill -SEGV $$",
        "env1.in": '#@ env A="b=c é"\necho "$A"',
        "env2.in": 'echo "${A-unset}" "$LC_NUMERIC"; test "$PWD" = "$(pwd -P)"',
        "exit.in": "exit 139",
        "holder.in": "#@ timeout=1\nsleep 600 &",
        "missing.in": "#@ wrapper=no-such-program",
        "parent.in": PARENT,
        "stdin.in": "#@ stdin\ncat; echo e > /dev/stderr",
        "timeout.in": `#@ timeout=1 args={project}\ntrap '' TERM; sleep 600 & echo $! > "$1/pid"; wait`,
        "x-killer.in": "kill -9 $PPID",
        "y-after.in": "echo 1",
      },
      { overrides: [{ match: "args", args: words }] },
    );
    const { byId } = project.report("-j1");
    const printed = (id) => project.read(`.basecheck/results/${id}.tst`);
    expect(printed("parent")).toBe("perl\n");
    expect(printed("args")).toBe(words.map((word) => `[${word}]`).join(""));
    expect([printed("env1"), printed("env2")]).toEqual(["b=c é\n", "unset C\n"]);
    expect([printed("stdin"), project.read(".basecheck/results/stdin.stderr")]).toEqual([
      project.read("scenarios/stdin.in"),
      "e\n",
    ]);
    expect(
      ["crash", "exit", "missing", "holder", "timeout", "x-killer", "y-after"].map((id) => byId[id].message),
    ).toEqual([
      "ended by signal SIGSEGV",
      "exit code 139, which stands for signal SIGSEGV",
      "could not start no-such-program: no such file or directory",
      "still running after 1 s: the program had ended, but a child of it kept its output open",
      "still running after 1 s",
      "the process that started it was killed",
      "no baseline yet",
    ]);
    expect(isAlive(project.read("pid"))).toBe(false);
  },
);

test("without Perl and mkfifo a long run works all the same", () => {
  const project = suite(
    { "a.in": `#@ matrix n=${WARM_UP},x,y,z\necho 1` },
    { engine: { command: ["/bin/sh", "{input}"] } },
  );
  const run = () => project.runWith({ env: { PATH: project.root } }, "run", "--update").code;
  expect(run()).toBe(0);
  symlinkSync("/usr/bin/mkfifo", project.path("mkfifo"));
  expect(run()).toBe(0);
});
