import { expect, test } from "vitest";
import { causesOf } from "../../harness/run/causes.ts";
import { ResultStore } from "../../harness/store/results/store.ts";
import { selectAll, suiteInProcess } from "../support/in-process.ts";

const numbered = (count, make) =>
  Object.assign({}, ...Array.from({ length: count }, (_, at) => make(String(at).padStart(2, "0"))));
const differing = (name, base, tst) => ({ [`${name}.in`]: `echo '${tst}'`, [`${name}.base`]: `${base}\n` });
const selected = async (project, selection) =>
  (await selectAll(project, selection)).cases.map(({ id }) => id);
const sizes = ({ causes }) => causes.map(({ title, ids }) => [title, ids.length]);

test("the console ends with the causes, and each selection is its cases alone", async () => {
  const project = suiteInProcess({
    ...numbered(47, (n) => ({ [`flow/a${n}.in`]: "echo no mesh >&2; exit 3" })),
    ...numbered(12, (n) => differing(`flow/noise${n}`, "1.0", `1.00000001${n}`)),
    ...differing("flow/bug", "1.0", "2.0"),
    ...differing("flow/nan", "1.0", "nan"),
    ...differing("flow/good", "1.0", "1.0"),
    "flow/four.in": "exit 4",
    "other.in": "exit 3",
  });
  // It has the same cause, but is not of the run below.
  await project.run(["other"]);
  const summary = await project.run(["flow"], { jobs: 2, reporters: [`console=${project.path("log")}`] });
  expect(sizes(summary)).toEqual([
    ["fail: exit code 3, expected 0", 47],
    ["diff: numbers differ, the worst by less than rel 1e-6", 12],
    ["diff: numbers differ, the worst by rel 1e-3 or more", 1],
    ["fail: exit code 4, expected 0", 1],
    ["diff: NaN or an infinity", 1],
  ]);
  const [exits, noise, bug] = summary.causes;
  const log = project.read("log");
  expect(log).toMatch(
    /\n62 failures by cause\n {2}47 {2}fail: exit code 3.*\n +such as flow\/a00: no mesh\n.* --cause \w{7}\n/,
  );
  expect(log).toContain("such as flow/noise11: ");
  expect(log.match(/^(FAIL|DIFF) /gm)).toHaveLength(9);
  expect(log).toContain("53 more failures");
  expect(bug.selection).toEqual(["flow/bug"]);

  project.put({ "flow/a00.in": "#@ skip" });
  await project.run(["flow/a00"]);
  expect(await selected(project, { causes: [exits.selection[1]] })).toEqual(exits.ids);
  expect((await project.accept([], { cause: [noise.selection[1]] })).text).toContain("12 cases accepted");
  expect(project.read("baselines/flow/bug.base")).toBe("1.0\n");

  await expect(selected(project, { causes: ["1234567"] })).rejects.toThrow("no such list");
  project.write({
    [`.basecheck/results/@causes/${exits.selection[1]}.json`]: { version: 1, ids: ["other"] },
  });
  await expect(selected(project, { causes: [exits.selection[1]] })).rejects.toThrow("damaged");
});

test("a cause selects single sections of a scenario in code", async () => {
  const project = suiteInProcess({
    "scenarios/s.scenario.mjs": `import { scenario } from "basecheck";
        scenario("sums", async (t) => {
          for (let n = 0; n < 12; n++) await t.section("part " + n, () => t.check(n % 2).toBe(0));
        });`,
  });
  const [{ ids, selection }] = (await project.run()).causes;
  expect(ids).toHaveLength(6);
  const again = await project.run([], { select: { causes: [selection[1]] } });
  expect(again.cases.map(({ id }) => id)).toEqual(ids);
});

test("paths and numbers do not split a cause, exit codes do, and the rarest share an entry", async () => {
  const { project } = await selectAll(suiteInProcess({ "a.in": "" }));
  const of = (messages) => ({
    causes: causesOf(
      messages.map((message, at) => ({ id: `c${at}`, verdict: "error", message, outputs: [] })),
      new Map(),
      new ResultStore(project),
    ),
  });
  const lost = ["a/b.dat: only 3 rows", "c/d.dat: only 2.5e3 rows", "e\\f.dat: only -1 rows"];
  expect(sizes(of([...lost, "exit code 12", "exit code 13"]))).toEqual([
    ["error: PATH: only N rows", 3],
    ["error: exit code 12", 1],
    ["error: exit code 13", 1],
  ]);
  expect(of(lost).causes).toBeUndefined();
  const many = sizes(of(Array.from({ length: 20 }, (_, at) => `exit code ${at}`)));
  expect([many.length, many.at(-1)]).toEqual([12, ["9 other causes", 9]]);
});

test("a large change counts, however many changed integers come before it", async () => {
  const log = (count, energy) => `${`steps ${count}\n`.repeat(30)}energy ${energy}`;
  const project = suiteInProcess({
    ...numbered(4, (n) => differing(`count${n}`, log(10, "1.0"), log(11, "1.0"))),
    ...differing("bug", log(10, "1.0"), log(11, "2.0")),
  });
  expect(sizes(await project.run())).toEqual([
    ["diff: integers changed", 4],
    ["diff: numbers differ, the worst by rel 1e-3 or more", 1],
  ]);
});

test("a large change under a loose rule does not hide among noise under a tight tolerance", async () => {
  const log = (noise, flux) => `${`u ${noise}\n`.repeat(30)}flux ${flux}`;
  const project = suiteInProcess({
    ...numbered(4, (n) => differing(`noise${n}`, log("1.0", "1.0"), log("1.0000001", "1.0"))),
    "bug.in": `#@ rule lines=flux rel=0.1\necho '${log("1.0000001", "2.0")}'`,
    "bug.base": `${log("1.0", "1.0")}\n`,
  });
  expect(sizes(await project.run())).toEqual([
    ["diff: numbers differ, the worst by less than rel 1e-6", 4],
    ["diff: numbers differ, the worst by rel 1e-3 or more", 1],
  ]);
});

test("the closing commands of a partial run leave the failures of earlier runs alone", async () => {
  const project = suiteInProcess({
    ...numbered(2, (n) => differing(`noise${n}`, "1.0", "1.00001")),
    ...differing("bug", "1.0", "2.0"),
  });
  const reporters = [`console=${project.path("log")}`];
  await project.run([], { reporters });
  expect(project.read("log")).toMatch(/ review --config .*json.\n.* accept --config .*json.\n/);
  await project.run(["noise*"], { reporters });
  expect(project.read("log")).toMatch(/ review .* noise00 noise01\n.* accept .* noise00 noise01\n/);
});

test("a case with a new output does not pass for noise", async () => {
  const project = suiteInProcess({
    ...numbered(4, (n) => differing(`noise${n}`, "1.0", "1.0000001")),
    "extra.in": "#@ outputs=stdout,log\necho 1.0000001; echo nan > log",
    "extra.base": "1.0\n",
  });
  const summary = await project.run([], { reporters: [`markdown=${project.path("a.md")}`] });
  expect(sizes(summary)).toEqual([
    ["diff: numbers differ, the worst by less than rel 1e-6", 4],
    ["diff: numbers differ, the worst by less than rel 1e-6; an output is new", 1],
  ]);
  expect(summary.cases[0].message).toMatch(/^log has no baseline yet; stdout: 1 line changed/);
  expect(project.read("a.md")).toContain("<code>extra</code> <code>new output, 100×</code>");
  expect(project.read("a.md")).toContain("log has no baseline yet, and is in ");
});
