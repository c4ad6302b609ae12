import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { examine } from "../../../../harness/analyse/calibrate/examine.ts";
import { roundUp } from "../../../../harness/analyse/calibrate/noise.ts";
import { headerLines } from "../../../../harness/analyse/calibrate/placement.ts";
import { propose } from "../../../../harness/analyse/calibrate/propose.ts";
import { compareSync } from "../../../../harness/compare/index.ts";
import { parseHeader } from "../../../../harness/kinds/input/header.ts";

/** Calibrates texts against the first, and reads the proposal back as a header would be read. */
async function calibrated([base, ...texts], { trustBaseline = true, margin = 10, ...options } = {}) {
  const policy = { margin, loosest: 0.005 };
  const textOf = (text, at) => ({ source: { text, name: "a" }, from: `run ${at + 1}` });
  const evidence = { baseline: textOf(base, 0), samples: texts.map(textOf) };
  const { quantities, masks, obstacles } = await examine(evidence, {
    options,
    current: options,
    policy,
    trustBaseline,
  });
  const advice = propose(quantities, masks, policy);
  const lines = headerLines({ advice });
  const { tolerance = options.tolerance, rules = [] } = parseHeader(
    lines.map((line) => `#@ ${line}`),
    "#",
    "a.in",
  ).layer;
  const settings = { ...options, tolerance, rules: [...(options.rules ?? []), ...rules] };
  const passes = (text) => compareSync({ text: base }, { text }, settings).same;
  if (obstacles.length === 0)
    expect(
      texts.filter((text) => !passes(text)),
      lines.join("\n"),
    ).toEqual([]);
  return { lines, advice, obstacles, kinds: obstacles.map(({ kind }) => kind), passes };
}

test("tolerances are rounded up to 1, 2 or 5", () => {
  expect([2e-16 * 10, 2.01e-9, 5.5, 1e-7, 0.00011].map(roundUp)).toEqual([2e-15, 5e-9, 10, 1e-7, 2e-4]);
});

describe("tolerances", () => {
  test("one rel covers noise of one size, with the margin", async () => {
    const texts = ["a 1.0\nb 2.0\n", "a 1.00000003\nb 2.00000002\n"];
    expect((await calibrated(texts)).lines).toEqual(["rel=5e-7"]);
    expect((await calibrated(texts, { margin: 2 })).lines).toEqual(["rel=1e-7"]);
  });

  test("a much noisier line gets a rule that takes in no other line", async () => {
    const text = (quiet, loud) => `x1 ${loud}\nx10 ${quiet}\nfree x1 ${quiet}\nx1 error ${quiet}\n`;
    const { lines, passes } = await calibrated([text("1.0", "1.0"), text("1.000000000001", "1.00001")]);
    expect(lines).toEqual(["rel=1e-11", String.raw`rule lines="^\s*x1\s+[-+.\d]" rel=1e-4`]);
    for (const line of ["x10", "free x1", "x1 error"]) {
      expect(passes(text("1.0", "1.0").replace(`${line} 1.0`, `${line} 1.000001`)), line).toBe(false);
    }
  });

  test.each([
    ["a.txt", "# t  u  flux\n[s] [K] [W]\n----\n0.5 U F\n1.5 U F\n", "column=flux"],
    ["a.txt", "0.5 U F\n1.5 U F\n", String.raw`lines="^\s*[-+.\d][-+.,;|\d\seEdD]*$" column=3`],
    ["a.txt", "U a\nU b\nF l'été\n", String.raw`lines="[.\d]\s*l\u0027\u00e9t\u00e9\s*$"`],
    ["a.csv", "t,u,heat flux\n0.5,U,F\n1.5,U,F\n", 'column="heat flux"'],
    ["a.json", '{"u": U, "v": U, "runs": [{"f": F}, {"f": F}]}', 'path="$.runs[*].f"'],
    ["a.jsonl", '{"u": U, "v": U, "f": F}\n{"u": U, "v": U, "f": F}\n', 'path="$.f"'],
  ])("a noisy quantity in %s: %j", async (outputName, shape, scope) => {
    const text = (u, f) => shape.replaceAll("U", u).replaceAll(/F\b/g, f);
    const { lines, passes } = await calibrated([text("1.0", "1.0"), text("1.00000000000001", "1.00001")], {
      outputName,
    });
    expect(lines).toEqual(["rel=1e-13", `rule ${scope} rel=1e-4`]);
    expect(passes(text("1.000001", "1.0"))).toBe(false);
  });

  test("a value that is zero but for noise gets abs, which spares a small steady value", async () => {
    const text = (balance, charge = "1.6e-19") =>
      `energy 2.5\nmass 1.5\ncharge ${charge}\nbalance ${balance}\n`;
    const { lines, advice, passes } = await calibrated([text("4e-16"), text("-5e-17")]);
    expect(lines).toEqual([String.raw`rule lines="^\s*balance\s+[-+.\d]" abs=5e-15`]);
    expect(advice[0].seen).toMatchObject({ swamped: true, loosens: true });
    expect([passes(text("4e-16", "1.7e-19")), passes(text("1e-13"))]).toEqual([false, false]);
  });

  test("a column that crosses zero gets rel and abs", async () => {
    const { lines } = await calibrated([
      "u\n100.0\n0.5\n0.0\n-0.5\n",
      "u\n100.00000000000003\n0.5\n1e-17\n-0.5\n",
    ]);
    expect(lines).toEqual(["rule column=u rel=5e-15 abs=1e-16"]);
  });

  test("abs leaves a steady large value its last bit, and a negligible abs in force is left alone", async () => {
    const texts = ["u\n100.0\n0.0\n", "u\n100.0\n1e-17\n"];
    expect((await calibrated(texts)).lines).toEqual(["rule column=u rel=5e-15 abs=1e-16"]);
    expect((await calibrated(texts, { tolerance: { abs: 1e-12 } })).lines).toEqual([]);
    const noisy = ["u 1.0\nzero 4.1e-16\n", "u 1.0000001\nzero 4.2e-16\n"];
    const tolerance = { rel: 1e-4, abs: 5e-9, floor: 1e-8 };
    expect((await calibrated(noisy, { tolerance })).lines).toEqual(["rel=1e-6 abs=5e-9 floor=1e-8"]);
  });

  test("one noisy quantity among steady ones does not loosen them, and tightens a loose tolerance", async () => {
    const texts = ["a 1.5\nb 2.5\nc 1.0\n", "a 1.5\nb 2.5\nc 1.000001\n"];
    expect((await calibrated(texts)).lines).toEqual([String.raw`rule lines="^\s*c\s+[-+.\d]" rel=1e-5`]);
    expect((await calibrated(texts, { tolerance: { rel: 0.1, magnitude: true } })).lines).toEqual([
      "rel=1e-5 magnitude",
    ]);
  });

  test("many noisy lines share a tolerance in place of a rule each", async () => {
    const text = (loud) =>
      Array.from({ length: 90 }, (_, at) => `x${at} ${at < 30 ? loud : "1.0"}\n`).join("");
    expect((await calibrated([text("1.0"), text("1.000001")])).lines).toEqual(["rel=1e-5"]);
  });

  test("a rule of the user's stays while it covers the noise", async () => {
    const rules = [{ lines: "^a", rel: 1e-3 }];
    expect((await calibrated(["a 1.0\n", "a 1.000001\n"], { rules })).lines).toEqual([]);
  });

  test("large counts get a rule for integers, and only they", async () => {
    const { lines, passes } = await calibrated([
      "hits 1000000\nseed 1000000\n",
      "hits 1000003\nseed 1000000\n",
    ]);
    expect(lines).toEqual([String.raw`rule lines="^\s*hits\s+[-+.\d]" rel=5e-5 integers`]);
    expect(passes("hits 1000000\nseed 1000001\n")).toBe(false);
  });

  test("whatever the noise, the evidence passes and an error 10,000 times as large fails", async () => {
    const quantity = fc.record({
      size: fc.integer({ min: -20, max: 20 }),
      noise: fc.integer({ min: -15, max: -6 }),
    });
    const property = fc.asyncProperty(
      fc.array(quantity, { minLength: 1, maxLength: 8 }),
      async (quantities) => {
        const text = (factor) =>
          quantities
            .map(
              (quantity, at) =>
                `q${at} ${(1.5 * 10 ** quantity.size * (1 + factor(quantity, at))).toExponential()}\n`,
            )
            .join("");
        const { passes, obstacles } = await calibrated([text(() => 0), text((row) => 10 ** row.noise)]);
        expect(obstacles).toEqual([]);
        const loudest = Math.max(...quantities.map(({ noise }) => noise));
        for (const wrong of quantities.keys()) {
          expect(passes(text((_, at) => (at === wrong ? 1e4 * 10 ** loudest : 0)))).toBe(false);
        }
      },
    );
    await fc.assert(property, { seed: 9, numRuns: 60 });
  });
});

describe("masks", () => {
  const today = new Date().toISOString();
  test.each([
    ["a.txt", "u R\nElapsed: @ s\n", "0.12", "0.31"],
    ["a.txt", "solved in @ ms, residual R\n", "12", "140"],
    ["a.txt", "Started Thu Dec 24 @ UTC 2026 with u R\n", "23:42:05", "23:42:09"],
    ["a.txt", "[@] u R\n", "2026-01-01 10:00:00", "2026-01-02 11:00:00"],
    ["a.txt", "u wall_time\nR @\nR @\n", "0.5", "0.7"],
    ["a.txt", "u=R elapsed=@,\n", "0.5s", "0.7s"],
    ["a.csv", "u, wall_time\nR, @ s\nR, @ s\n", "0.5", "0.7"],
    ["a.csv", "u,wall_time\nR,@\nR,@\n", "0.5", "0.7"],
    ["a.csv", "u,when\nR,@\nR,@\n", "2026-01-01T10:00:00Z", "2026-01-01T10:00:07Z"],
    ["a.json", '{"u": R, "time_ms": @}', "15", "19"],
    ["a.json", '{"u": R, "at": "@"}', "2026-01-01T10:00:00Z", "2026-01-01T10:00:07Z"],
    ["a.jsonl", '{"u": R, "at": "@"}\n', "2026-01-01T10:00:00Z", "2026-01-01T10:00:07Z"],
  ])(
    "a clock in %s %j is masked, and the result beside it is not",
    async (outputName, shape, first, second) => {
      const text = (clock, result = "1.5") => shape.replaceAll("@", clock).replaceAll("R", result);
      const { advice, obstacles, passes } = await calibrated([text(first), text(first), text(second)], {
        outputName,
      });
      expect(obstacles).toEqual([]);
      expect(advice.map(({ kind }) => kind)).toEqual([expect.stringMatching(/^tim(ing|estamp)$/)]);
      expect(passes(text(second, "1.5001"))).toBe(false);
    },
  );

  test.each(["wall shear stress @", "time @", "elapsed 1.0 s, residual @", "elapsed=1.0,residual=@"])(
    "%j is no clock",
    async (shape) => {
      const { kinds } = await calibrated(["0.5", "0.7"].map((value) => shape.replace("@", value)));
      expect(kinds).toEqual(["noisy"]);
    },
  );

  test.each([
    ["Newton took @ iterations", "12", "13"],
    ["Elapsed simulated time: @ s", "10.0", "12.0"],
    ["steady state after @ s", "10.0", "12.0"],
    ["Time = @ s", "10.0", "12.0"],
    ["simulated time @", "12:00:00", "13:00:00"],
    ["step 1 elapsed @\nstep 1 energy 2.5", "0.5", "0.7"],
  ])("%j gets no mask", async (shape, ...figures) => {
    const { lines, obstacles } = await calibrated(figures.map((figure) => shape.replace("@", figure)));
    expect([lines, obstacles.length > 0]).toEqual([[], true]);
  });

  test.each([
    "step,energy,cpu_time\n0,1.5,@\n1,1.6,@\n",
    "energy;cpu_time\n1.5;@\n1.6;@\n",
    "elapsed=@,energy=12.5",
    "elapsed=@,status=converged",
    '{"converged":true,"elapsed":@}',
    "<ok>true</ok><elapsed>@</elapsed>",
  ])("the timing in %j shares its column, so a filter is advised", async (shape) => {
    const { lines, obstacles } = await calibrated(["0.5", "0.7"].map((time) => shape.replaceAll("@", time)));
    expect(lines).toEqual([]);
    expect(obstacles[0].message).toContain("filter hide=timings");
  });

  test.each([
    ["a.txt", "@,125\n"],
    ["a.txt", "@,converged\n"],
    ["a.csv", "u,note\n1.5,converged at @\n"],
    ["a.json", '{"note": "@ energy 1.5"}'],
    ["a.jsonl", '{"at": "@", "peak": {"at": 1.5}}\n'],
  ])("the timestamp in %s %j gets no rule that ignores more", async (outputName, shape) => {
    const texts = ["2026-01-01T10:00:00", "2026-01-01T10:00:07"].map((stamp) => shape.replace("@", stamp));
    const { lines, obstacles } = await calibrated(texts, { outputName });
    expect([lines, obstacles.length > 0]).toEqual([[], true]);
  });

  test("a clock's column in CSV gets no rule if its cells hold more", async () => {
    const texts = ["0.5", "0.7"].map((time) => `u,cpu_time\n1.5,${time} (2.5)\n1.5,${time} (2.5)\n`);
    expect((await calibrated(texts, { outputName: "a.csv" })).lines).toEqual([]);
  });

  test("the rule for a timestamp takes in no line that merely starts like one", async () => {
    const text = (second, end = "converged") => `Thu Dec 24 23:42:0${second} 2026\nRun ${end}\n`;
    const { obstacles, passes } = await calibrated([text(1), text(2)]);
    expect([obstacles, passes(text(3, "diverged"))]).toEqual([[], false]);
  });

  test("a number that a rule ignores does not lend its label to the next", async () => {
    const texts = ["elapsed 0.5 s, u 1.5", "elapsed 0.5 s, u 2.5"];
    expect((await calibrated(texts, { rules: [{ column: 2, ignore: true }] })).kinds).toEqual(["noisy"]);
  });

  test("a date on which all runs agree is a clock only if it is today", async () => {
    const kindsFor = async (date) =>
      (await calibrated(["on 2001-01-01T00:00:00Z", `on ${date}`], { trustBaseline: false })).kinds;
    expect([await kindsFor(today), await kindsFor("2001-01-01T06:00:00Z")]).toEqual([[], ["changed"]]);
  });
});

describe("refusals", () => {
  test.each([
    ["modulus 2.1e11\npressure 1.0e9\ndisplacement @\n", "1.0e-3"],
    ["modulus 2.1e11\npressure 1.0e9\ndisplacement @\n", "1.0e-9"],
    ["u\n1.0e30\n1.0e30\n@\n", "0.5"],
    ["u\n-9999.0\n-9999.0\n@\n", "1.0e-5"],
  ])("a large value in %j does not make %s a zero", async (shape, value) => {
    const texts = [value, `-${value}`].map((text) => shape.replace("@", text));
    expect((await calibrated(texts)).kinds).toEqual(["noisy"]);
  });

  test.each([
    ["u 0.3\n", "u 0.7\n", "noisy", /0\.3 against 0\.7/],
    ["u 1.000\n", "u 1.001\n", "noisy", /--margin 2 would allow rel=0\.002/],
    ["iterations 12\n", "iterations 13\n", "noisy", /12 against 13/],
    ["u 1.0\n", "u NaN\n", "noisy", /no tolerance covers NaN/],
    ["converged\n", "diverged\n", "text", /a:1: "converged" became "diverged"/],
    ["a\n", "a\nwarning\n", "text", /a line is added: warning/],
  ])("%j against %j", async (base, tst, kind, message) => {
    expect((await calibrated([base, base, tst])).obstacles).toMatchObject([
      { kind, message: expect.stringMatching(message) },
    ]);
  });

  test("results that agree with each other and not with the baseline are a change, even beside real noise", async () => {
    const texts = ["a 1.0\nb 1.0\n", "a 1.0000001\nb 1.00001\n", "a 1.0000001\nb 0.99999\n"];
    const { obstacles } = await calibrated(texts, { trustBaseline: false });
    expect(obstacles).toMatchObject([
      { kind: "changed", message: expect.stringContaining("a:1: 1.0 against 1.0000001") },
    ]);
    expect((await calibrated(texts)).obstacles).toEqual([]);
  });

  test("a baseline within the runs' own spread is noise, though no run passes", async () => {
    const { lines } = await calibrated(["a 1.0\n", "a 1.000001\n", "a 0.999999\n"], { trustBaseline: false });
    expect(lines).toEqual(["rel=1e-5"]);
  });
});

test("a timing in JSON Lines is masked by its path, beside other numbers", async () => {
  const texts = [1.1, 1.2].map((time) => `{"e": 1.5, "wall_time": ${time}}\n`);
  expect((await calibrated(texts, { format: "jsonl" })).lines).toEqual(['rule path="$.wall_time" ignore']);
});
