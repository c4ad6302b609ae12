import { validate } from "../../support/validate.ts";
import { type Tolerance, toleranceSchema } from "../settings.ts";
import type { NumberComparison } from "../types.ts";
import { judgeNumbers, resolveTolerance, UNBOUNDED } from "./judge.ts";

/** Compares two values as their printed forms would be compared. Only two bigints count as plain integers. */
export function compareNumbers(
  expected: number | bigint,
  actual: number | bigint,
  tolerance?: Tolerance,
): NumberComparison {
  if (tolerance) validate(toleranceSchema, tolerance, () => undefined);
  const resolved = resolveTolerance(tolerance);
  const integers = resolved.integers || typeof expected === "number" || typeof actual === "number";
  const columnMax = Math.min(Math.abs(Number(expected)), Math.abs(Number(actual)), UNBOUNDED);
  return { ...judgeNumbers(String(expected), String(actual), { ...resolved, integers }, columnMax) };
}
