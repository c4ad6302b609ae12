import fc from "fast-check";
import { expect, test } from "vitest";
import { FIRST_LINE, formatPart, hasParts, parseParts } from "../../../../harness/store/baselines/parts.ts";

const pieces = [
  "#@",
  "\\",
  "\n",
  "\r",
  "\r\n",
  " ",
  "é",
  "\xff",
  FIRST_LINE,
  '#@ case="a" output="b"\n',
  "1.5",
];
const body = fc.array(fc.constantFrom(...pieces)).map((texts) => Buffer.from(texts.join(""), "latin1"));

test("any names and any bytes survive the round trip", () => {
  const part = fc.record({ case: fc.string({ unit: "binary" }), output: fc.string(), bytes: body });
  fc.assert(
    fc.property(fc.uniqueArray(part, { selector: (each) => each.case }), (parts) => {
      const written = parts.map((part) => formatPart(part, part.bytes));
      const read = parseParts(Buffer.concat([Buffer.from(FIRST_LINE), ...written]), "a.base");
      expect(read.map((each) => ({ case: each.case, output: each.output, bytes: each.bytes }))).toEqual(
        parts,
      );
      expect(read.map((each) => each.stored)).toEqual(written);
    }),
    { seed: 1, numRuns: 300 },
  );
});

const VERSION_1 = `#@ basecheck baseline 1
#@ case="s0" output="stdout"
1.5
\\#@ text
#@ case="s1" output="stdout" unterminated
2.5
#@ case="s1" output="field.bin" file="s1@field.bin.bin"
#@ case="s2" output="log" absent
`;

test.each([
  ["as written", (text) => Buffer.from(text)],
  ["CRLF and a byte-order mark", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["no final newline", (text) => Buffer.from(text.trimEnd())],
])("format 1 opens: %s", (_, save) => {
  expect(hasParts(save(VERSION_1))).toBe(true);
  const parts = parseParts(save(VERSION_1), "a.base").map((each) => ({
    ...each,
    text: String(each.bytes).replaceAll("\r", ""),
  }));
  expect(parts).toMatchObject([
    { case: "s0", line: 3, text: "1.5\n#@ text\n" },
    { case: "s1", line: 6, text: "2.5" },
    { output: "field.bin", file: "s1@field.bin.bin" },
    { case: "s2", absent: true },
  ]);
});

test.each([
  [VERSION_1.replace("baseline 1", "baseline 2"), "a.base:1: it has format 2"],
  [VERSION_1.replace("1\n", "1\n<<<<<<< HEAD\n"), "a.base:2: text stands before the first heading"],
  [VERSION_1.replace('"s1"', '"s0"'), "a.base:5: this heading stands twice"],
  [VERSION_1.replace('case="s1"', "case=s1"), "a.base:5: expected a heading"],
])("a damaged file is refused at its line: %#", (text, message) => {
  expect(() => parseParts(Buffer.from(text), "a.base")).toThrow(message);
});
