import { expect, test } from "vitest";
import { LineFilter } from "../../../../harness/judge/extract/line-filter.ts";
import { EXTRACTION } from "../../../../harness/kinds/dakota/extraction.ts";
import { filterSchema } from "../../../../harness/project/config/filters.ts";
import { MARKED_OUTPUT, unmarked } from "./marked-output.ts";

test("the table is one that a config could hold", () => {
  expect(filterSchema.array().parse(EXTRACTION)).toEqual(EXTRACTION);
});

test("every kind of result is kept, and nothing else", () => {
  const filter = new LineFilter(EXTRACTION);
  const { output, kept } = unmarked(MARKED_OUTPUT);
  const lines = output.split("\n").flatMap((line) => filter.next(line) ?? []);
  expect(`${lines.join("\n")}\n`).toBe(kept);
});
