import { expect, test } from "vitest";
import { suiteInProcess } from "../../../support/in-process.ts";

const parts = (...names) =>
  `#@ basecheck baseline 1\n${names.map((name) => `#@ case="${name}" output="stdout"\n1\n`).join("")}`;
const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${"ab12".repeat(16)}\nsize 25\n`;
const CONFLICT = "<<<<<<< HEAD\necho 1\n=======\necho 2\n>>>>>>> topic\n";

test.each([
  ["a.in:1: the settings after", "# @ matrix n=1,2\necho 1\n", ["n=1", "n=2"], {}],
  ["a.in:2: ", "echo 1 #s0\n#echo 1 #s1 # tighter\n", ["s0", "s1"], {}],
  ["a.in: it is a Git LFS pointer", POINTER, ["s0", "s1"], {}],
  ["a.in:1: a merge conflict", CONFLICT, ["s0", "s1"], {}],
  ['"m=3,n=1" has no baseline', "#@ matrix m=3 n=1\necho 1\n", ["n=1,m=3"], {}],
  ['"fine" has no baseline', "#@ fine:\necho 1 #fine\n", ["Fine"], {}],
  ["matches no scenario", "echo 1\n", ["n=1"], { overrides: [{ match: "aa", matrix: { n: [1] } }] }],
])("prune keeps a case that only seems gone: %s", async (reason, script, names, settings) => {
  const project = suiteInProcess({ "a.in": script, "a.base": parts(...names) }, settings);
  expect(await project.prune()).toMatchObject({ code: 1, text: expect.stringContaining(reason) });
  expect(project.read("baselines/a.base")).toBe(parts(...names));
});

test("prune deletes the old name once the new one has a baseline, whatever slips other scenarios have", async () => {
  const project = suiteInProcess({
    "a.in": "#@ matrix m=3 n=1,4\necho 1\n",
    "a.base": parts("m=3,n=1", "n=1,m=3", "n=2,m=3"),
    "b.in": "# @ matrix n=1,2\necho 1\n",
  });
  expect((await project.prune()).code).toBe(0);
  expect(project.read("baselines/a.base")).toBe(parts("m=3,n=1"));
});

test("a scenario that is a pointer is an error, and the others run, also one for a merge tool", async () => {
  const project = suiteInProcess({
    "a.in": POINTER,
    "b.in": `cat <<END\n${CONFLICT}END\n`,
    "c.in": "echo 1",
  });
  expect((await project.update()).cases).toMatchObject([
    { verdict: "error", message: expect.stringContaining("git lfs pull") },
    { id: "b", verdict: "new" },
    { id: "c", verdict: "new" },
  ]);
});
