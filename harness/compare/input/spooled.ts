import { randomUUID } from "node:crypto";
import { closeSync, fstatSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Spool } from "../../support/spool.ts";
import { ByteReader } from "./byte-reader.ts";

const MOST_BYTES_IN_MEMORY = 8 * 2 ** 20;

/** Makes a stream readable twice. A large one goes to a file that has no name, so that a kill leaves nothing behind. */
export async function spooled(
  name: string,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
): Promise<ByteReader> {
  const path = join(tmpdir(), `basecheck-${randomUUID()}`);
  const spool = new Spool(path, { room: MOST_BYTES_IN_MEMORY, isPrivate: true });
  let file: number | undefined;
  try {
    for await (const chunk of chunks) {
      spool.write(chunk);
      if (!spool.hasFile || file !== undefined) continue;
      file = openSync(path, "r");
      rmSync(path);
    }
  } catch (error) {
    spool.close();
    if (file !== undefined) closeSync(file);
    rmSync(path, { force: true });
    throw error;
  }
  const content = spool.close();
  if ("bytes" in content) return ByteReader.of(name, content.bytes);
  return new ByteReader(name, fstatSync(file as number).size, file as number);
}
