import fc from "fast-check";
import { expect, test } from "vitest";
import { split } from "../../../../harness/run/shards/split.ts";
import { readTimings, weighBy } from "../../../../harness/run/shards/timings.ts";
import { newProject } from "../../../support/project.ts";

const task = (key, more = {}) => ({ key, cases: [{ id: key }], slots: 1, locks: [], after: [], ...more });
const idsIn = (shards) => shards.map((cases) => cases.map(({ id }) => id));

test("shards are complete, disjoint, keep chains whole, and do not depend on the order of discovery", () => {
  const spec = fc.record({ time: fc.nat(50), after: fc.array(fc.nat(60), { maxLength: 2 }) });
  fc.assert(
    fc.property(fc.array(spec, { maxLength: 30 }), fc.integer({ min: 1, max: 9 }), (specs, count) => {
      const tasks = [];
      for (const [at, { after }] of specs.entries())
        tasks.push(task(String(at), { after: after.flatMap((earlier) => tasks[earlier] ?? []) }));
      const weigh = ({ id }) => specs[id].time;
      const shards = idsIn(split(tasks, count, weigh));
      const homeOf = ({ key }) => shards.findIndex((ids) => ids.includes(key));
      expect(shards.length).toBeLessThanOrEqual(count);
      expect(
        shards
          .flat()
          .map(Number)
          .sort((a, b) => a - b),
      ).toEqual(specs.map((_, at) => at));
      for (const task of tasks) for (const need of task.after) expect(homeOf(need)).toBe(homeOf(task));
      expect(idsIn(split(tasks.toReversed(), count, weigh))).toEqual(shards);
    }),
    { seed: 8, numRuns: 200 },
  );
});

test("times balance the shards, and a wide case counts for each of its slots", () => {
  const times = { a: 9, b: 4, c: 3, d: 2 };
  const tasks = Object.keys(times).map((key) => task(key));
  expect(idsIn(split(tasks, 2, ({ id }) => times[id]))).toEqual([["a"], ["b", "c", "d"]]);
  expect(idsIn(split(tasks, 2))).toEqual([
    ["a", "c"],
    ["b", "d"],
  ]);
  expect(idsIn(split([...tasks, task("e", { slots: 4 })], 2))).toEqual([["e"], ["a", "b", "c", "d"]]);
});

test("ties keep tasks together, also through others", () => {
  const tasks = [
    task("a", { locks: ["x"] }),
    task("b", { locks: ["y"] }),
    task("c", { locks: ["x", "y"] }),
    task("d"),
  ];
  expect(idsIn(split(tasks, 4, undefined, ({ locks }) => locks))).toEqual([["a", "b", "c"], ["d"]]);
});

test("sections add up, and a case with no time is an average one", () => {
  const cases = ["a/b#c", "a/d", "a", "stopped"].map((id) => ({ id }));
  const timings = [
    { id: "a/b#c/x", durationMs: 10 },
    { id: "a/b#c/y/z", durationMs: 20 },
    { id: "a/d", durationMs: 10 },
    { id: "a/gone", durationMs: 1000 },
    { id: "stopped", durationMs: 0, verdict: "notrun" },
  ];
  expect(cases.map(weighBy(timings, cases))).toEqual([30, 10, 20, 20]);
  expect(cases.map(weighBy([], cases))).toEqual([1, 1, 1, 1]);
});

test("a timings file is read in any ordinary encoding, and a bad one is named", () => {
  const text = '{"cases": [\r\n{"id": "é", "durationMs": 2}]}\r\n';
  const project = newProject({
    "utf16.json": Buffer.from(`\uFEFF${text}`, "utf16le"),
    "cut.json": text.slice(0, 20),
    "wrong.json": { cases: [{ id: "a", durationMs: "2" }] },
  });
  expect(readTimings(project.path("utf16.json"))).toEqual([{ id: "é", durationMs: 2 }]);
  expect(() => readTimings(project.path("cut.json"))).toThrow(/cut.json:2: not valid JSON/);
  expect(() => readTimings(project.path("wrong.json"))).toThrow(/cases\[0\].durationMs: expected number/);
  expect(() => readTimings(project.path("none.json"))).toThrow(/none.json: cannot read it/);
});
