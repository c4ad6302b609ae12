import { randomUUID } from "node:crypto";
import { openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ByteReader } from "./byte-reader.ts";

const MOST_BYTES_IN_MEMORY = 8 * 2 ** 20;

/** Collects bytes in memory, and moves them to a file without a name when they grow large. */
class Spool {
  private parts: Buffer[] = [];
  private size = 0;
  private file?: number;

  constructor(private readonly name: string) {}

  add(bytes: Buffer): void {
    this.parts.push(bytes);
    this.size += bytes.length;
    if (this.size <= MOST_BYTES_IN_MEMORY) return;
    if (this.file === undefined) {
      const path = join(tmpdir(), `basecheck-${randomUUID()}`);
      this.file = openSync(path, "wx+", 0o600);
      rmSync(path);
    }
    for (const part of this.parts.splice(0)) writeFileSync(this.file, part);
  }

  finish(): ByteReader {
    return new ByteReader(this.name, this.size, this.file ?? Buffer.concat(this.parts));
  }
}

export async function spool(name: string, fill: (drain: Drain) => Promise<void>): Promise<ByteReader> {
  const target = new Spool(name);
  try {
    await fill(async (chunks) => {
      for await (const chunk of chunks) target.add(chunk);
    });
    return target.finish();
  } catch (error) {
    target.finish().close();
    throw error;
  }
}

export type Drain = (chunks: AsyncIterable<Buffer> | Iterable<Buffer>) => Promise<void>;
