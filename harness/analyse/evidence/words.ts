import type { ValuePair } from "../../compare/index.ts";
import { printableLine } from "../../support/text.ts";

/** An error or a ratio, to two digits. */
export function rough(value: number): string {
  const rounded = Number(value.toPrecision(2));
  if (!Number.isFinite(rounded)) return "unbounded";
  return rounded !== 0 && (rounded < 1e-3 || rounded >= 1e5) ? rounded.toExponential() : String(rounded);
}

export function placeOf({ path, column, field }: Pick<ValuePair, "path" | "column" | "field">): string {
  return path ?? `column ${column ?? field}`;
}

/** Prints a report as versioned JSON, or as text that is safe for a terminal. */
export function print(report: object, json: boolean | undefined, describe: () => string[]): void {
  console.log(
    json ? JSON.stringify({ version: 1, ...report }, null, 2) : describe().map(printableLine).join("\n"),
  );
}
