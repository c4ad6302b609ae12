import { expect, test } from "vitest";
import { compareSync } from "../../../harness/compare/index.ts";
import { npy, npz } from "../../support/arrays.ts";

const file = (value) => {
  const pair = Float64Array.of(value, value);
  return {
    bytes: npz({
      z: npy(pair, { shape: [1], descr: "'<c16'" }),
      "z.old": npy(pair),
      "t/a": npy(pair),
      "t/b": npy(pair),
      cells: npy(pair, { shape: [1], descr: "[('v', '<c16')]" }),
    }),
  };
};
const ALL = ["z.re", "z.im", "z.old", "t/a", "t/b", "cells.v.re", "cells.v.im"];

test.each([
  ["z", ["z.re", "z.im"]],
  ["z.re", ["z.re"]],
  ["cells", ["cells.v.re", "cells.v.im"]],
  ["cells.v", ["cells.v.re", "cells.v.im"]],
  ["/t/a", ["t/a"]],
  [["t/**", "!t/a"], ["t/b"]],
  [["z", "!z.im"], ["z.re"]],
  [["!z", "!t/*", "!cells"], ["z.old"]],
])("the scope %j selects %j", (variable, selected) => {
  const { differences } = compareSync(file(1), file(2), { rules: [{ variable, ignore: true }] });
  const compared = differences.map((difference) => difference.variable);
  expect(ALL.filter((name) => !compared.includes(name))).toEqual(selected);
});
