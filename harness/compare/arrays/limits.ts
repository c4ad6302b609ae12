// How much is read at a time, and what every reader checks before it believes a size that a file declares.
import { InputError } from "../../support/errors.ts";
import type { ByteReader } from "../input/byte-reader.ts";

/** How many values are read at a time. Both sides of such a slice stay in the processor's cache. */
export const SLICE_VALUES = 32 * 1024;

/** The most that is unpacked into memory in one piece. What is read by slices may be of any size. */
export const MOST_UNPACKED_BYTES = 2 ** 30;

export function checkUnpackedSize({ name }: Pick<ByteReader, "name">, bytes: number, what: string): void {
  if (bytes <= MOST_UNPACKED_BYTES) return;
  const fault = `${what} unpacks to ${bytes} bytes, past the limit of ${MOST_UNPACKED_BYTES / 2 ** 30} GiB`;
  throw new InputError(`${fault}; the format "binary" compares the file by bytes`, { file: name });
}

/** Throws unless the file has `length` bytes from `position` on. */
export function checkHolds(
  input: Pick<ByteReader, "name" | "size">,
  position: number,
  length: number,
  what: string,
): void {
  if (position >= 0 && length >= 0 && position + length <= input.size) return;
  const needs = `${what} needs ${length} bytes from offset ${position}`;
  throw new InputError(`it is cut short or damaged: ${needs}, and the file has ${input.size}`, {
    file: input.name,
  });
}

/** How many values an array of this shape has. */
export function countOf(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((count, length) => count * length, 1);
}
