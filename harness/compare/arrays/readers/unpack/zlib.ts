import { inflateSync } from "node:zlib";
import { codeOf } from "../../../../support/errors.ts";

/** No data deflates better than this, so a file that claims more is refused unread. */
export const BEST_ZLIB_RATIO = 1032;

/** Gives exactly `size` bytes, or throws. */
export function unpackZlib(packed: Buffer, size: number): Buffer {
  try {
    // With room for all of it in one chunk, it is not held twice.
    const output = inflateSync(packed, { maxOutputLength: Math.max(1, size), chunkSize: size + 64 });
    if (output.length !== size) throw new Error("it holds less than it declares");
    return output;
  } catch (error) {
    throw codeOf(error) === "ERR_BUFFER_TOO_LARGE" ? new Error("it holds more than it declares") : error;
  }
}
