import { describe, expect, test } from "vitest";
import "basecheck/vitest";

const value = Number(process.env.VALUE);

describe("orbit", () => {
  test("unnamed", () => expect({ x: value, v: [0.25, NaN] }).toMatchBaseline());
  test("text", () => expect(`#@ like a heading\nradius ${value}`).toMatchBaseline("log"));
  test("two", () => {
    expect([{ t: 0.5, x: value }]).toMatchBaseline("rows");
    expect(value).toMatchBaseline("loose", { tolerance: { rel: 0.01 } });
  });
});
