import { expect, test } from "vitest";
import { withBlock } from "../../../../harness/analyse/calibrate/block.ts";

const BLOCK = "# begin basecheck calibrate\n#@ rel=1e-9\n# end basecheck calibrate\n";
const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  "utf8 with a mark": (text) => Buffer.from(`\uFEFF${text}`),
  latin1: (text) => Buffer.from(text, "latin1"),
  utf16le: (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  utf16be: (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
};

test.each(Object.keys(ENCODINGS).flatMap((name) => ["\n", "\r\n", "\r"].map((ending) => [name, ending])))(
  "every other byte stays in %s with %j",
  (name, ending) => {
    for (const [above, below] of [
      ["", "# été\nx 1 \t\n\nno final newline"],
      ["#!/bin/sh\n", "echo é\n"],
      ["# é\n#@ tags=a\n\n  #@ s1: xfail\n", "# about\nx 1\n"],
    ]) {
      const encode = (text) => ENCODINGS[name](text.replaceAll("\n", ending));
      const original = encode(above + below);
      const written = withBlock(original, "#", ["rel=1e-9"]);
      expect(written).toEqual(encode(above + BLOCK + below));
      expect(withBlock(withBlock(written, "#", ["abs=1", "rule a"]), "#", ["rel=1e-9"])).toEqual(written);
      expect(withBlock(written, "#", [])).toEqual(original);
    }
  },
);

test("a header without a last line end gets one, and a user's comment inside the block stays", () => {
  const write = (text) => String(withBlock(Buffer.from(text), "#", ["rel=1e-9"]));
  expect(write("#@ tags=a")).toBe(`#@ tags=a\n${BLOCK}`);
  expect(write(BLOCK.replace("#@ rel=1e-9", "# mine\n#@ rel=1"))).toBe(`${BLOCK}# mine\n`);
});
