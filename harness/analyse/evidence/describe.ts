// How the reports of audit, calibrate and drift write a number and its place.
import type { ValuePair } from "../../compare/index.ts";

/** An error or a ratio, to two digits. */
export function rough(value: number): string {
  const rounded = Number(value.toPrecision(2));
  if (!Number.isFinite(rounded)) return "unbounded";
  return rounded !== 0 && (rounded < 1e-3 || rounded >= 1e5) ? rounded.toExponential() : String(rounded);
}

export function placeOf({ path, column, field }: Pick<ValuePair, "path" | "column" | "field">): string {
  return path ?? `column ${column ?? field}`;
}
