// The chunks of a PNG file, and the attributes that those beside the pixels become.

import { createHash } from "node:crypto";
import { crc32, inflateSync } from "node:zlib";
import { InputError, messageOf } from "../../../../support/errors.ts";
import type { ByteReader } from "../../../input/byte-reader.ts";
import { textOfBytes } from "../../../input/text-of-bytes.ts";
import type { Attributes } from "../../dataset.ts";
import { checkHolds, checkUnpackedSize } from "../../limits.ts";
import { PNG_STAMPS } from "../stamps.ts";

export const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");

const PIXEL_CHUNKS = new Set(["IHDR", "PLTE", "tRNS", "IDAT"]);
const MOST_TEXT_BYTES = 2 ** 26;
const LONGEST_SHOWN = 32;

interface Chunk {
  type: string;
  data: Buffer;
}

export function readChunks(input: ByteReader): Chunk[] {
  const fault = (text: string) => new InputError(text, { file: input.name });
  checkUnpackedSize(input, input.size, "the image");
  const bytes = input.slice(0, input.size);
  if (!bytes.subarray(0, SIGNATURE.length).equals(SIGNATURE)) throw fault("it is not a PNG file");
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length; ; ) {
    checkHolds(input, at, 12, "the next chunk");
    const end = at + 8 + bytes.readUInt32BE(at);
    const type = bytes.toString("latin1", at + 4, at + 8);
    if (!/^[a-z]{4}$/i.test(type)) throw fault(`it is damaged: no chunk starts at offset ${at}`);
    checkHolds(input, at, end + 4 - at, `the chunk ${type}`);
    if (crc32(bytes.subarray(at + 4, end)) !== bytes.readUInt32BE(end))
      throw fault(`it is damaged: the chunk ${type} at offset ${at} has a wrong checksum`);
    if (type === "IEND")
      return end + 4 === bytes.length
        ? chunks
        : [...chunks, { type: "after IEND", data: bytes.subarray(end + 4) }];
    // A capital says that the image cannot be shown without the chunk.
    if (/^[A-Z]/.test(type) && !PIXEL_CHUNKS.has(type)) throw fault(`its chunk ${type} is unknown`);
    chunks.push({ type, data: bytes.subarray(at + 8, end) });
    at = end + 4;
  }
}

/** A text goes by its keyword, packed or not. Any other chunk goes by its type, and is compared by its bytes. */
export function attributesOf(chunks: Chunk[], file: string): Attributes {
  let room = MOST_TEXT_BYTES;
  const unpack = (packed: Buffer): Buffer => {
    const bytes = inflateSync(packed, { maxOutputLength: Math.max(1, room) });
    room -= bytes.length;
    return bytes;
  };
  const texts = new Map<string, string[]>();
  for (const chunk of chunks.filter(({ type }) => !PIXEL_CHUNKS.has(type))) {
    try {
      const [key, text] = entryOf(chunk, unpack);
      if (PNG_STAMPS.includes(key)) continue;
      const known = texts.get(key);
      if (known) known.push(text);
      else texts.set(key, [text]);
    } catch (error) {
      throw new InputError(`its chunk ${chunk.type} cannot be unpacked: ${messageOf(error)}`, { file });
    }
  }
  return new Map(
    [...texts].map(([key, values]) => [
      key,
      { type: "string", shape: values.length > 1 ? [values.length] : [], values },
    ]),
  );
}

function entryOf({ type, data }: Chunk, unpack: (packed: Buffer) => Buffer): [key: string, text: string] {
  const zero = data.indexOf(0);
  const [keyword, rest] = [data.toString("latin1", 0, zero), data.subarray(zero + 1)];
  if (type === "tEXt") return [keyword, rest.toString("latin1")];
  if (type === "zTXt") return [keyword, unpack(rest.subarray(1)).toString("latin1")];
  if (type === "iCCP") return [type, describeBytes(unpack(rest.subarray(1)))];
  if (type !== "iTXt") return [type, describeBytes(data)];
  // A language and a translated keyword come before the text.
  const start = rest.indexOf(0, rest.indexOf(0, 2) + 1) + 1;
  const language = textOfBytes(rest.subarray(2, start)).replaceAll("\0", " ").trim();
  const text = textOfBytes(rest[0] ? unpack(rest.subarray(start)) : rest.subarray(start));
  return [keyword, language ? `${language}: ${text}` : text];
}

function describeBytes(bytes: Buffer): string {
  if (bytes.length <= LONGEST_SHOWN) return bytes.toString("hex");
  return `${bytes.length} bytes, SHA-256 ${createHash("sha256").update(bytes).digest("hex")}`;
}
