import { isAscii, isUtf8 } from "node:buffer";
import { type Content, chunksOf, edgeOf } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { encodingOf } from "../../support/text.ts";

const LONGEST_LINE_MEGABYTES = 256;

/** Whole lines, and the encoding that gives their bytes back. */
export interface TextBlock {
  text: string;
  encoding: "utf8" | "latin1";
}

export function isUtf16(content: Content): boolean {
  return encodingOf(edgeOf(content, "start", 2)).startsWith("utf16");
}

/** A text file in blocks, less its byte-order mark. `name` is for messages. */
export async function* textBlocks(content: Content, name: string): AsyncGenerator<TextBlock> {
  let pending: Buffer[] = [];
  let first = true;
  const release = (): TextBlock => {
    let bytes = Buffer.concat(pending);
    if (first && bytes.toString("utf8", 0, 3) === "\uFEFF") bytes = bytes.subarray(3);
    first = false;
    // ASCII reads the same as Latin-1, which is quicker.
    if (isAscii(bytes)) return { text: bytes.toString("latin1"), encoding: "utf8" };
    const encoding = isUtf8(bytes) ? "utf8" : "latin1";
    return { text: bytes.toString(encoding), encoding };
  };
  for await (const chunk of isUtf16(content) ? utf16AsUtf8(content, name) : chunksOf(content)) {
    // A carriage return at the very end may be the first half of a line end.
    const end = Math.max(chunk.lastIndexOf("\n"), chunk.subarray(0, -1).lastIndexOf("\r")) + 1;
    if (end > 0) {
      pending.push(chunk.subarray(0, end));
      yield release();
      pending = [];
    }
    pending.push(chunk.subarray(end));
    if (pending.reduce((sum, { length }) => sum + length, 0) > LONGEST_LINE_MEGABYTES << 20) {
      throw new CaseError(`${name} has a line of more than ${LONGEST_LINE_MEGABYTES} MB, too long to filter`);
    }
  }
  yield release();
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
