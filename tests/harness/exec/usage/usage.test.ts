import { describe, expect, test } from "vitest";
import { totalUsage } from "../../../../harness/exec/usage/usage.ts";
import { suite } from "../../../support/suite.ts";

/** `dd` fills a buffer of this size, and holds it until its reader has slept. */
const holding = (megabytes) => `dd if=/dev/zero bs=${megabytes}M count=1 2>/dev/null | sleep 1`;
const BUSY = "i=0; while [ $i -lt 60000 ]; do i=$((i + 1)); done";

describe.runIf(process.platform === "linux")("measured by the kernel", () => {
  test("the figures are the engine's with its children, and never our own size", () => {
    const project = suite({
      "quick.in": "",
      "small.in": `#@ maxMemory=10\n${holding(20)}`,
      "large.in": "#@ maxMemory=150\ndd if=/dev/zero of=/dev/null bs=200M count=1",
      "pair.in": `${holding(20)} & ${holding(20)}; wait`,
      "busy.in": `#@ maxCpu=0.005\nsh -c '${BUSY}'; times`,
      "idle.in": "#@ maxCpu=0.2 maxMemory=1000\nsleep 0.4",
      "unsure.in": "#@ maxMemory=30",
    });
    const { byId, verdicts, warnings } = project.report("-j7");
    expect(verdicts).toMatchObject({
      small: "fail",
      large: "fail",
      busy: "fail",
      idle: "new",
      unsure: "new",
    });
    expect(byId.quick.peakMemoryMb ?? 0).toBeLessThan(5);
    for (const [id, megabytes] of Object.entries({ small: 20, large: 200, pair: 40 })) {
      const measured = byId[id].peakMemoryMb ?? byId[id].memoryRangeMb[0];
      expect(Math.abs(measured - megabytes - 2), id).toBeLessThan(5);
    }
    expect(byId.large.message).toBe(
      `used ${byId.large.peakMemoryMb} MB of memory, and maxMemory allows 150 MB`,
    );
    // The shell's own account, in hundredths of a second.
    const times = [...project.read(".basecheck/results/busy.stdout").matchAll(/m([\d.]+)s/g)];
    const expectedMs = times.reduce((sum, [, seconds]) => sum + seconds * 1000, 0);
    expect(Math.abs(byId.busy.cpuMs - expectedMs)).toBeLessThan(45);
    expect(warnings).toEqual([expect.stringMatching(/unsure.in:1: maxMemory was not checked in full/)]);
  });

  test("a module is charged for its own call, and a code scenario for the programs that it runs", () => {
    const engine = `export function run({ text }) {
      const before = process.cpuUsage().user;
      while (text.includes("spin") && process.cpuUsage().user - before < 150e3);
      if (text.includes("grow")) globalThis.kept = Buffer.alloc(100 << 20, 1);
    }`;
    const modules = suite(
      { "a.in": "spin", "b.in": "", "c.in": "#@ maxCpu=60\ngrow", "engine.mjs": engine },
      { engine: { module: "engine.mjs" }, maxCpu: 0.1, maxMemory: 90 },
    );
    const { byId, verdicts } = modules.report("-j1");
    expect(verdicts).toEqual({ a: "fail", b: "new", c: "fail" });
    expect([byId.c.peakMemoryMb, byId.c.message]).toEqual([
      undefined,
      expect.stringMatching(/^used at least (9|10)\d/),
    ]);

    const code = suite({
      "scenarios/a.scenario.mjs": `import { scenario } from "basecheck";
        scenario("large", { maxMemory: 150 }, async (t) => {
          t.check((await t.engine.run("dd if=/dev/zero of=/dev/null bs=200M count=1")).exitCode).toBe(0);
        });`,
    });
    expect(code.report().cases).toMatchObject([
      { verdict: "fail", message: expect.stringMatching(/^used 20\d/) },
    ]);
  });
});

test("where nothing is measured, no figure is given and each limit says so", () => {
  const project = suite({ "a.in": "#@ maxCpu=1 maxMemory=1\necho 1", "a.base": "1\n" });
  const { stdout } = project.runWith({ env: { BASECHECK_SPAWN: "node" } }, "run", "--reporter", "json");
  expect(stdout).not.toMatch(/cpuMs|MemoryMb|RangeMb/);
  expect(JSON.parse(stdout).warnings).toEqual([
    "scenarios/a.in:1: maxCpu was not checked: no CPU time was measured",
    "scenarios/a.in:1: maxMemory was not checked in full: no memory was measured",
  ]);
});

test("a total is known only as far as all its parts are", () => {
  const large = { cpuMs: 2, peakMemoryMb: 200 };
  const quick = { cpuMs: 1, memoryRangeMb: [0, 60] };
  expect(totalUsage([large, quick])).toEqual({ cpuMs: 3, peakMemoryMb: 200 });
  expect(totalUsage([quick, quick])).toEqual({ cpuMs: 2, memoryRangeMb: [0, 60] });
  expect([totalUsage([large, {}]), totalUsage([])]).toEqual([{}, {}]);
});
