import { closeSync, createReadStream, fstatSync, openSync, readSync, statSync } from "node:fs";
import { pipeline } from "node:stream";
import { setImmediate as yieldToOthers } from "node:timers/promises";
import { nodeCrypto, nodeZlib } from "./builtins.ts";
import { InputError } from "./errors.ts";
import { linkOrCopy } from "./files.ts";

/** Bytes in memory, or in a file of any size. */
export type Content =
  | { bytes: Buffer }
  | {
      path: string;
      /** The file is unpacked as it is read. */
      gzip?: boolean;
      /** Reading to the end fails unless the file still has this hash. */
      hash?: string;
    };

const CHUNK_BYTES = 1 << 20;

/**
 * Reads in pieces, so that a large file neither fills the memory nor holds up the cases that are running. With
 * `reuse`, a piece holds only until the next is asked for, which spares the garbage collector.
 */
export async function* chunksOf(content: Content, { reuse = false } = {}): AsyncGenerator<Buffer> {
  if ("bytes" in content) {
    yield content.bytes;
    return;
  }
  if (content.gzip) {
    // A failure of either stream reaches the reader through the last one.
    yield* pipeline(createReadStream(content.path), nodeZlib().createGunzip(), () => {});
    return;
  }
  const sum = content.hash === undefined ? undefined : nodeCrypto().createHash("sha256");
  const file = openSync(content.path, "r");
  try {
    let buffer: Buffer | undefined;
    for (let left = fstatSync(file).size; left > 0; ) {
      const wanted = Math.min(left, CHUNK_BYTES);
      if (!buffer || !reuse) buffer = Buffer.allocUnsafe(wanted);
      const length = readSync(file, buffer, { length: wanted });
      if (length === 0) break;
      sum?.update(buffer.subarray(0, length));
      yield buffer.subarray(0, length);
      left -= length;
      if (left > 0) await yieldToOthers();
    }
  } finally {
    closeSync(file);
  }
  if (sum && sum.digest("hex") !== content.hash) {
    throw new InputError("it changed while it was in use", { file: content.path });
  }
}

/** The content, or as much of its start as covers `atLeast` bytes. */
export async function bytesOf(content: Content, atLeast = Number.POSITIVE_INFINITY): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunksOf(content)) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= atLeast) break;
  }
  return Buffer.concat(chunks);
}

export async function hashOf(content: Content): Promise<string> {
  if ("bytes" in content) return hashOfData(content.bytes);
  const sum = nodeCrypto().createHash("sha256");
  for await (const chunk of chunksOf(content, { reuse: true })) sum.update(chunk);
  return sum.digest("hex");
}

export function hashOfData(data: string | Buffer): string {
  return nodeCrypto().hash("sha256", data);
}

/** Whether there is nothing but white space and a byte-order mark. */
export async function isBlank(content: Content): Promise<boolean> {
  for await (const chunk of chunksOf(content)) {
    if (/\S/.test(chunk.toString())) return false;
  }
  return true;
}

/** For a packed file, this is the packed size. */
export function sizeOf(content: Content): number {
  return "bytes" in content ? content.bytes.length : statSync(content.path).size;
}

/** Up to `length` bytes from the start or the end. A packed file is not unpacked. */
export function edgeOf(content: Content, edge: "start" | "end", length: number): Buffer {
  if ("bytes" in content) {
    return edge === "start" ? content.bytes.subarray(0, length) : content.bytes.subarray(-length);
  }
  const file = openSync(content.path, "r");
  try {
    const { size } = fstatSync(file);
    const buffer = Buffer.allocUnsafe(Math.min(size, length));
    const position = edge === "end" ? size - buffer.length : 0;
    return buffer.subarray(0, readSync(file, buffer, { position }));
  } finally {
    closeSync(file);
  }
}

/** A copy that can be moved without moving the original. That of a file is at `path`. */
export function copyOf(content: Content, path: string): Content {
  if ("bytes" in content) return content;
  linkOrCopy(content.path, path);
  return { ...content, path };
}
