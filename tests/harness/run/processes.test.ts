import { describe, expect, test, vi } from "vitest";
import { useSpawn, WAYS_TO_SPAWN } from "../../support/spawn.ts";
import { isAlive, suite } from "../../support/suite.ts";

const PATIENCE = { timeout: 60_000 };

describe.each(WAYS_TO_SPAWN)("started the %s way", (way) => {
  useSpawn(way);

  test("a timeout ends the whole process group, even one that ignores SIGTERM", async () => {
    const project = suite(
      { "a.in": `#@ timeout=1\ntrap '' TERM; sleep 600 & echo $! > "$1/pid"; wait` },
      { args: ["{project}"] },
    );
    expect(project.report().byId.a).toMatchObject({ verdict: "timeout", message: "still running after 1 s" });
    await vi.waitUntil(() => !isAlive(project.read("pid")), PATIENCE);
  });

  test("a grandchild that holds the pipes open is a timeout, not a hang or a pass", () => {
    const project = suite({ "a.in": "#@ timeout=1\necho 1; sleep 600 &", "a.base": "1\n" });
    const { verdict, message } = project.report().byId.a;
    expect(verdict).toBe("timeout");
    expect(message).toContain("kept its output open");
  });

  test("so is one that has left the process group", () => {
    const escape = `require("child_process").spawn("sleep", ["20"], { detached: true, stdio: "inherit" }).unref()`;
    const project = suite(
      { "a.in": escape },
      { engine: { command: [process.execPath, "{input}"] }, timeout: 2 },
    );
    expect(project.verdicts()).toEqual({ a: "timeout" });
  });

  test("what a grandchild prints after the engine has ended is still compared", () => {
    const project = suite({ "a.in": "echo 1; (sleep 0.2; echo late) &", "a.base": "1\n" });
    expect(project.verdicts()).toEqual({ a: "diff" });
  });

  test("silence is a timeout of its own", () => {
    const { verdict, message } = suite({ "a.in": "#@ idleTimeout=0.3\necho 1; sleep 600" }).report().byId.a;
    expect([verdict, message]).toEqual(["timeout", "printed nothing for 0.3 s"]);
  });

  test("a flood of output meets the cap", () => {
    const project = suite({ "a.in": "#@ maxOutput=1\nyes" });
    expect(project.report().byId.a).toMatchObject({
      verdict: "error",
      message: expect.stringContaining("1 MB"),
    });
    expect(project.read(".basecheck/results/a.stdout")).toHaveLength(2 ** 20);
  });

  test("/dev/stdout and /dev/stderr work as in a shell pipeline", () => {
    const project = suite({
      "a.in": "echo 1; echo 2 > /dev/stdout; echo 3; echo e > /dev/stderr",
      "a.base": "1\n2\n3\n",
    });
    expect(project.verdicts()).toEqual({ a: "pass" });
  });

  test("stdin is empty unless given", () => {
    const project = suite(
      {
        "none.in": "text",
        "own.in": "#@ stdin\n1.5",
        "file.in": "#@ stdin=feed.txt",
        "scenarios/feed.txt": "fed\n",
      },
      { engine: { command: ["cat"] } },
    );
    project.runWith({ input: "ours" }, "run");
    const outputs = ["none", "own", "file"].map((id) => project.read(`.basecheck/results/${id}.tst`));
    expect(outputs).toEqual(["", "#@ stdin\n1.5", "fed\n"]);
  });

  test("the numeric locale is pinned, even against LC_ALL, and env adds up", () => {
    const project = suite(
      { "a.in": '#@ env B={name}\necho "$LC_NUMERIC/$LC_ALL/$LANG/$A/$B"', "a.base": "C//de_DE.UTF-8/1/a\n" },
      { env: { A: "1", B: "2" } },
    );
    expect(project.runWith({ env: { LC_ALL: "de_DE.UTF-8", LC_NUMERIC: "de_DE" } }, "run").code).toBe(0);
  });

  test("scenario text never reaches a shell", () => {
    const project = suite(
      { "$(touch x);`id`.in": "#@ matrix v='$(touch y) {project}'" },
      { engine: { command: ["echo", "{input}", "{v}"] } },
    );
    const [{ outputs }] = project.report().cases;
    expect(project.read(outputs[0].tst.file)).toBe("$(touch x);`id`.in $(touch y) {project}\n");
  });

  test("Ctrl-C ends the children, and reports what finished", async () => {
    const project = suite(
      {
        "a.in": "echo 1",
        "a.base": "1\n",
        "b.in": 'echo $$ > "$1/draft"; mv "$1/draft" "$1/pid"; sleep 600',
        "c.in": "",
      },
      { args: ["{project}"] },
    );
    const { child, ended } = project.start("run", "-j1", "--update", "--reporter", "json=report.json");
    await vi.waitUntil(() => project.exists("pid"), PATIENCE);
    child.kill("SIGINT");
    expect((await ended).code).toBe(130);
    expect(JSON.parse(project.read("report.json")).cases.map((result) => result.verdict)).toEqual([
      "pass",
      "notrun",
      "notrun",
    ]);
    expect(isAlive(project.read("pid"))).toBe(false);
  });

  test("--verbose shows output before the case ends", async () => {
    const project = suite({ "a.in": "echo early; sleep 600" });
    const { child, seen, ended } = project.start("run", "--verbose");
    await vi.waitUntil(() => seen.stdout.includes("early"), PATIENCE);
    child.kill("SIGINT");
    expect((await ended).stdout).toContain("[a] early\n");
  });
});
