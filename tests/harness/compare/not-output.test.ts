import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { compare, compareSync } from "../../../harness/compare/index.ts";
import { CHUNK_BYTES } from "../../../harness/compare/input/byte-reader.ts";

const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${"ab12".repeat(16)}\nsize 2048\n`;
const CONFLICT = "<<<<<<< HEAD\ne 1.5\n=======\ne 1.6\n>>>>>>> topic\n";
const PARTS = '#@ basecheck baseline 1\n#@ case="s0" output="stdout"\ne 1.5\n';
const against = (base, text = "e 1.5\n", name = "a") => compare({ bytes: Buffer.from(base), name }, { text });

test.each([
  ["a pointer", POINTER, /^a: it is a Git LFS pointer.*git lfs pull/],
  ["a pointer with CRLF and a mark", `\uFEFF${POINTER.replaceAll("\n", "\r\n")}`, /LFS pointer/],
  ["a conflict", `x\n${CONFLICT}`, /^a:2: a merge conflict/],
  ["a conflict with CRLF and a mark", `\uFEFF${CONFLICT.replaceAll("\n", "\r\n")}`, /^a:1: a merge/],
  ["a conflict with its ancestor", CONFLICT.replace("=", "||||||| base\ne 1\n="), /merge conflict/],
  ["longer markers", CONFLICT.replace(/[<=>]{7}/g, "$&$&"), /merge conflict/],
  ["a conflict after a banner", `<<<<<<<<< start\n${CONFLICT}`, /^a:2: a merge/],
  ["a packed conflict", gzipSync(CONFLICT), /merge conflict/],
  ["a conflict in UTF-16", Buffer.from(`\uFEFF${CONFLICT}`, "utf16le"), /merge conflict/],
  ["a comment above the first line", `# note\n${PARTS}`, /^a:3: .*very first line/],
  ["an indented first line", ` ${PARTS}`, /very first line/],
  ["no first line", PARTS.replace(/.*\n/, ""), /very first line/],
])("%s is refused by name", async (_, base, message) => {
  await expect(against(base)).rejects.toThrow(message);
  expect(() => compareSync({ bytes: Buffer.from(base), name: "a" }, { text: "e 1.5\n" })).toThrow(message);
});

test("a marker is found wherever a chunk ends", async () => {
  for (let short = -1; short <= 8; short++) {
    const base = `${"x".repeat(CHUNK_BYTES - short - 1)}\n${CONFLICT}`;
    await expect(against(base)).rejects.toThrow("a:2: a merge conflict");
  }
});

test("a conflict is named in place of the syntax error that it causes", async () => {
  await expect(against(`[\n${CONFLICT}]`, "[1]", "a.json")).rejects.toThrow("a.json:2: a merge conflict");
});

test("two pointers do not agree, as neither is the file", async () => {
  await expect(against(POINTER, POINTER)).rejects.toThrow("LFS pointer");
});

test.each([
  "Title\n=======\ne 1.6\n",
  "<<<<< Iterator completed\n=======\n>>>>> Running\n",
  "<<<<<<<<<<\n==========\n>>>>>>>>>>\n",
  ">>>>>>> in\n=======\n<<<<<<< out\n",
  "<<<<<<< in\n====================\n>>>>>>> out\n",
  `see ${POINTER}`,
])("%j is ordinary output", async (base) => {
  expect((await against(base)).same).toBe(false);
});

test("markers that the result has too are output", async () => {
  expect((await against(CONFLICT, CONFLICT)).same).toBe(true);
  expect((await against(CONFLICT, CONFLICT.replace("1.6", "1.7"))).values.differing).toBe(1);
});
