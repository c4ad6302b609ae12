// The hashes of files that many cases share, such as a mesh or a program. Each is read again only when it has changed.
import { type Stats, statSync } from "node:fs";
import { hashOf, hashOfData } from "./content.ts";
import { changeStampOf, hasSettled } from "./file-stamp.ts";
import { smallFileAt } from "./small-files.ts";

const known = new Map<string, { stamp: string; hash: Promise<string> }>();

/** The hash of the file as it is now. A caller that has just taken its `stat` passes that on. */
export function hashOfFile(path: string, stat: Stats = statSync(path)): Promise<string> {
  const stamp = changeStampOf(stat);
  const last = known.get(path);
  if (last?.stamp === stamp) return last.hash;
  const isReliable = hasSettled(stat);
  const hash = read(path, stat);
  if (isReliable) known.set(path, { stamp, hash });
  // A fault, such as too many open files, may pass.
  hash.catch(() => known.delete(path));
  return hash;
}

async function read(path: string, stat: Stats): Promise<string> {
  const bytes = smallFileAt(path, stat);
  return bytes ? hashOfData(bytes) : hashOf({ path });
}
