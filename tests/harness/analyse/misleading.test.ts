// Summaries that once left out the one thing that mattered. Each is checked in the text report and in the view.
import { describe, expect, test } from "vitest";
import { distanceOf, labelOfDistance } from "../../../harness/analyse/rank.ts";
import { storedView, viewOutputs } from "../../../harness/analyse/view/view.ts";
import { allListed } from "../../../harness/compare/index.ts";
import { describeResult } from "../../../reporters/describe.ts";
import { suiteInProcess } from "../../support/in-process.ts";
import { judged, lines, marked } from "../../support/review.ts";
import { diff, edits } from "../compare/support.ts";

const TIGHT = { tolerance: { rel: 1e-6 } };

async function reportsOf(base, tst, options = TIGHT) {
  const { result, sides } = await judged(base, tst, options);
  const [view] = await viewOutputs(result, async () => [sides], { differences: 5, context: 0, plots: true });
  return {
    view,
    facts: Object.fromEntries(view.facts),
    stored: storedView(sides.output, 3),
    comparison: sides.output.comparison,
    text: describeResult(result, { flags: [] }, 5).join("\n"),
    label: labelOfDistance(distanceOf(result)),
  };
}

const numbersOf = ({ rows }) => rows.map(({ tst, base }) => (tst ?? base).number);

describe("the differences that are listed", () => {
  test("one changed word among 400 shifted rows comes first", async () => {
    const log = (gain, word) =>
      `${lines(400, (at) => `${at} ${((2 + Math.sin(at)) * gain).toFixed(10)}`)}${word}\n`;
    const { text, view, stored } = await reportsOf(log(1, "converged"), log(1 + 3e-6, "DIVERGED"));
    expect(text).toMatch(/^a.base:401 vs a.tst:401: the text differs\n {2}- converged\n {2}\+ DIVERGED\n/);
    expect(text).toContain("1.000003 times its baseline; but more than numbers differs");
    expect(view.summary).toBe(
      '401 lines changed; "converged" became "DIVERGED"; 400 of 800 values differ (worst: 3× the tolerance, rel error 3e-6)',
    );
    expect(view.facts[0]).toEqual(["Text", 'line 401, "converged" became "DIVERGED"']);
    for (const each of [view, stored]) expect(numbersOf(each)).toContain(401);
  });

  test("include the first, the worst and the first of each other kind", async () => {
    const odd = {
      30: "8 1.5",
      31: "9 1.5",
      40: "7 nan",
      41: "7 nan",
      50: "7 9.0",
      60: "7 1.5 !",
      61: "7 1.5 !",
    };
    const base = lines(80, (at) => `row${at} 7 1.0`);
    const tst = lines(80, (at) => `row${at} ${odd[at] ?? "7 1.5"}`)
      .replace(/row70 .*\n/, "")
      .replace("row76", "new\nrow76");
    const { comparison, view, text } = await reportsOf(base, tst);
    expect(comparison.differences).toHaveLength(20);
    expect(edits({ differences: comparison.notable })).toEqual([
      "changed 30:30",
      "changed 40:40",
      "changed 50:50",
      "changed 60:60",
      "removed 70:",
      "added :75",
    ]);
    expect(numbersOf(view)).toEqual([1, 2, 3, 4, 5, 30, 40, 50, 60, 70, 75]);
    expect(text).toContain("... and 70 more differences");
    expect(diff(base, tst, { ...TIGHT, onValue() {} }).notable).toEqual(comparison.notable);
  });

  test("the worst value of a wide line is among those that are named", async () => {
    const { text, view } = await reportsOf(`${"1.0 ".repeat(12)}1.0`, `${"1.1 ".repeat(12)}9.0`);
    expect(text).toMatch(/^ {2}column 13: 1.0 became 9.0 .*\n {2}and 4 more values/m);
    expect(view.rows[0].notes.at(-2)).toMatch(/^column 13/);
  });

  test("a word that changes late in a long line is not cut away", async () => {
    const { view } = await reportsOf(`${"1.0 ".repeat(200)}ok`, `${"1.1 ".repeat(200)}FAILED`);
    expect(view.summary).toContain('"ok" became "FAILED"');
  });
});

describe("a number in changed text", () => {
  test("is counted and shown", async () => {
    const { text, view, label } = await reportsOf("1 61.5\n", "1 131.2 L\n");
    expect(text).toContain("column 2: 61.5 became 131.2");
    expect(view.summary).toMatch(/^1 line changed; "L" is new; 1 of 2 values differs/);
    expect([marked(view.rows[0].tst.pieces), label]).toEqual(["1 [131.2 L]", "text, 531000×"]);
  });

  test.each([
    ["converged in 12 steps", "DIVERGED in 500 steps", {}, ["12 500"], undefined],
    ["t 1.5 dt 0.1", "t 2.5 cut 3 times dt 0.1", {}, ["1.5 2.5"], 1],
    ["1.0 2.0 3.0", "1.5 2.0 ******", {}, ["1.0 1.5"], undefined],
    ["a,b\n1,61.5", "a,b\n1,131.2 L", { format: "csv" }, ["61.5 131.2"], undefined],
    ["energy 1.5", "time 55.0", {}, [], 1],
    ["1.0 2.0", "0.5 1.0 2.0", {}, [], 3],
  ])("%j against %j is paired only where that is sound", (base, tst, options, pairs, unpaired) => {
    const { differences, unpairedValues, wouldPass } = diff(base, tst, options);
    const found = differences.flatMap(({ values }) => values.map((value) => `${value.base} ${value.tst}`));
    expect([found, unpairedValues, wouldPass]).toEqual([pairs, unpaired, null]);
  });
});

test("an error that grows and then turns NaN keeps its size", async () => {
  const tst = lines(300, (at) => (at > 250 ? "nan" : (1 + 0.051 * 1.04 ** (at - 250)).toFixed(12)));
  const { label, facts, text } = await reportsOf(
    lines(300, () => "1.0"),
    tst,
    { tolerance: { abs: 1e-6 } },
  );
  expect(label).toBe("NaN/Inf, 51000×");
  expect(facts.Also).toMatch(/^51000× the tolerance, at line 250/);
  expect(text).toContain("(worst: 1.0 became nan; also 51000× the tolerance)");
});

describe("two chaotic tables", () => {
  const table = (start, rows, separator = " ") => {
    let x = start;
    const next = () => (x = 3.9 * x * (1 - x));
    const row = (at) => [
      at * 500,
      ...[1.4 + next() / 20, 5 + next(), -4.6 + next() / 9].map((v) => v.toFixed(7)),
    ];
    return `Step Temp Press TotEng\n${lines(rows, (at) => row(at).join(" "))}`.replaceAll(" ", separator);
  };

  test.each([30, 400])("of %i rows are paired by step, and said to part at one", (rows) => {
    for (let seed = 1; seed <= 15; seed++) {
      const [base, tst] = [0, 1e-13].map((nudge) => table(0.1 + seed / 21 + nudge, rows));
      const { counts, differences, pattern, alignmentGaveUp } = diff(base, tst, {
        ...TIGHT,
        maxDifferences: rows,
      });
      expect([counts.added, counts.removed, alignmentGaveUp]).toEqual([0, 0, undefined]);
      expect(differences.flatMap(({ values }) => values).filter(({ field }) => field === 1)).toEqual([]);
      const line = differences[0].tstLine;
      expect(pattern).toEqual({ kind: "growth", line, agreesUntil: `Step ${(line - 2) * 500}` });
    }
  });

  test("are paired by step when one lacks a row, and in CSV", async () => {
    const tst = table(0.3 + 1e-13, 40, ",").replace(/^15000,.*\n/m, "");
    const { comparison, facts } = await reportsOf(table(0.3, 40, ","), tst, { ...TIGHT, format: "csv" });
    expect(edits({ differences: allListed(comparison) })).toContain("removed 31:");
    expect(comparison.counts).toMatchObject({ added: 0, removed: 1 });
    expect(facts.Pattern).toMatch(/^it agrees until Step \d+00, then the error grows/);
  });

  test("noise of one size is not called growth", () => {
    // From a small seed, this generator's first numbers do grow.
    let state = 123_456_789;
    const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
    const patterns = Array.from({ length: 200 }, (_, at) => {
      const count = 6 + (at % 40);
      return diff(
        lines(count, () => "1.000000000000"),
        lines(count, () => (1 + 1e-3 * random()).toFixed(12)),
      ).pattern;
    });
    expect(patterns.filter(Boolean)).toEqual([]);
  });
});

test.each([
  ["time temp pressure\n[s] [K] [Pa]\n0.0 1.0 2.0\n1.0 1.0 @", "pressure"],
  ["time [s] force [N]\n0.0 @", "force [N]"],
  ["node temp flux\nleft 1.0 @", "flux"],
  ["Solver finished ok\nenergy = @", "energy"],
  ["iter 3 residual norm @", "residual norm"],
  ["t=1.0 s, E=@ J", "E"],
  ["x = [1.0 2.0 @]", "x"],
  ["   @ x1", "x1"],
  ["0.5 s @ m", undefined],
  ["a b\n1.0 2.0\n\n1.0 @", undefined],
])("the value in %j is called %j", async (template, name) => {
  const { text, view, facts } = await reportsOf(template.replace("@", "7.5"), template.replace("@", "8.5"));
  for (const report of [text, view.rows.at(-1).notes[0], facts.Worst])
    expect(/(?:"(.*)" in )?column \d+: 7.5 became/.exec(report)[1]).toBe(name);
});

describe("plots", () => {
  const titlesOf = async (log) =>
    (await reportsOf(log(1), log(2))).view.plots.columns.map(({ title, points }) => [title, points.length]);
  const rows = (count, gain) => lines(count, (at) => `${at}.0 ${at * gain}.5`);

  test("two tables in one output are two series", async () => {
    expect(await titlesOf((gain) => `time temp\n${rows(5, 1)}radius pressure\n${rows(6, gain)}`)).toEqual([
      ["column 2, pressure", 6],
    ]);
  });

  test("a header is seen also where the lines are only sampled", async () => {
    const log = (gain) => `time temp\n${rows(3001, 1)}radius pressure\n${rows(40, gain)}`;
    expect((await titlesOf(log)).map(([title]) => title)).toEqual(["column 2, pressure"]);
  });

  test.each(["[s] [N]", "- [N]", "# (s) (N)", "step [N]", "s kN/m"])(
    "the row of units %j is no header",
    async (units) => {
      expect(await titlesOf((gain) => `step force\n${units}\n${rows(5, gain)}`)).toEqual([
        ["column 2, force", 5],
      ]);
    },
  );
});

describe("one worst value is shown and marked", () => {
  const value = (at) => (2 + Math.sin(at)).toFixed(9);
  test.each([
    ["a sign flip", lines(2000, value), lines(2000, (at) => `-${value(at)}`), {}],
    ...[undefined, 1].map((indent) => [
      `JSON with the indent ${indent}`,
      ...[0, 1].map((by) =>
        JSON.stringify(
          Array.from({ length: 500 }, (_, at) => 1.5 + by * (at === 444 ? 1 : 0.01)),
          null,
          indent,
        ),
      ),
      { format: "json" },
    ]),
  ])("in %s", async (_, base, tst, options) => {
    const { view, stored, comparison } = await reportsOf(base, tst, options);
    const { worst } = comparison;
    for (const { rows } of [view, stored]) {
      const found = rows
        .filter((row) => row.worst)
        .map(({ tst }) => [tst.number, tst.pieces.map(([text]) => text).join("")]);
      expect(found).toEqual([[worst.tstLine, worst.tst]]);
    }
    for (const points of [view.plots.errors, view.plots.columns[0].points])
      expect(points.filter((point) => point.worst)).toMatchObject([{ line: worst.tstLine, tst: worst.tst }]);
  });

  test("or, where only text differs, the first difference", async () => {
    const { view } = await reportsOf("1.0\nok\n", "1.0000001\nbad\n");
    expect(view.rows.filter(({ worst }) => worst).map(({ tst }) => tst.number)).toEqual([2]);
  });
});

test.each([
  ["", " ", { rules: [{ column: 1, rel: 0.1 }] }, "1.00{1} 1.00[1]"],
  ["", " ", { rules: [{ column: 2, rel: 0.1 }] }, "1.00[1] 1.00{1}"],
  ["", " ", { rules: [{ column: 1, ignore: true }] }, "1.00{1} 1.00[1]"],
  ["a,b\n", ",", { format: "csv", rules: [{ column: "a", rel: 0.1 }] }, "1.00{1},1.00[1]"],
])(
  "of two columns with the same numbers, the one that fails is marked: %j %j %j",
  async (header, gap, options, expected) => {
    const { view, stored } = await reportsOf(
      `${header}1.000${gap}1.000`,
      `${header}1.001${gap}1.001`,
      options,
    );
    for (const { rows } of [view, stored]) expect(marked(rows[0].tst.pieces)).toBe(expected);
  },
);

test.each([
  [{ filters: [{ drop: "^#" }] }, "baselines/a.base:5 vs"],
  [{ filters: [{ drop: "^#" }], values: [{ name: "e", match: "energy (.*)" }] }, "baselines/a.base:5 vs"],
  [{ outputs: [{ name: "stdout", convert: ["grep", "energy", "{file}"] }] }, "baselines/a.base vs"],
])("a place in a raw baseline is one of the file itself: %j", async (settings, place) => {
  const log = (energy) => `# one\nmass 2.0\n# two\n# three\nenergy ${energy}\n`;
  const project = suiteInProcess(
    { "a.in": `printf '${log(2.5)}'`, "a.base": log(1.5) },
    { rawBaseline: true, ...settings },
  );
  const { cases, run } = await project.run();
  expect(describeResult(cases[0], run)[0]).toContain(place);
});

test("so is the place of a fault in it", async () => {
  const project = suiteInProcess(
    { "a.in": "echo '[1, 2]'", "a.base": "# one\n# two\n[1,\n2 3]\n" },
    { rawBaseline: true, format: "json", filters: [{ drop: "^#" }] },
  );
  expect((await project.run()).cases[0].message).toMatch(/^baselines\/a.base:4: /);
});
