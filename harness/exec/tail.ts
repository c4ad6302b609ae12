import type { CaseResult } from "../store/results/result.ts";
import { edgeOf, type Held } from "../support/held.ts";
import { decodeText } from "../support/text.ts";

const TAIL_BYTES = 4096;
const TAIL_LINES = 15;

type Tail = NonNullable<CaseResult["tail"]>;

/** The last lines of the first of these streams that has any. */
export function tailOf(streams: { stream: Tail["stream"]; path: Held; file: string }[]): Tail | undefined {
  for (const { stream, path, file } of streams) {
    let bytes = edgeOf(path, "end", TAIL_BYTES);
    // The cut may fall inside a character.
    while (bytes.length > TAIL_BYTES - 4 && ((bytes[0] ?? 0) & 0xc0) === 0x80) bytes = bytes.subarray(1);
    const text = decodeText(bytes).trimEnd().split(/\r?\n/).slice(-TAIL_LINES).join("\n");
    if (text !== "") return { stream, text, file };
  }
  return undefined;
}
