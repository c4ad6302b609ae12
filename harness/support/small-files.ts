// A run needs each scenario and baseline several times. A small one is read again only when it has changed.
import { readFileSync, type Stats } from "node:fs";
import { changeStampOf, hasSettled, statOf } from "./file-stamp.ts";

const LARGEST_BYTES = 16 << 10;
/** For all files together. Past it, further ones are read each time. */
let room = 16 << 20;

/** The bytes are kept as Latin-1 text, which no caller can alter. */
const known = new Map<string, { stamp: string; text: string }>();

/** The file as it is now. Nothing if it is large or cannot be read: the caller then reads it, and says what is wrong. */
export function smallFileAt(path: string, stat: Stats | undefined = statOf(path)): Buffer | undefined {
  if (!stat?.isFile() || stat.size > LARGEST_BYTES) return undefined;
  const stamp = changeStampOf(stat);
  const last = known.get(path);
  if (last?.stamp === stamp) return Buffer.from(last.text, "latin1");
  const isReliable = hasSettled(stat);
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch {
    return undefined;
  }
  const growth = bytes.length - (last?.text.length ?? 0);
  if (isReliable && growth <= room) {
    known.set(path, { stamp, text: bytes.toString("latin1") });
    room -= growth;
  }
  return bytes;
}
