// allLimits, period, numbersOnly, ignoreLineBreaks and oneSign, in each format that has them.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareNumbers, compareSync } from "../../../harness/compare/index.ts";
import { npy } from "../../support/arrays.ts";
import { diff, edits, report, same } from "./support.ts";

const ruled = (...rules) => ({ rules });
const array = (values, layout?) => npy(Float64Array.from(values), layout);

/** The verdict on two lists of numbers, which must be the same in every format, and with no differences listed. */
function everywhere(base, tst, tolerance) {
  const written = (values) => values.map((value) => value.toExponential());
  const spellings = {
    text: (values) => `${written(values).join(" ")}\n`,
    csv: (values) => `a\n${written(values).join("\n")}\n`,
    json: (values) => `[${written(values).join()}]`,
    jsonl: (values) => `[${written(values).join()}]\n`,
    xml: (values) => `<a>${written(values).join(" ")}</a>`,
    yaml: (values) => `a: [${written(values).join(", ")}]\n`,
    npy: array,
  };
  const verdicts = Object.entries(spellings).map(([format, spell]) => [
    format,
    same(spell(base), spell(tst), { format, tolerance, maxDifferences: 0 }),
  ]);
  const verdict = verdicts[0][1];
  expect(verdicts.filter(([, other]) => other !== verdict)).toEqual([]);
  return verdict;
}

describe("allLimits", () => {
  test.each([
    [1000, 1000.5, { rel: 1e-3, abs: 1 }, true],
    [1000, 1000.5, { rel: 1e-3, abs: 0.25 }, false],
    [0.001, 0.002, { rel: 1e-3, abs: 1 }, false],
    [1, 1.5, { rel: 0.5, abs: 0.5 }, true],
    [1, 1.5, { rel: 0.5, abs: 0 }, false],
    [1000, 1000.5, { rel: 1e-3, abs: 0.25, floor: 1 }, true],
    [1000, 1000.5, { abs: 1, floor: 1 }, false],
    [1, 1 + 2 ** -50, { rel: 1e-9, ulp: 4 }, true],
    [1, 1 + 2 ** -50, { rel: 1e-9, ulp: 3 }, false],
    [1, 1 + 2 ** -50, { rel: 1e-17, ulp: 4 }, false],
    [1, 1 + 2 ** -50, { rel: 1e-9, ulp: 0 }, false],
    [1, 1 + 2 ** -50, { ulp: 4 }, true],
    [2, 2.25, { rel: 0.5, absOfMax: 0.1 }, false],
    [2, 2.25, { rel: 0.5, absOfMax: 0.2 }, true],
  ])("%d against %d under %j: %s", (base, tst, limits, agrees) => {
    expect(everywhere([base], [tst], { ...limits, allLimits: true })).toBe(agrees);
  });

  test("in a rule it adds to the general limits, and no larger rel is offered beside them", () => {
    const options = { tolerance: { rel: 1e-3, abs: 0.25 }, rules: [{ column: 2, allLimits: true }] };
    expect(same("1000.0 5.0", "1000.5 5.0", options)).toBe(true);
    expect(report("5.0 1000.0", "5.0 1000.5", options)).not.toContain("beside the other");
    expect(same("1.00", "1.02", { tolerance: { rel: 0.1, digits: 1, allLimits: true } })).toBe(false);
  });
});

describe("period", () => {
  test.each([
    [359.9375, 0.0625, { abs: 0.125 }, true],
    [359.9375, 0.0625, { abs: 0.12 }, false],
    [-180, 180, { rel: 0 }, true],
    [10.5, 730.5, {}, true],
    [10.5, 190.5, { abs: 1 }, false],
    [10.5, -10.5, { abs: 1 }, false],
    [1e-30, 360, { rel: 0 }, false],
    // Whole turns do not widen rel, and neither a blow-up nor a fill value lies on the circle.
    [0.5, 36001, { rel: 1e-4 }, false],
    [0, 3.6e20, { abs: 1 }, false],
    [81, -999, { abs: 1 }, false],
    [359.9375, 0.0625, { abs: 1, rel: 1e-6, allLimits: true }, false],
  ])("%d against %d under %j: %s", (base, tst, limits, agrees) => {
    expect(everywhere([base], [tst], { ...limits, period: 360 })).toBe(agrees);
  });

  test("the error is the short way round, for integers and rows in any order too", () => {
    expect(compareNumbers(359, 2, { period: 360 }).absError).toBe(3);
    expect(same("0 1", "360 1", { tolerance: { period: 360 } })).toBe(true);
    expect(same("359", "0", { tolerance: { period: 360, abs: 2 } })).toBe(false);
    expect(same("359.9\n20.0\n", "20.0\n0.05\n", ruled({ unordered: true, period: 360, abs: 0.2 }))).toBe(
      true,
    );
  });
});

test("every format agrees with a plain model of allLimits and period", () => {
  // Eighths are exact in doubles, so the model needs no care with rounding.
  const eighths = (most) => fc.integer({ min: -most, max: most }).map((count) => count / 8);
  const pair = fc.tuple(eighths(400), fc.constantFrom(0, 0, 0, 16, -32), eighths(2));
  const tolerance = fc.record({
    rel: fc.constantFrom(2 ** -4, 2 ** -7),
    abs: fc.constantFrom(0.125, 0.25),
    allLimits: fc.boolean(),
    period: fc.constantFrom(undefined, 16),
  });
  const verdicts = new Set();
  const property = fc.property(fc.array(pair, { minLength: 1, maxLength: 4 }), tolerance, (pairs, limits) => {
    const { rel, abs, allLimits, period } = limits;
    const meets = (error, size) =>
      allLimits ? error <= rel * size && error <= abs : error <= rel * size || error <= abs;
    const expected = pairs.every(([value, turns, noise]) => {
      const size = Math.max(Math.abs(value), Math.abs(value + turns + noise));
      return (
        meets(Math.abs(turns + noise), size) ||
        (period !== undefined && meets(Math.abs(noise), Math.min(size, period)))
      );
    });
    verdicts.add(expected);
    const [base, tst] = [
      pairs.map(([value]) => value),
      pairs.map(([value, turns, noise]) => value + turns + noise),
    ];
    expect(everywhere(base, tst, limits)).toBe(expected);
  });
  fc.assert(property, { seed: 19, numRuns: 80 });
  expect(verdicts.size).toBe(2);
});

describe("numbersOnly", () => {
  const bare = ruled({ numbersOnly: true });

  test.each([
    ["Energy = 1.5 Ry\n", "Results\n\ntotal energy: 1.5\n", true],
    ["H2O energy: 1.5", "Energy of H2O = 1.5", true],
    ["Energy 1.5", "Total 1.6", false],
    ["Energy 1.5 2.5", "Energy 1.5", false],
    ["a 1.5\nb 2.5\n", "a 1.5\n", false],
    ["a 1.5\nb 2.5\n", "a 1.5\nb ******\n", false],
    ["a 1.5\n", "a 1.5\nb NaN\n", false],
    ["a 1.5 took 5ms", "a 1.5 took 9ms", false],
    ["a 1.5 took 5ms", "b 1.5 in 5.0000000001ms", true],
    ["a + 1.5", "a - 1.5", false],
    ["a (1.5)", "a -(1.5)", false],
    ["a $1.5", "a -$1.5", false],
    ["a 1.5", "a \u20131.5", false],
    ["a -(1.5)", "b = -( 1.5 )", true],
    ["a 1.5\nb 2.5\n", "a 1.5 b 2.5\n", false],
  ])("%j against %j: %s", (base, tst, agrees) => {
    expect(same(base, tst, bare)).toBe(agrees);
  });

  test("it keeps to its lines, counts what it drops, and needs some number", () => {
    const inBlock = ruled({ from: "^BEGIN", to: "^END", numbersOnly: true });
    expect(same("ok\nBEGIN\nx 1.5\nEND\n", "ok\nBEGIN\nnew\ny 1.5\nEND\n", inBlock)).toBe(true);
    expect(same("ok\nBEGIN\nx 1.5\nEND\n", "bad\nBEGIN\nx 1.5\nEND\n", inBlock)).toBe(false);
    expect(report("a\nb 1.5\n", "a\nc\nb 1.5\n", bare)).toBe("same: 1 value compared; 2 lines ignored");
    expect(() => diff("converged\n", "diverged\n", bare)).toThrow(/ignore all .* numbersOnly/);
  });

  test("a table's columns may be renamed, but not lost or swapped", () => {
    const agrees = (tst) => same("t,E,note\n1,2.5,ok\n", tst, { ...bare, format: "csv" });
    expect(agrees("Title\n\ntime,Energy,note\n1,2.5,fine\n")).toBe(true);
    expect(agrees("E,t,note\n2.5,1,ok\n")).toBe(true);
    expect(agrees("E,t,note\n1,2.5,ok\n")).toBe(false);
    expect(agrees("t,note\n1,ok\n")).toBe(false);
    expect(agrees("t,E,note\n1,n/a,ok\n")).toBe(false);
  });

  test("in a tree it frees texts, but not keys, truth values or digits in strings", () => {
    for (const format of ["json", "jsonl", "yaml"]) {
      const agrees = (tst) => same('{"a": "done in 5", "b": true, "c": 1.5}', tst, { ...bare, format });
      expect(agrees('{"a": "finished: 5", "b": true, "c": 1.5}'), format).toBe(true);
      expect(agrees('{"a": "done in 6", "b": true, "c": 1.5}'), format).toBe(false);
      expect(agrees('{"a": "done in 5", "b": false, "c": 1.5}'), format).toBe(false);
      expect(agrees('{"a": "done in 5", "b": true, "d": 1.5}'), format).toBe(false);
      expect(agrees('{"a": "done in 5", "b": true, "c": "lost"}'), format).toBe(false);
    }
    const xml = { format: "xml", ...ruled({ path: "$.r.a", numbersOnly: true }) };
    expect(same("<r><a>E is 1.5</a><b>x</b></r>", "<r><a>E = 1.5</a><b>x</b></r>", xml)).toBe(true);
    expect(same("<r><a>E is 1.5</a><b>x</b></r>", "<r><a>E is 1.5</a><b>y</b></r>", xml)).toBe(false);
  });
});

describe("ignoreLineBreaks", () => {
  const wrapped = ruled({ ignoreLineBreaks: true });

  test.each([
    ["v = [ 1.5  2.5\n  3.5]\n", "v = [1.5\n\n2.5 3.5 ]\n", true],
    ["1.5-2.5 the end\n", "1.5\n-2.5 the\nend\n", true],
    ["1.5 2.5\n3.5\n", "1.5\n3.5 2.5\n", false],
    ["1.5 2.5\n", "1.5\n", false],
    ["1.5 the end\n", "1.5 the\n", false],
    ["12 34\n", "1\n2 34\n", false],
    ["a b\n", "ab\n", false],
    ["(1.5 ± 0.1)e3 x\n", "(1.5 ± 0.1)e4\nx\n", false],
  ])("%j against %j: %s", (base, tst, agrees) => {
    expect(same(base, tst, wrapped)).toBe(agrees);
  });

  test("a difference names its own lines, and other lines keep their breaks", () => {
    expect(edits(diff("1.5 2.5\n3.5 4.5\n", "1.5\n2.5\n3.6\n4.5\n", wrapped))).toEqual(["changed 2:3"]);
    const inBlock = ruled({ from: "^v", to: "]", ignoreLineBreaks: true });
    expect(same("v [1.5\n2.5 3.5]\na\nb\n", "v [1.5 2.5\n3.5]\na\nb\n", inBlock)).toBe(true);
    expect(same("v [1.5\n2.5 3.5]\na\nb\n", "v [1.5 2.5\n3.5]\na b\n", inBlock)).toBe(false);
  });

  test("with numbersOnly, a text is its list of numbers", () => {
    const list = ruled({ numbersOnly: true, ignoreLineBreaks: true });
    expect(same("a 1.5\nb 2.5\n", "Results\nA=1.5, B=2.5\n", list)).toBe(true);
    expect(same("1.5 +\n2.5\n", "1.5 -\n2.5\n", list)).toBe(false);
    expect(same("1.5 - 2.5\n", "1.5 -\n2.5\n", list)).toBe(true);
    expect(same("a 1.5\nb 2.5\n", "a 1.5 b 2.5 c 0.0\n", list)).toBe(false);
  });

  test("any wrapping passes, and any changed word fails", () => {
    const word = fc.constantFrom("a", "bb", "1.5", "-2.5e3", "7", "x=0.5", "[", "NaN");
    const words = fc.array(fc.tuple(word, fc.boolean(), fc.boolean()), { minLength: 1, maxLength: 40 });
    const property = fc.property(words, fc.nat(), (all, at) => {
      const text = (side, changed = -1) =>
        all
          .map((entry, index) => (index === changed ? "9.75" : entry[0]) + (entry[side] ? "\n" : " "))
          .join("");
      expect(same(text(1), text(2), wrapped)).toBe(true);
      expect(same(text(1), text(2, at % all.length), wrapped)).toBe(false);
    });
    fc.assert(property, { seed: 19, numRuns: 60 });
  });
});

describe("oneSign", () => {
  const BASE = [
    [0.5, -0.5, 0.25],
    [0.125, 0.75, -0.75],
  ];
  const spellings = {
    text: (rows) => rows.map((row) => `${row.join(" ")}\n`).join(""),
    csv: (rows) => `a,b,c\n${rows.map((row) => `${row.join()}\n`).join("")}`,
    json: JSON.stringify,
    jsonl: JSON.stringify,
    yaml: JSON.stringify,
    xml: (rows) => `<m>${rows.map((row) => `<r>${row.join(" ")}</r>`).join("")}</m>`,
    npy: (rows) => array(rows.flat(), { shape: [2, 3] }),
    fortran: (rows) =>
      array(
        [0, 1, 2].flatMap((at) => rows.map((row) => row[at])),
        { shape: [2, 3], fortranOrder: true },
      ),
  };

  test.each(Object.keys(spellings))("in %s, just the whole vectors may change their sign", (name) => {
    const spell = spellings[name];
    const format = name === "fortran" ? "npy" : name;
    for (let bits = 0; bits < 64; bits++) {
      const signs = BASE.map((row, i) => row.map((_, j) => (bits >> (3 * i + j)) & 1));
      const tst = BASE.map((row, i) => row.map((value, j) => (signs[i][j] ? -value : value)));
      const row = signs.every((some) => new Set(some).size === 1);
      const column = String(signs[0]) === String(signs[1]);
      for (const [oneSign, agrees] of Object.entries({ row, column, table: row && column }))
        expect(same(spell(BASE), spell(tst), { format, ...ruled({ oneSign }) }), `${oneSign} ${bits}`).toBe(
          agrees,
        );
    }
  });

  test("each block has its sign, and headings, labels and lone numbers keep theirs", () => {
    const modes = (value, a, b, c, d) => `mode 1 ${value}\n1 ${a}\n\n2 ${b}\nmode 2 7.5\n1 ${c}\n2 ${d}\n`;
    const rules = ruled({ from: "^mode", oneSign: "table" }, { column: 1, exact: true });
    const agrees = (...values) => same(modes(3.5, 0.5, 0.25, 0.5, -0.5), modes(...values), rules);
    expect(agrees(3.5, -0.5, -0.25, 0.5, -0.5)).toBe(true);
    expect(agrees(3.5, 0.5, 0.25, -0.5, 0.5)).toBe(true);
    expect(agrees(3.5, -0.5, 0.25, 0.5, -0.5)).toBe(false);
    expect(agrees(-3.5, -0.5, -0.25, 0.5, -0.5)).toBe(false);
    expect(same("energy 1.5\n", "energy -1.5\n", ruled({ oneSign: "row" }))).toBe(false);
  });

  test("a path names each vector, and a later tolerance leaves the sign free", () => {
    const options = {
      format: "json",
      ...ruled({ path: "$[*].v", oneSign: "table" }, { path: "$[*].v[0]", rel: 0.1 }),
    };
    const modes = (a, b) =>
      JSON.stringify([
        { w: 1.5, v: a },
        { w: 2.5, v: b },
      ]);
    expect(same(modes([1, 0.5], [0.5, -1]), modes([1, 0.5], [-0.51, 1]), options)).toBe(true);
    expect(same(modes([1, 0.5], [0.5, -1]), modes([1, 0.5], [0.5, 1]), options)).toBe(false);
  });

  test("a report shows the number as it was written", () => {
    const said = /0.25 became -0.3 \(judged with the opposite sign.* abs error 0.05/;
    expect(report("0.5 0.25", "-0.5 -0.3", ruled({ oneSign: "row" }))).toMatch(said);
    expect(report(array([0.5, 0.25]), array([-0.5, -0.3]), ruled({ oneSign: "row" }))).toMatch(said);
  });

  test("the parts of a complex array cannot each have a sign", () => {
    const complex = (values) => array(values, { shape: [2], descr: "'<c16'" });
    expect(() => diff(complex([1, 2, 3, 4]), complex([1, -2, 3, -4]), ruled({ oneSign: "row" }))).toThrow(
      "conjugate",
    );
  });
});

test("what cannot work together is refused, and what a format lacks matches nothing", () => {
  const refused = (options) => expect(() => diff("1.5 2.5\n", "1.5 2.6\n", options));
  refused({ tolerance: { period: 360, abs: 180 } }).toThrow("any two numbers would agree");
  refused({ tolerance: { period: 360, magnitude: true } }).toThrow("not both");
  refused(ruled({ column: 1, numbersOnly: true })).toThrow("not both");
  refused({ tolerance: { abs: 0.5 }, rules: [{ column: 1, period: 1 }] }).toThrow("any two numbers");
  refused({ tolerance: { magnitude: true }, rules: [{ column: 1, period: 1 }] }).toThrow("not both");
  refused(ruled({ variable: "T", ignoreLineBreaks: true })).toThrow("is for text");
  refused(ruled({ oneSign: "row" }, { unordered: true })).toThrow("any order");
  refused(ruled({ ignoreLineBreaks: true }, { unordered: true })).toThrow("any order");
  const used = (side, format, rule) => compareSync(side, side, { format, rules: [rule] }).usedRules;
  expect(used({ text: "a\n1.5\n" }, "csv", { ignoreLineBreaks: true })).toEqual([]);
  expect(used({ text: "[1.5]" }, "json", { ignoreLineBreaks: true })).toEqual([]);
  expect(used({ bytes: array([1.5]) }, "npy", { numbersOnly: true })).toEqual([]);
  expect(used({ bytes: array([1.5]) }, "npy", { mean: 1, spread: 2 })).toEqual([]);
});
