import type { Content } from "../support/content.ts";
import { edgeOf } from "../support/content.ts";
import { decodeText } from "../support/text.ts";

const TAIL_BYTES = 4096;
const TAIL_LINES = 15;

/** The last lines of an output. Empty when it has none. */
export function tailOf(output: Content): string {
  let bytes = edgeOf(output, "end", TAIL_BYTES);
  // The cut may fall inside a character.
  while (bytes.length > TAIL_BYTES - 4 && isContinuationByte(bytes[0])) bytes = bytes.subarray(1);
  return decodeText(bytes).trimEnd().split(/\r?\n/).slice(-TAIL_LINES).join("\n");
}

const isContinuationByte = (byte = 0): boolean => (byte & 0xc0) === 0x80;

/** The lines of a program's output, set off from our own words. */
export function quoted(lines: string[]): string[] {
  return lines.map((line) => `  | ${line}`);
}
