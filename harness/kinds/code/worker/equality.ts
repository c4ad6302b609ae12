// What Vitest's deep equality would pass without looking. It asks this of each pair that it reaches, so a promise in a
// field that is not compared does no harm, and nothing is walked twice.
import { CannotCompare, isBytes, isOpaque, isPromise, whyOpaque } from "../api/opaque.ts";

/** Throws, or gives the answer, or leaves the pair to the other testers. */
export function guardedEquality(a: unknown, b: unknown): boolean | undefined {
  if (a === b || (typeof a !== "object" && typeof b !== "object")) return undefined;
  if (isPromise(a) || isPromise(b))
    throw new CannotCompare("a promise inside a value cannot be compared; await it");
  if (isOpaque(a) && isOpaque(b) && !(Symbol.iterator in a)) throw new CannotCompare(whyOpaque(a));
  if (isBytes(a) && isBytes(b) && !bufferOf(a).equals(bufferOf(b))) return false;
  return undefined;
}

function bufferOf(bytes: ArrayBufferLike | DataView): Buffer {
  return bytes instanceof DataView
    ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : Buffer.from(bytes);
}
