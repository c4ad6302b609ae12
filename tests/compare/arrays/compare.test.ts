import { expect, test } from "vitest";
import { compareSync } from "../../../harness/compare/index.ts";
import { npy } from "../../support/arrays.ts";

test("arrays are compared by value", () => {
  const file = (value) => ({ bytes: npy(Float64Array.of(1, value)) });
  expect(compareSync(file(2), file(2 + 1e-12))).toMatchObject({ same: true, format: "npy" });
  expect(compareSync(file(2), file(2.1)).same).toBe(false);
});
