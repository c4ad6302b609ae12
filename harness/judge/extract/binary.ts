import { isBinary, SNIFF_BYTES, signsOfData } from "../../compare/index.ts";
import { isStream } from "../../project/outputs.ts";
import { bytesOf, type Content, chunksOf, edgeOf } from "../../support/content.ts";
import { isUtf16 } from "./text-blocks.ts";

/** Whether an output must be kept from filters and masks, which could change or drop a part of its data. */
export async function isBinaryOutput(name: string, raw: Content, hasFilters: boolean): Promise<boolean> {
  const start =
    "path" in raw && raw.gzip ? await bytesOf(raw, SNIFF_BYTES) : edgeOf(raw, "start", SNIFF_BYTES);
  if (isBinary(start)) return true;
  // A stream that begins as text is a log, where NULs come from strings that were never filled.
  if (!hasFilters || isStream(name) || isUtf16(raw)) return false;
  let signs = 0;
  for await (const chunk of chunksOf(raw, { reuse: true })) {
    signs += signsOfData(chunk);
    if (signs > 1) return true;
  }
  return false;
}
