import { isAscii, isUtf8 } from "node:buffer";
import { type Content, chunksOf, edgeOf } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { encodingOf } from "../../support/text.ts";

const LONGEST_LINE_MEGABYTES = 256;
/** V8 frees strings of this size much more cheaply than larger ones. */
const BLOCK_BYTES = 1 << 16;

/** Whole lines, and the encoding that gives their bytes back. */
export interface TextBlock {
  text: string;
  encoding: "utf8" | "latin1";
  /** They hold only until the next block is asked for. */
  bytes: Buffer;
}

export function isUtf16(content: Content): boolean {
  return encodingOf(edgeOf(content, "start", 2)).startsWith("utf16");
}

/** A text file in blocks, less its byte-order mark. `name` is for messages. */
export async function* textBlocks(content: Content, name: string): AsyncGenerator<TextBlock> {
  let pending = Buffer.alloc(0);
  let length = 0;
  let first = true;
  const release = (end: number): Generator<TextBlock> => {
    const start = first && end >= 3 && pending.toString("utf8", 0, 3) === "\uFEFF" ? 3 : 0;
    first = false;
    return blocksOf(pending.subarray(start, end));
  };
  const chunks = isUtf16(content) ? utf16AsUtf8(content, name) : chunksOf(content, { reuse: true });
  for await (const chunk of chunks) {
    if (length + chunk.length > pending.length) {
      const larger = Buffer.allocUnsafe(2 * length + chunk.length);
      pending.copy(larger, 0, 0, length);
      pending = larger;
    }
    length += chunk.copy(pending, length);
    // A carriage return at the very end may be the first half of a line end.
    const lastFeed = chunk.lastIndexOf("\n");
    const whole = lastFeed + 1 + chunk.subarray(lastFeed + 1, -1).lastIndexOf("\r") + 1;
    if (whole > 0) {
      const end = length - chunk.length + whole;
      yield* release(end);
      length = pending.copy(pending, 0, end, length);
    }
    if (length > LONGEST_LINE_MEGABYTES << 20) {
      throw new CaseError(`${name} has a line of more than ${LONGEST_LINE_MEGABYTES} MB, too long to filter`);
    }
  }
  yield* release(length);
}

function* blocksOf(lines: Buffer): Generator<TextBlock> {
  const ascii = isAscii(lines);
  const encoding = ascii || isUtf8(lines) ? "utf8" : "latin1";
  for (let start = 0; start < lines.length; ) {
    const end = lines.indexOf("\n", start + BLOCK_BYTES) + 1 || lines.length;
    const bytes = lines.subarray(start, end);
    // ASCII reads the same as Latin-1, which is quicker.
    yield { text: bytes.toString(ascii ? "latin1" : encoding), encoding, bytes };
    start = end;
  }
}

async function* utf16AsUtf8(content: Content, name: string): AsyncGenerator<Buffer> {
  const bigEndian = encodingOf(edgeOf(content, "start", 2)) === "utf16be";
  const decoder = new TextDecoder(bigEndian ? "utf-16be" : "utf-16le", { fatal: true });
  const decode = (chunk?: Buffer): Buffer => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new CaseError(`${name} starts like UTF-16 text, but is not`);
    }
  };
  for await (const chunk of chunksOf(content)) yield decode(chunk);
  yield decode();
}
