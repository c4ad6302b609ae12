// The matcher `toAgreeWith`, for scenarios and for Vitest.

import { statSync } from "node:fs";
import { inspect } from "node:util";
import * as z from "zod";
import {
  type CompareSettings,
  compareShape,
  compareSync,
  describeComparison,
  type Source,
  summarizeComparison,
} from "../../../compare/index.ts";
import { InputError } from "../../../support/errors.ts";
import { validate } from "../../../support/validate.ts";
import { CannotCompare } from "./opaque.ts";

/** Text, bytes, a file, or a run of the engine, which stands for its stdout. */
export type Comparable = string | Uint8Array | { path: string } | { stdout: string };

const MOST_DIFFERENCES = 5;
const settingsSchema = z.strictObject(compareShape);

export function toAgreeWith(actual: unknown, expected: unknown, settings: CompareSettings = {}) {
  const [base, tst] = [sourceOf(expected, "expected"), sourceOf(actual, "received")];
  if (isEmpty(base) && isEmpty(tst)) throw new CannotCompare("toAgreeWith was given two empty outputs");
  const comparison = compareOrRefuse(base, tst, settings);
  const message = () =>
    comparison.same
      ? "expected the outputs to differ, and they agree"
      : [`the outputs disagree: ${summarizeComparison(comparison)}`, ...describeComparison(comparison)].join(
          "\n",
        );
  return { pass: comparison.same, message };
}

/** A file that cannot be read is no difference, which `.not` would turn into a pass. */
function compareOrRefuse(base: Source, tst: Source, settings: CompareSettings) {
  try {
    const own = validate(settingsSchema, settings, () => ({ file: "toAgreeWith's settings" }));
    return compareSync(base, tst, { ...own, maxDifferences: MOST_DIFFERENCES });
  } catch (error) {
    throw error instanceof InputError ? new CannotCompare(error.message) : error;
  }
}

function sourceOf(value: unknown, name: string): Source {
  if (typeof value === "string") return { text: value, name };
  if (value instanceof Uint8Array) return { bytes: value, name };
  const { path, stdout }: { path?: unknown; stdout?: unknown } = Object(value);
  if (typeof stdout === "string") return { text: stdout, name };
  if (typeof path === "string") return { path };
  throw new CannotCompare(
    `toAgreeWith takes text, bytes, { path } or a run of the engine, not ${inspect(value, { depth: 0 })}`,
  );
}

function isEmpty(source: Source): boolean {
  if ("path" in source) return statSync(source.path, { throwIfNoEntry: false })?.size === 0;
  return "text" in source ? source.text.trim() === "" : source.bytes.length === 0;
}
