import { expect, test } from "vitest";
import { compareSeries } from "../../../harness/compare/index.ts";

async function seriesIn(text, options = {}) {
  const seen = [];
  await compareSeries({ text }, { text }, options, (values) => {
    for (const { base, series, scale } of values)
      seen.push({ base, name: series.name, scope: series.scope, scale });
  });
  return seen;
}

test.each([
  ["text", "time temp\n[s] [K]\n1 7.5\n", "column 2, temp", { column: "temp" }],
  ["text", "energy = 7.5\n", "column 3 of “energy = #”", { lines: expect.stringContaining("energy") }],
  ["csv", "time,temp\n1,7.5\n", "temp", { column: "temp" }],
  ["tsv", "time\ttemp\n1\t7.5\n", "temp", { column: "temp" }],
  ["json", '{"runs": [{"t": 1}, {"e": 7.5}]}', "$.runs[*].e", { path: "$.runs[*].e" }],
  ["jsonl", '{"t": 1, "e": [7.5]}\n', "$.e[*]", { path: "$.e[*]" }],
])(
  "in %s, a value's series has a name, and a scope that selects it alone: %j",
  async (format, text, name, scope) => {
    const all = await seriesIn(text, { format });
    const value = all.find(({ base }) => base === "7.5");
    expect(value).toMatchObject({ name, scope });
    const left = await seriesIn(text, { format, rules: [{ ...value.scope, ignore: true }] });
    expect(left.map(({ base }) => base)).toEqual(
      all.map(({ base }) => base).filter((base) => base !== "7.5"),
    );
  },
);

test("a value comes with the scale that absOfMax takes for it", async () => {
  const values = await seriesIn("1.0 -8.0\n4.0 2.0\n", { tolerance: { absOfMax: 0.1 } });
  expect(values.map(({ scale }) => scale)).toEqual([4, 8, 4, 8]);
});

test("bytes have no values", async () => {
  expect(await seriesIn("1.5\0")).toEqual([]);
});
