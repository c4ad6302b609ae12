// Turns whatever a user has (a file, a pipe, gzip, UTF-16) into plain bytes that can be read twice.
import { closeSync, createReadStream, fstatSync, openSync, readFileSync } from "node:fs";
import { pipeline } from "node:stream";
import { nodeZlib } from "../../support/builtins.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import type { Source } from "../types.ts";
import { ByteReader, CHUNK_BYTES, unreadable } from "./byte-reader.ts";
import { isBinary, isGzip, SNIFF_BYTES, utf16Of } from "./sniff.ts";
import { spooled } from "./spooled.ts";

/** An opened source. */
export interface Side {
  input: ByteReader;
  firstLine: number;
  origins?: Source["origins"];
  /** Why it could not be unpacked or decoded. It is then left as it was, and can equal only the same bytes. */
  fault?: InputError;
}

/** UTF-8 that keeps lone surrogates apart. The usual encoder turns them all into U+FFFD, so they would agree. */
function encode(text: string): Buffer {
  const parts = text.split(/(\p{Surrogate})/u).map((part, index) => {
    if (index % 2 === 0) return Buffer.from(part);
    const code = part.charCodeAt(0);
    return Buffer.of(0xed, 0x80 | ((code >> 6) & 63), 0x80 | (code & 63));
  });
  return Buffer.concat(parts);
}

/** The bytes as they are. A pipe is given as its descriptor, still to be read. */
function openRaw(source: Source, name: string): ByteReader | number {
  if ("text" in source) return ByteReader.of(name, encode(source.text));
  if ("bytes" in source) return ByteReader.of(name, source.bytes);
  try {
    const file = openSync(source.path, "r");
    const stats = fstatSync(file);
    if (stats.isFile() && stats.size > CHUNK_BYTES) return new ByteReader(name, stats.size, file);
    return stats.isFile() || stats.isDirectory() ? readWhole(file, name) : file;
  } catch (error) {
    throw unreadable(name, error);
  }
}

function readWhole(file: number, name: string): ByteReader {
  try {
    return ByteReader.of(name, readFileSync(file));
  } finally {
    closeSync(file);
  }
}

function readPipe(file: number, name: string): Promise<ByteReader> {
  return spooled(name, createReadStream("", { fd: file })).catch((error: unknown) => {
    throw unreadable(name, error);
  });
}

function* utf8Chunks(input: ByteReader): Generator<Buffer> {
  const decoder = new TextDecoder(utf16Of(input.slice(0, 2)), { fatal: true });
  const decode = (chunk?: Buffer): Buffer => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new InputError("it begins as UTF-16, but is cut short or damaged", { file: input.name });
    }
  };
  for (const chunk of input.chunks()) yield decode(chunk);
  yield decode();
}

function* copiedChunks(input: ByteReader): Generator<Buffer> {
  for (const chunk of input.chunks()) yield Buffer.from(chunk);
}

function needsUnzip(input: ByteReader, asBytes: boolean): boolean {
  return isGzip(input.slice(0, 3)) && (!asBytes || input.name.endsWith(".gz"));
}

function needsRecoding(input: ByteReader, asBytes: boolean): boolean {
  return !asBytes && utf16Of(input.slice(0, 2)) !== undefined && !isBinary(input.slice(0, SNIFF_BYTES));
}

function faultOf(error: unknown, file: string): InputError {
  return error instanceof InputError
    ? error
    : new InputError(`cannot unpack it: ${messageOf(error)}`, { file });
}

/** Opens a source. With `asBytes`, no text is recoded, and only a name that ends in .gz is unpacked. */
export async function open(source: Source, name: string, asBytes: boolean): Promise<Side> {
  const raw = openRaw(source, name);
  const input = typeof raw === "number" ? await readPipe(raw, name) : raw;
  const side: Side = { input, firstLine: source.firstLine ?? 1, origins: source.origins };
  const convert = async (chunksFrom: (old: ByteReader) => AsyncIterable<Buffer> | Iterable<Buffer>) => {
    const old = side.input;
    side.input = await spooled(name, chunksFrom(old));
    old.close();
  };
  try {
    if (needsUnzip(side.input, asBytes)) {
      // A failure of either stream reaches the reader through the last one.
      await convert((old) =>
        pipeline(copiedChunks(old), nodeZlib().createGunzip({ chunkSize: CHUNK_BYTES }), () => {}),
      );
    }
    if (needsRecoding(side.input, asBytes)) await convert(utf8Chunks);
  } catch (error) {
    side.fault = faultOf(error, name);
  }
  return side;
}

/** Like `open`, but whatever must be converted is held in memory. */
export function openInMemory(source: Source, name: string, asBytes: boolean): Side {
  const raw = openRaw(source, name);
  const side: Side = {
    input: typeof raw === "number" ? readWhole(raw, name) : raw,
    firstLine: source.firstLine ?? 1,
    origins: source.origins,
  };
  const convert = (bytesOf: (old: ByteReader) => Buffer): void => {
    const old = side.input;
    side.input = ByteReader.of(name, bytesOf(old));
    old.close();
  };
  try {
    if (needsUnzip(side.input, asBytes)) convert((old) => nodeZlib().gunzipSync(old.slice(0, old.size)));
    if (needsRecoding(side.input, asBytes)) convert((old) => Buffer.concat([...utf8Chunks(old)]));
  } catch (error) {
    side.fault = faultOf(error, name);
  }
  return side;
}
