// The settings that take true, false or a text.

import * as z from "zod";

/** Text after a mark is its reason, so without this `mayfail=no` would excuse a failure. */
export const meansFalse = (text: string): boolean =>
  /^\s*\.?(false|f|no|n|off|0(\.0*)?|none|null|nil|never|undefined|disabled)[.,;]?\s*$/i.test(text);

export const markSchema = z
  .union([z.boolean(), z.string()])
  .refine(
    (value) => typeof value !== "string" || !meansFalse(value),
    "text is a reason, and sets the mark; write false without quotes",
  );

export const groupSchema = z
  .union([z.boolean(), z.string()])
  .refine(
    (value) => typeof value !== "string" || !/^false$/i.test(value),
    "text names a group; for none, write false in lower case and without quotes",
  );
