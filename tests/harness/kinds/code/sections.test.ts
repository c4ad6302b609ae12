// The tracker and a pass's sections together, with no process between them.
import fc from "fast-check";
import { expect, test } from "vitest";
import { SectionTracker } from "../../../../harness/kinds/code/tracker.ts";
import { EventLog } from "../../../../harness/kinds/code/worker/event-log.ts";
import { Sections } from "../../../../harness/kinds/code/worker/sections.ts";
import { sectionFilterOf } from "../../../../harness/project/section-filter.ts";

/** A tree is an object of sections. A leaf is `{}`, or "throws". */
async function walk(tree, filter?) {
  const tracker = new SectionTracker(filter);
  const seen = { cases: [], ran: [], passes: 0 };
  for (; !tracker.done; seen.passes++) {
    const events = [];
    const log = new EventLog("id", (sent) => events.push(...sent));
    const sections = new Sections(tracker.route, log, "");
    const bodyOf = (node) => async () => {
      if (node === "throws") throw new Error("no");
      for (const [name, child] of Object.entries(node)) await sections.declarer()(name, bodyOf(child));
    };
    await sections.run([], bodyOf(tree)).catch(() => {});
    const { node, kind } = tracker.advance([...events, ...log.close()]);
    seen.ran.push(node.path.join("/"));
    if (kind === "case") seen.cases.push(node.path.join("/"));
  }
  return seen;
}

const TREE = { a: { x: {}, y: {} }, b: { c: { x: {} }, z: {} }, d: {} };

test("each leaf takes one pass", async () => {
  expect(await walk(TREE)).toMatchObject({ cases: ["a/x", "a/y", "b/c/x", "b/z", "d"], passes: 5 });
});

test.each([
  [{ patterns: ["a"] }, ["a/x", "a/y"]],
  [{ patterns: ["a", "y"] }, ["a/y"]],
  [{ patterns: ["x"] }, ["a/x", "b/c/x"]],
  [{ patterns: ["B", "x"] }, ["b/c/x"]],
  [{ patterns: ["*", "z"] }, ["b/z"]],
  [{ patterns: ["nothing"] }, []],
  [{ names: ["b/c", "d"] }, ["b/c/x", "d"]],
  [{ names: ["b"], patterns: ["x"] }, ["b/c/x"]],
])("%j selects %j", async (filter, cases) => {
  expect((await walk(TREE, filter)).cases).toEqual(cases);
});

test("a full path runs no other section", async () => {
  expect((await walk(TREE, { patterns: ["b", "z"] })).ran).toEqual(["b/z"]);
  expect((await walk(TREE, { names: ["b/z"] })).ran).toEqual(["b/z"]);
});

test("lists of names narrow each other", () => {
  expect(sectionFilterOf([["a", "b/z"], undefined, ["a/x", "b"]])?.names?.toSorted()).toEqual(["a/x", "b/z"]);
  expect(sectionFilterOf([undefined, ["", "a"]])).toBeUndefined();
});

test("every leaf of any tree is a case exactly once, whichever of them throw", async () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.dictionary(
      fc.constantFrom("a", "b", "c"),
      fc.oneof({ maxDepth: 3 }, fc.constantFrom({}, "throws"), tie("tree")),
    ),
  }));
  const leavesOf = (node, path) =>
    node === "throws" || Object.keys(node).length === 0
      ? [path.join("/")]
      : Object.entries(node).flatMap(([name, child]) => leavesOf(child, [...path, name]));
  const property = fc.asyncProperty(tree, async (root) => {
    expect((await walk(root)).cases).toEqual(leavesOf(root, []));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
