import { closeSync, fstatSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { nodeCrypto } from "../../support/builtins.ts";
import { Spool } from "../../support/spool.ts";
import { ByteReader } from "./byte-reader.ts";

const MOST_BYTES_IN_MEMORY = 8 * 2 ** 20;

/** Makes a stream readable twice. A large one goes to a file that has no name, so that a kill leaves nothing behind. */
export async function spooled(
  name: string,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
): Promise<ByteReader> {
  const spool = new NamelessSpool();
  try {
    for await (const chunk of chunks) spool.write(chunk);
  } catch (error) {
    spool.discard();
    throw error;
  }
  return spool.finish(name);
}

export function spooledSync(name: string, chunks: Iterable<Buffer>): ByteReader {
  const spool = new NamelessSpool();
  try {
    for (const chunk of chunks) spool.write(chunk);
  } catch (error) {
    spool.discard();
    throw error;
  }
  return spool.finish(name);
}

class NamelessSpool {
  private readonly path = join(tmpdir(), `basecheck-${nodeCrypto().randomUUID()}`);
  private readonly spool = new Spool(this.path, { room: MOST_BYTES_IN_MEMORY, isPrivate: true });
  private file?: number;

  write(chunk: Buffer): void {
    // What stays in memory is copied, so that the writer may use its buffer again.
    this.spool.write(this.spool.hasFile ? chunk : Buffer.from(chunk));
    if (!this.spool.hasFile || this.file !== undefined) return;
    this.file = openSync(this.path, "r");
    rmSync(this.path);
  }

  discard(): void {
    this.spool.close();
    if (this.file !== undefined) closeSync(this.file);
    rmSync(this.path, { force: true });
  }

  finish(name: string): ByteReader {
    const content = this.spool.close();
    if ("bytes" in content) return ByteReader.of(name, content.bytes);
    return new ByteReader(name, fstatSync(this.file as number).size, this.file as number);
  }
}
