import { isBinary, isGzip } from "../../compare/input/sniff.ts";
import { nodeZlib } from "../../support/builtins.ts";
import { edgeOf } from "../../support/content.ts";
import { decodeText } from "../../support/text.ts";

/** Guesses rest on the start of a file. The comparison itself reads all of it. */
const MOST_BYTES = 4 << 20;

/** The start of a file's text, unpacked. A binary or damaged file has none. */
export function textAt(path: string): string | undefined {
  const { gunzipSync, constants } = nodeZlib();
  try {
    let bytes = edgeOf({ path }, "start", MOST_BYTES);
    if (isGzip(bytes)) {
      const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: 64 * MOST_BYTES };
      bytes = gunzipSync(bytes.subarray(0, MOST_BYTES / 4), options).subarray(0, MOST_BYTES);
    }
    return isBinary(bytes) ? undefined : decodeText(bytes);
  } catch {
    return undefined;
  }
}

export const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);

/** From 0 to 1: how many lines two texts share, first without their numbers and then with them. */
export function likeness(a: string, b: string): number {
  const [first = [], second = []] = [a, b].map((text) =>
    linesOf(text.slice(0, 1 << 18))
      .map((line) => line.trim().replace(/\s+/g, " "))
      .filter(Boolean),
  );
  const shape = (line: string) => line.replace(/ ?[-+]?\.?\d[\d.]*(?:[ed][-+]?\d+)?/gi, "#");
  return 0.8 * shared(first.map(shape), second.map(shape)) + 0.2 * shared(first, second);
}

function shared(a: string[], b: string[]): number {
  const left = new Map<string, number>();
  for (const line of a) left.set(line, (left.get(line) ?? 0) + 1);
  let count = 0;
  for (const line of b) {
    const times = left.get(line) ?? 0;
    if (times > 0) count++;
    left.set(line, times - 1);
  }
  return count && (2 * count) / (a.length + b.length);
}
