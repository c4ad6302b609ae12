import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { compare, compareSync, isBinary } from "../../../harness/compare/index.ts";
import { newProject } from "../../support/project.ts";
import { diff, lines, report, same } from "./support.ts";

const TEXT = "température 1.5\n“ok” 2\n";
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");

test.each([
  ["UTF-16", utf16],
  ["big-endian UTF-16", (text) => utf16(text).swap16()],
  ["Windows Latin-1", (text) => Buffer.from(text.replace("“", "\x93").replace("”", "\x94"), "latin1")],
  ["CR line ends", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
  ["gzip", (text) => gzipSync(text)],
  ["UTF-16 in gzip", (text) => gzipSync(utf16(text))],
])("%s reads like the clean file", async (_, save) => {
  for (const run of [compare, compareSync]) {
    expect((await run({ bytes: save(TEXT) }, { text: TEXT })).same).toBe(true);
    const changed = await run({ bytes: save(TEXT) }, { text: TEXT.replace("2", "3") });
    expect(changed.differences).toMatchObject([{ baseLine: 2, base: "“ok” 2" }]);
  }
});

test("what does not decode is never equal by accident", () => {
  expect(same(Buffer.of(97, 0xff), Buffer.of(97, 0xfe))).toBe(false);
  expect(same(Buffer.of(97, 0xff), "a\uFFFD")).toBe(false);
  expect(same("a\uD800", "a\uD801")).toBe(false);
  expect(same(utf16("a\uD800b"), utf16("a\uD801b"))).toBe(false);
  expect(() => diff(utf16("ab").subarray(0, 5), "a")).toThrow(/^base: it begins as UTF-16/);
});

test("a file that cannot be decoded still equals itself", async () => {
  for (const bytes of [Buffer.of(0xff, 0xfe, 0), gzipSync(TEXT).subarray(0, 20)]) {
    for (const run of [compare, compareSync]) expect((await run({ bytes }, { bytes })).same).toBe(true);
  }
});

test("a damaged gzip file is refused", async () => {
  const bytes = gzipSync(TEXT).subarray(0, 20);
  await expect(compare({ bytes, name: "a.gz" }, { text: TEXT })).rejects.toThrow(/^a.gz: cannot unpack it/);
  expect(() => diff(bytes, TEXT)).toThrow(/^base: cannot unpack it/);
});

test("binary files are compared by their bytes", () => {
  expect(report("\0 1.0", "\0 1.00")).toBe(
    "base vs tst: the bytes differ from offset 5 on; 5 bytes became 6",
  );
  expect(same("1.0", "1.00", { format: "binary" })).toBe(false);
  expect([utf16(TEXT), Buffer.from("\x1b[1mx\f\n"), Buffer.of(1, 2, 65)].map(isBinary)).toEqual([
    false,
    false,
    true,
  ]);
});

test("exact white space covers blanks and line ends, but numbers keep their tolerance", () => {
  const exact = { whitespace: "exact" };
  expect(same("a  1.0\n", "a  1.00\n", exact)).toBe(true);
  for (const tst of ["a 1.0\n", "a  1.0 \n", "a  1.0\r\n", "a  1.0"])
    expect(same("a  1.0\n", tst, exact)).toBe(false);
  expect(report("a\n", "a\r\n", exact)).toContain("the line ends in LF, and now in CRLF");
});

test("only the final newline is free", () => {
  expect(same("", "\n")).toBe(true);
  expect(same("a\n", "a\n\n")).toBe(false);
});

test("a large packed file is streamed, with its lines counted from firstLine", async () => {
  const text = lines(9000, (row) => `${"w".repeat(1000)} ${row}.5`);
  const { path } = newProject({ "a.gz": gzipSync(text), b: text.replace(" 8999.5", " 8999.6") });
  const result = await compare({ path: path("a.gz"), name: "a", firstLine: 11 }, { path: path("b") });
  expect(result).toMatchObject({ baseName: "a", differences: [{ baseLine: 9010, tstLine: 9000 }] });
});

test("a long line is compared, and shown only around its difference", () => {
  const line = (middle) => `${"1.5 ".repeat(80_000)}${middle} ${"1.5 ".repeat(100)}`;
  const [difference] = diff(line("7.25"), line("7.75")).differences;
  expect(difference.tst).toMatch(/^\.\.\..{50,70}7\.75.{100,200}\.\.\.$/);
  expect(difference.values[0].field).toBe(80_001);
});

test("a line past the limit is refused", () => {
  expect(() => diff("a\n", Buffer.alloc(33 * 2 ** 20, "x"))).toThrow(
    /^tst:1: the line is longer than the limit/,
  );
});

test("a line with too many numbers is refused", () => {
  expect(() => diff("a\n", `a\n${"1 ".repeat(1_000_001)}`)).toThrow(
    /^tst:2: the line has more than the limit/,
  );
});

test("options from code are checked like settings", () => {
  expect(() => diff("1.0", "2.0", { rules: [{ line: "x", ignore: true }] })).toThrow('did you mean "lines"');
  expect(() => diff("1.0", "2.0", { tolerance: { rel: NaN } })).toThrow(/^tolerance.rel: /);
});

test("a missing file is named", async () => {
  await expect(compare({ text: "" }, { path: "no/such" })).rejects.toThrow(
    "no/such: cannot read it: no such file",
  );
});
