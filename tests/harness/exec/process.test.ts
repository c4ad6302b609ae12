import { spawn, spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { buildFolder } from "../../support/ctest.ts";
import { CLI } from "../../support/project.ts";
import { useSpawn, WAYS_TO_SPAWN } from "../../support/spawn.ts";
import { isAlive, SHELL, suite } from "../../support/suite.ts";

const LINUX = process.platform === "linux";
const PATIENCE = { timeout: 60_000 };
const printedBy = (project, id) => project.read(`.basecheck/results/${id}.stdout`);
/** Runs the command line from a shell that first does `prelude`. */
const runAfter = (prelude, project, ...args) =>
  spawnSync("sh", ["-c", `${prelude}; exec "$@"`, "sh", process.execPath, CLI, "run", ...args], {
    cwd: project.root,
    encoding: "utf8",
    timeout: 60_000,
    killSignal: "SIGKILL",
  });

describe.each(WAYS_TO_SPAWN)("started the %s way", (way) => {
  useSpawn(way);

  test("a program gets its words and variables as they are, and is found as a shell would find it", () => {
    const words = ["", "two words", '$(x) `y` \\ "é"\n@z', "-e"];
    const project = suite(
      {
        "args.in": `printf '[%s]' "$@"`,
        "env1.in": '#@ env A="b=c é"\necho "$A"',
        "env2.in": 'echo "${A-unset}"; test "$PWD" = "$(pwd -P)"',
        "path.in": "#@ wrapper=tool\n#@ env PATH={project}/plain:{project}/bin",
        "plain/tool": "echo not executable",
        "bin/tool": "echo no first line",
        "crash.in": "ulimit -c 0; kill -SEGV $$",
        "exit.in": "exit 139",
        "missing.in": "#@ wrapper=no-such-program",
        "denied.in": "#@ wrapper=tool\n#@ env PATH={project}/plain",
        "zero.in": "",
      },
      {
        overrides: [
          { match: "args", args: words },
          { match: "zero", args: ["a\0b"] },
        ],
      },
    );
    chmodSync(project.path("bin/tool"), 0o755);
    const { byId } = project.report();
    expect(["args", "env1", "env2", "path"].map((id) => printedBy(project, id))).toEqual([
      words.map((word) => `[${word}]`).join(""),
      "b=c é\n",
      "unset\n",
      "no first line\n",
    ]);
    expect(["env2", "crash", "exit", "missing", "denied", "zero"].map((id) => byId[id].message)).toEqual([
      "no baseline yet",
      "ended by signal SIGSEGV",
      "exit code 139, which stands for signal SIGSEGV",
      "could not start no-such-program: no such file or directory",
      "could not start tool: permission denied",
      expect.stringMatching(/^could not start sh: .*(zero|null) byte/),
    ]);
  });

  test.runIf(LINUX)("a real-time signal is a crash, also behind a shell", () => {
    const project = suite({
      "a.in": "kill -35 $$",
      "b.in": "kill -64 $$",
      "c.in": "#@ exitCode=nonzero\nsh -c 'kill -34 $$'; exit $?",
    });
    expect(project.report("-j1").cases.map(({ verdict, signal }) => `${verdict} ${signal}`)).toEqual([
      "crash SIGRTMIN+1",
      "crash SIGRTMIN+30",
      "crash SIGRTMIN",
    ]);
  });

  test.runIf(LINUX)("it inherits no descriptor, and no ignored or blocked signal", () => {
    const project = suite(
      {
        "files.in": "#@ args=ls,/proc/self/fd",
        "pipes.in": "#@ args=stat,-Lc,%F,/dev/stdout,/dev/stderr",
        "signals.in": "#@ args=grep,^Sig[BI],/proc/self/status",
      },
      { engine: { command: ["env"] } },
    );
    runAfter("trap '' HUP USR2; exec 7</dev/null", project);
    // Node closes only the first 16 of those that it inherited. The fourth is the folder that `ls` reads.
    const open = printedBy(project, "files").trim().split("\n").map(Number);
    expect(open.filter((file) => way === "native" || file < 16)).toEqual([0, 1, 2, 3]);
    expect(["pipes", "signals"].map((id) => printedBy(project, id))).toEqual([
      "fifo\nfifo\n",
      "SigBlk:\t0000000000000000\nSigIgn:\t0000000000000000\n",
    ]);
  });

  test("when we are killed, the engine ends with all that it started", async () => {
    const starts = LINUX ? ["", "setsid"] : [""];
    const children = starts.map((start) => `${start} sleep 600 & echo $! >> pids`).join("\n");
    const project = suite({
      "a.in": `#@ args={project}\ncd "$1"; trap '' TERM\n${children}\necho $$ >> pids; echo ready; wait`,
    });
    const harness = spawn(process.execPath, [CLI, "run", "--verbose"], { cwd: project.root, detached: true });
    onTestFinished(() => void harness.kill());
    let seen = "";
    harness.stdout.on("data", (chunk) => (seen += chunk));
    await vi.waitUntil(() => seen.includes("ready"), PATIENCE);
    const pids = project.read("pids").trim().split("\n");
    expect(pids.filter(isAlive)).toHaveLength(starts.length + 1);
    process.kill(-harness.pid, "SIGKILL");
    await vi.waitUntil(() => !pids.some(isAlive), PATIENCE);
  });

  test.runIf(LINUX).each(["KILL", "QUIT"])(
    "so it does when SIG%s comes as the engine starts",
    async (signal) => {
      const script = `echo $$ > "$0/pid"; kill -${signal} $PPID; exec sleep 600`;
      const project = suite({ "a.in": "" }, { engine: { command: ["sh", "-c", script, "{project}"] } });
      expect(runAfter("ulimit -c 0", project).signal).toBe(`SIG${signal}`);
      await vi.waitUntil(() => !isAlive(project.read("pid")), PATIENCE);
    },
  );

  test("so does a module that never yields, and what a code scenario runs", async () => {
    const project = suite({
      "engine.mjs": `import { writeFileSync } from "node:fs";
        export function run({ params }) { writeFileSync(params.project + "/module", String(process.pid)); for (;;); }`,
      "modules/a.in": "",
      "scenarios/b.scenario.mjs": `import { scenario } from "basecheck";
        scenario("b", (t) => t.engine.run('echo $$ $PPID > "$ROOT/code"; exec sleep 600'));`,
      "basecheck.config.json": {
        suites: [
          { name: "module", root: "scenarios/modules", engine: { module: "./engine.mjs" } },
          { name: "code", include: "scenarios/*.mjs", engine: SHELL, env: { ROOT: "{project}" } },
        ],
      },
    });
    const { child } = project.start("run", "-j2");
    onTestFinished(() => void child.kill());
    const pids = () =>
      ["module", "code"].filter(project.exists).flatMap((name) => project.read(name).match(/\d+/g) ?? []);
    await vi.waitUntil(() => pids().filter(isAlive).length === 3, PATIENCE);
    child.kill("SIGKILL");
    await vi.waitUntil(() => !pids().some(isAlive), PATIENCE);
  });

  test.runIf(LINUX)("a timeout reaches a descendant in another session", async () => {
    const project = suite({
      "a.in": '#@ timeout=1 args={project}\nsetsid sleep 600 & echo $! > "$1/pid"; wait',
    });
    expect(project.verdicts()).toEqual({ a: "timeout" });
    await vi.waitUntil(() => !isAlive(project.read("pid")), PATIENCE);
  });

  test.each([40, 41])("with only %i descriptors the run ends by itself, and says why", (limit) => {
    const points = Array.from({ length: 30 }, (_, n) => n).join(",");
    const project = suite({ "a.in": `#@ matrix n=${points}\nsleep 0.1` });
    const { status, stdout, stderr } = runAfter(`ulimit -n ${limit}`, project, "-j32");
    expect([status, stderr]).toEqual([1, ""]);
    expect(stdout).toContain("too many open files");
  });

  test.runIf(LINUX)("a CTest test has one ordered output, and a server that ends only with us", async () => {
    const project = buildFolder({
      order: [
        "for n in 1 2 3; do echo $n; echo -$n >&2; done; echo $HOME > /dev/stderr",
        { PASS_REGULAR_EXPRESSION: ["^1.-1.2.-2.3.-3./.$"] },
      ],
      starts: ["sleep 600 >/dev/null 2>&1 & echo $! > pid", { FIXTURES_SETUP: ["server"] }],
      uses: [
        "sleep 0.1; grep sleeping /proc/$(cat pid)/status && test -z ${HOME+set}",
        { FIXTURES_REQUIRED: ["server"], ENVIRONMENT: ["HOME"] },
      ],
    });
    const { stdout } = project.runWith({ env: { HOME: "/" } }, "run", "--reporter", "json");
    expect(JSON.parse(stdout).cases.map(({ verdict }) => verdict)).toEqual(["pass", "pass", "pass"]);
    await vi.waitUntil(() => !isAlive(project.read("build/pid")), PATIENCE);
  });

  test("it needs no other program on the PATH", () => {
    const project = suite(
      { "a.in": "echo 1", "a.base": "1\n" },
      { engine: { command: ["/bin/sh", "{input}"] } },
    );
    expect(project.runWith({ env: { PATH: project.root } }, "run").code).toBe(0);
  });
});
