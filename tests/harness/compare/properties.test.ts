import fc from "fast-check";
import { expect, test } from "vitest";
import { scanLine } from "../../../harness/compare/fast/scan-line.ts";
import { syntaxOf } from "../../../harness/compare/fast/syntax.ts";
import { CHUNK_BYTES } from "../../../harness/compare/input/byte-reader.ts";
import { Block } from "../../../harness/compare/input/lines.ts";
import { LineRules } from "../../../harness/compare/rules/line-rules.ts";
import { Rulebook } from "../../../harness/compare/rules/rulebook.ts";
import { numbersAgree } from "./reference.ts";
import { diff, lines, same } from "./support.ts";

// PROPERTY_RUNS=100 runs a hundred times as many cases.
const scale = Number(process.env.PROPERTY_RUNS ?? 1);
const check = (runs, ...parts) =>
  fc.assert(fc.property(...parts), { seed: 20_260_101, numRuns: runs * scale });

/** Writes `units * 10 ** place` in one of several ways, all exact. */
function spell(units, place, style) {
  const sign = units < 0n ? "-" : style === 4 ? "+" : "";
  const digits = (units < 0n ? -units : units).toString();
  if (style < 2 && Math.abs(place) < 25) {
    if (place >= 0) return sign + digits + "0".repeat(place) + (style === 0 ? "" : ".0");
    const padded = digits.padStart(1 - place, "0");
    return `${sign}${padded.slice(0, place)}.${padded.slice(place)}`;
  }
  if (style === 3) return `${sign}0.${digits}D${place + digits.length}`;
  const exponent = place + digits.length - 1;
  return `${sign}${digits[0]}.${digits.slice(1)}e${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
}

const style = fc.integer({ min: 0, max: 4 });
const digitsOf = (most) =>
  fc
    .tuple(fc.integer({ min: 0, max: most }), fc.bigInt(-(10n ** 30n), 10n ** 30n))
    .map(([count, it]) => it % 10n ** BigInt(count));
const place = fc.oneof(
  { weight: 8, arbitrary: fc.integer({ min: -24, max: 4 }) },
  fc.integer({ min: -420, max: 420 }),
);
const special = fc.constantFrom("nan", "-NaN", "inf", "-inf", "+Inf", "0", "-0.0");

/** Two numbers and a tolerance whose limit is at, a hair from, or far from their distance. */
const contest = fc
  .record({
    units: digitsOf(26),
    place,
    styles: fc.tuple(style, style),
    oneStyle: fc.boolean(),
    power: fc.integer({ min: 0, max: 18 }),
    factor: fc.integer({ min: 1, max: 9 }),
    miss: fc.oneof(fc.constantFrom(-1n, 0n, 1n), digitsOf(20)),
    kind: fc.constantFrom("rel", "abs", "digits", "ulp", "single", "floor", "both", "none"),
    flags: fc.record({ integers: fc.boolean(), magnitude: fc.boolean() }),
    swap: fc
      .option(special, { freq: 2, nil: undefined })
      .chain((choice) => fc.constantFrom(choice, undefined, undefined, undefined, undefined)),
  })
  .map(({ units, place, styles, oneStyle, power, factor, miss, kind, flags, swap }) => {
    const rel = Number(`${factor}e-${power}`);
    const reach = (units * BigInt(factor)) / 10n ** BigInt(power);
    const abs = Math.min(Number(`${factor}e${place + power}`), 1e300);
    const step = BigInt(factor) * 10n ** BigInt(power);
    const [tolerance, gap] = {
      rel: [{ rel }, reach],
      abs: [{ abs }, step],
      digits: [{ digits: factor }, BigInt(factor)],
      ulp: [{ ulp: factor }, (units * BigInt(factor)) >> 52n],
      single: [{ ulp: factor, single: true }, (units * BigInt(factor)) >> 23n],
      floor: [{ abs, floor: Math.min(Math.abs(Number(`${units - step}e${place}`)), 1e300) }, step],
      both: [{ rel, abs }, power % 2 ? step : reach],
      none: [{ rel: 0 }, 0n],
    }[kind];
    const other =
      swap ?? spell((units - gap + miss) * (flags.magnitude ? -1n : 1n), place, styles[oneStyle ? 0 : 1]);
    return { base: spell(units, place, styles[0]), tst: other, tolerance: { ...tolerance, ...flags } };
  });

test("every path gives the verdict of exact arithmetic, also right at the tolerance", () => {
  const seen = { true: 0, false: 0 };
  check(1500, contest, ({ base, tst, tolerance }) => {
    const expected = numbersAgree(base, tst, tolerance);
    seen[expected]++;
    // With nothing to list, the fast path's word is final for a failure too.
    expect(same(`x ${base}\n`, `x ${tst} \n`, { tolerance, maxDifferences: 0 })).toBe(expected);
    // A second time, it meets the records that the first has set.
    const twice = diff(` ${base}\n ${base}\n`, ` ${tst}\n ${tst}`, { tolerance, maxDifferences: 0 });
    expect(twice.values.differing).toBe(expected ? 0 : 2);
    expect(
      diff(`a,b\nx,${base}`, `a,b\nx,${tst}\n`, { tolerance, format: "csv", maxDifferences: 0 }).same,
    ).toBe(expected);
  });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(400);
});

test("the fast path really settles ordinary lines", () => {
  const block = (text) => {
    const made = new Block(text.length);
    made.bytes.write(text);
    return made;
  };
  const plan = new LineRules(new Rulebook({}, []), [], [], false);
  const syntax = syntaxOf({ decimalComma: false, exactBlanks: false });
  const base = block("run-7: x=[1.2345678901234567e-05, -0.5D+03] 12 nan 7.25-13.5\n");
  const tst = block("run-7:  x=[ 1.2345678901234569e-05, -500.0] 12 NaN 7.25 -13.6\r\n");
  expect(scanLine(base, 0, tst, 0, syntax, plan)).toBe(true);
});

const PIECES = [
  ' | | |\t|,|,|;|;|.|.|-|-|+|+|:|:|/|#|(|)|"|"|=|_|e|E|d|D|q|x|j|é|\n|\r\n',
  "0|1|12|007|100|1.5| 1.5 |1.50|1.5000000001|2.250|1,5|1,50|1,234|1e5|1e-5|2.5E+03",
  "nan|inf|Infinity|info|1.#INF|snan|ab",
].flatMap((list) => list.split("|"));
const piece = fc.constantFrom(...PIECES);
/** Two texts that are nearly the same, from pieces that lie on the edges of the grammar. */
const soup = fc
  .tuple(
    fc.array(piece, { maxLength: 9 }),
    fc.nat(),
    fc.nat(1),
    fc.oneof(piece, fc.constantFrom("", " ", "0")),
  )
  .map(([pieces, at, count, other]) => [
    pieces.join(""),
    pieces.toSpliced(at % (pieces.length + 1), count, other).join(""),
  ]);

const settings = fc.constantFrom(
  {},
  { tolerance: { rel: 0.5, integers: true } },
  { tolerance: { abs: 0.1 } },
  { format: "tsv", decimal: "point", headerLine: 0, tolerance: { rel: 1e-6 } },
  { whitespace: "exact" },
  { decimal: "comma" },
  { rules: [{ column: 2, ignore: true }] },
  { rules: [{ column: [1, 3], abs: 1000, integers: true }] },
  { format: "csv", separator: ",", headerLine: 0 },
  { format: "csv", separator: ",", headerLine: 0, whitespace: "exact" },
  { format: "csv", separator: ";", decimal: "comma", headerLine: 0 },
  { format: "csv", separator: " ", decimal: "point", headerLine: 0, rules: [{ column: 2, ignore: true }] },
  { format: "csv", separator: ",", decimal: "comma", headerLine: 0 },
  { format: "csv", separator: " ", decimal: "point", headerLine: 0 },
  { format: "tsv", decimal: "point", headerLine: 0, rules: [{ column: 2, rel: 0.9 }] },
);

const NUMBERS = "0|-0|2|05|10|101|325|250|325.25|1.5|1.50|1.5000001|1.51|1.|1e-5|1.234567|nan|inf".split("|");
const JOINS = [
  " | | + | - |+ |-|+|,|'|\u202f|(|)|)e+|)e|?e|?| ± |+/-|*|*^|^|**|*10^| x 10^|x10^|*10**|E | E+|\x1b[32m",
  "i| i|im|j|*I|ms|m2|f0|f-|x+|x-|0x1.8p|+8|-250|+89228|-1*y|+ 8|E+ 8|E-039228| #| #00e| #1e",
].flatMap((list) => list.split("|"));
/** Numbers and what may join them into rarer spellings. On one side, a number or the blanks beside it change. */
const joined = fc
  .tuple(
    fc.array(fc.tuple(fc.constantFrom(...NUMBERS), fc.constantFrom(...JOINS)), {
      minLength: 1,
      maxLength: 4,
    }),
    fc.nat(),
    fc.constantFrom(...NUMBERS, "# ", " #", "#0", "#1", "#01", "+#", "-#"),
    fc.boolean(),
  )
  .map(([parts, at, other, endsInNumber]) => {
    const pieces = parts.flat().slice(0, endsInNumber ? -1 : undefined);
    const index = 2 * (at % parts.length);
    return [pieces.join(""), pieces.with(index, other.replace("#", pieces[index])).join("")];
  });

test.each([
  ["any text", soup],
  ["the rarer spellings", joined],
])("the fast path reads %s as the tokenizer does", (_, texts) => {
  const outcome = (base, tst, options) => {
    try {
      const { same, values, counts } = diff(base, tst, options);
      return same ? { same, values, counts } : { same };
    } catch (error) {
      if (error.name !== "InputError") throw error;
      return "refused";
    }
  };
  check(4000, texts, settings, ([base, tst], options) => {
    // The first line keeps the texts from being identical, which would spare them both paths.
    const [a, b] = [`1.0\n${base}`, `1.00\n${tst}`];
    const fast = outcome(a, b, { ...options, maxDifferences: 0 });
    expect(fast).toEqual(outcome(a, b, { ...options, onValue() {} }));
    expect(outcome(b, a, options).same).toBe(fast.same);
  });
});

test("a file equals itself, whatever its bytes and its format", () => {
  const format = fc.constantFrom("text", "csv", "json", "jsonl", "binary");
  const bytes = fc.oneof(
    fc.uint8Array(),
    soup.map(([text]) => Buffer.from(text)),
  );
  check(500, bytes, format, (content, format) => {
    expect(diff(content, content, { format, rules: [{ rel: 0 }] }).same).toBe(true);
  });
});

test("a chunk may end anywhere: in a number, in a character, or between CR and LF", () => {
  const row = "é 1.2345678901234567e+01 -7";
  for (let shift = 0; shift <= row.length + 3; shift++) {
    const filler = `${"x".repeat(1022)}\r\n`.repeat(CHUNK_BYTES / 1024).slice(shift);
    const [base, tst] = [`${filler}${row}\r\nend`, `${filler.replaceAll("\r", "")}${row}\nend`];
    expect(diff(base, tst)).toMatchObject({ same: true, values: { compared: 2 } });
    expect(diff(base, base.replace("678901", "678991")).counts).toEqual({ changed: 1, added: 0, removed: 0 });
  }
});

test("a change planted anywhere in a long noisy file is caught, and found on its line", () => {
  const value = (row, column, noise) =>
    (Math.sin(7 * row + column + 1) * (1 + noise * Math.cos(row))).toExponential(16);
  const table = (noise) =>
    lines(8000, (row) => `r${row} ${[0, 1, 2].map((column) => value(row, column, noise)).join(" ")}`);
  const [base, noisy] = [table(0), table(1e-12).split("\n")];
  expect(base.length).toBeGreaterThan(2 * CHUNK_BYTES);
  expect(diff(base, noisy.join("\n"))).toMatchObject({ same: true, values: { compared: 24_000 } });
  check(12, fc.nat(7999), fc.nat(2), (row, column) => {
    const planted = (Number(value(row, column, 0)) * (1 + 1.01e-9)).toExponential(16);
    const tst = noisy.with(row, noisy[row].replace(value(row, column, 1e-12), planted)).join("\n");
    expect(diff(base, tst).differences).toMatchObject([
      { tstLine: row + 1, values: [{ field: column + 2 }] },
    ]);
  });
});

test("the edits account for every line, and there are none only when all lines agree in order", () => {
  const text = fc.array(fc.constantFrom("a 1.0", "a 1.0000000001", "a 2.0", "b", "c 3"), { maxLength: 14 });
  check(600, text, text, (base, tst) => {
    const seen = [];
    const [a, b] = [base, tst].map((side) => side.map((line) => `${line}\n`).join(""));
    const { same, counts } = diff(a, b, { onLine: (line) => seen.push(line) });
    expect(seen.flatMap((line) => line.base ?? [])).toEqual(base);
    expect(seen.flatMap((line) => line.tst ?? [])).toEqual(tst);
    expect(counts.added - counts.removed).toBe(tst.length - base.length);
    expect(same).toBe(a === b || a.replaceAll("000000001", "") === b.replaceAll("000000001", ""));
  });
});

test("rows in any order agree exactly when some order of them does", () => {
  const orders = (items) =>
    items.length === 0
      ? [[]]
      : items.flatMap((item, at) => orders(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
  const number = fc.integer({ min: -1, max: 2 }).map((whole) => `${whole}.0`);
  const row = fc.tuple(number, number);
  const tolerance = fc.constantFrom({ abs: 1 }, { rel: 0.5 }, { digits: 10 }, { abs: 1, magnitude: true });
  check(600, fc.array(fc.tuple(row, row), { maxLength: 5 }), tolerance, (pairs, tolerance) => {
    const [base, tst] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
    const expected = orders(tst).some((order) =>
      order.every((row, at) => row.every((text, column) => numbersAgree(base[at][column], text, tolerance))),
    );
    const text = (rows) => rows.map((row) => row.join(" ")).join("\n");
    expect(same(text(base), text(tst), { tolerance, rules: [{ unordered: true }] })).toBe(expected);
  });
});

test("the smallest tolerances that the report offers do pass, and a little less does not", () => {
  const value = fc
    .tuple(digitsOf(18), fc.integer({ min: -20, max: -1 }))
    .map(([units, place]) => spell(units, place, 2));
  check(
    400,
    fc.array(fc.tuple(value, value), { minLength: 1, maxLength: 4 }),
    fc.nat(2),
    (pairs, maxDifferences) => {
      const [base, tst] = [0, 1].map((side) => pairs.map((pair) => pair[side]).join("\n"));
      const { wouldPass, counts } = diff(base, tst, { maxDifferences });
      // Where lines were realigned, what is missing is more than numbers.
      fc.pre(counts.changed > 0 && counts.added === 0);
      for (const key of ["rel", "abs"]) {
        expect(same(base, tst, { tolerance: { [key]: wouldPass[key] } })).toBe(true);
        expect(same(base, tst, { tolerance: { [key]: wouldPass[key] * 0.98 } })).toBe(false);
      }
    },
  );
});
