import fc from "fast-check";
import { expect, test } from "vitest";
import { distanceOf, labelOfDistance, worstFirst } from "../../../harness/analyse/rank.ts";
import { highlightLines } from "../../../harness/analyse/view/highlights.ts";
import { Thinned, WORST_AND_EXTREMES } from "../../../harness/analyse/view/thinning.ts";
import { viewOutputs } from "../../../harness/analyse/view/view.ts";
import { judged, lines, marked } from "../../support/review.ts";

async function viewOf(base, tst, options = {}, limits = {}) {
  const { result, sides } = await judged(base, tst, options);
  const [view] = await viewOutputs(result, async () => [sides], {
    differences: 50,
    context: 1,
    plots: true,
    ...limits,
  });
  return view;
}

const LOOSE = { tolerance: { rel: 1e-3 } };

test.each([
  ["x 1.23456e+03", "x 1.24999e+03", "x 1.2[3456]e+03", "x 1.2[4999]e+03"],
  ["1.5e-3", "1.5e-4", "[1.5e-3]", "[1.5e-4]"],
  ["a  2.5", "a -2.5", "a  [2.5]", "a [-2.5]"],
  ["19.5", "195.0", "[19.5]", "[195.0]"],
  ["1.00001 2.0", "1.00002 3.0", "1.0000{1} [2.0]", "1.0000{2} [3.0]"],
  ["e = 0.5", "e = NaN", "e = [0.5]", "e = [NaN]"],
  ["solver cg ok", "solver big gmres ok", "solver [cg] ok", "solver [big gmres] ok"],
  ["ok", "\x1b[31mok", "[ok]", "[\\x1b[31mok]"],
])("%j against %j is marked where it differs", async (base, tst, markedBase, markedTst) => {
  const [row] = (await viewOf(base, tst, LOOSE)).rows;
  expect([marked(row.base.pieces), marked(row.tst.pieces)]).toEqual([markedBase, markedTst]);
});

test("marking never changes a line's text", () => {
  const line = fc
    .array(fc.constantFrom("1.5", "-2e3", " ", "\t", "x", "é", "😀", ",", "NaN", "7", "\u00a0"))
    .map((pieces) => pieces.join(""));
  const property = fc.property(line, line, (base, tst) => {
    const sides = highlightLines({ base, tst, agree: false, values: [] });
    expect(sides.map((pieces) => pieces.map(([text]) => text).join(""))).toEqual([base, tst]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a very long line is cut to the value that fails", async () => {
  const line = (middle) => `${"1.25 ".repeat(5000)}${middle}${" 1.25".repeat(5000)}`;
  const [row] = (await viewOf(line("7.50"), line("7.75"))).rows;
  expect(marked(row.tst.pieces)).toMatch(/^… 7\.\[75\]( 1\.25){199}\s+…$/);
});

test("rows are the first differences and the worst, each among its neighbours", async () => {
  const tst = lines(100, (at) => (at === 80 ? "9.0" : at % 10 === 0 ? "1.5" : "1.0"));
  const { rows, omitted } = await viewOf(
    lines(100, () => "1.0"),
    tst,
    {},
    { differences: 2 },
  );
  const sketch = rows.map(
    ({ afterGap, worst, tst }) => `${afterGap ? "… " : ""}${tst.number}${worst ? "!" : ""}`,
  );
  expect(sketch.join(" ")).toBe("… 9 10 11 … 19 20 21 … 79 80! 81");
  expect(omitted).toBe("7 more differences not shown");
});

test("added and removed lines, a new column and JSON paths are all shown", async () => {
  const kinds = (view) =>
    view.rows.map(({ kind, notes }) => [kind, notes?.[0].split(" (")[0]].join(" ").trim());
  expect(kinds(await viewOf("a\nb\nc\n", "a\nc\nd\n"))).toEqual(["same", "removed", "same", "added"]);
  expect(kinds(await viewOf("t,u\n1,2\n", "t,u,v\n1,2,3\n", { format: "csv" }))).toEqual([
    'added column "v" added',
  ]);
  expect(kinds(await viewOf('{"a": 1.5, "b": 1}', '{"a": 2.5}', { format: "json" }))).toEqual([
    "changed $.a: 1.5 became 2.5",
    "removed $.b removed",
  ]);
});

test("each table of a log gets plots of its own, named from its heading, worst first", async () => {
  const log = (gain) =>
    `# time speed\n${lines(5, (at) => `${at}.0 ${at * gain}.5`)}${lines(5, (at) => `iter ${at} norm ${at + gain}.5`)}`;
  const { plots } = await viewOf(log(1), log(3));
  expect(plots.columns.map(({ title }) => title)).toEqual(["column 2, speed", "column 4 of “iter # norm #”"]);
  expect(plots.columns[0].points.map(({ x, tstValue }) => [x, tstValue]).at(-1)).toEqual([6, 15.5]);
});

test("the plots of a long output keep every lone spike, in few points", async () => {
  const spikes = { 7777: "1.1", 23_456: "1.0004", 39_999: "1.002" };
  const tst = lines(40_000, (at) => spikes[at] ?? `1.00000${at % 10}`);
  const { plots, rows } = await viewOf(
    lines(40_000, () => "1.0"),
    tst,
    LOOSE,
    { differences: 1 },
  );
  for (const points of [plots.errors, plots.columns[0].points]) {
    expect(points.length).toBeLessThan(800);
    expect(
      Object.fromEntries(points.filter(({ share }) => share > 0.1).map((point) => [point.x, point.tst])),
    ).toEqual(spikes);
  }
  expect(rows.map(({ tst }) => tst.number)).toEqual([7776, 7777, 7778]);
});

test("thinning keeps the worst point and the extremes of both sides", () => {
  const point = fc.record({ baseValue: fc.integer(), tstValue: fc.integer(), share: fc.nat() });
  const property = fc.property(fc.array(point, { minLength: 1, maxLength: 300, size: "max" }), (all) => {
    const thinned = new Thinned(WORST_AND_EXTREMES, 4);
    for (const [x, point] of all.entries()) thinned.add({ ...point, x });
    expect(thinned.points.length).toBeLessThanOrEqual(4 * WORST_AND_EXTREMES.length);
    for (const score of WORST_AND_EXTREMES) {
      expect(Math.max(...thinned.points.map(score))).toBe(Math.max(...all.map(score)));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("when a side has changed since the run, the view says so and shows what was recorded", async () => {
  const { result, sides } = await judged("1.5\n", "2.5\n");
  const moved = { ...sides, base: { text: "2.5\n" }, isCurrent: async () => false };
  const [view] = await viewOutputs(result, async () => [moved], { differences: 5, context: 1, plots: true });
  expect(marked(view.rows[0].base.pieces)).toBe("[1.5]");
  expect(view.facts.at(-1)[1]).toMatch(/has changed since the run/);
});

test("cases are ranked by how far beyond their tolerance they are", async () => {
  const results = [
    { verdict: "skip", outputs: [] },
    { verdict: "crash", outputs: [] },
  ];
  for (const tst of ["n 5 1.0", "n 5 1.0005", "n 5 1.002", "n 9 1.0", "n 6 1.01", "n 5 2.0", "m 5 1.0"]) {
    results.push((await judged("n 5 1.0", tst, LOOSE)).result);
  }
  const ranked = worstFirst(results, (result) => result).map((result) => {
    const distance = distanceOf(result);
    return distance ? labelOfDistance(distance) : result.verdict;
  });
  expect(ranked).toEqual(["crash", "text", "integer, 9.9×", "integer", "500×", "2×", "50%", "0%", "skip"]);
});
