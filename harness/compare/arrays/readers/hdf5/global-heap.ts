// A global heap holds strings, sequences and regions. Each of its objects has an index, a length and a body.
import type { ByteReader } from "../../../input/byte-reader.ts";

const SIGNATURE = Buffer.from("GCOL\x01\0\0\0", "latin1");
/** Of a heap, and of each object, however many bytes the file gives to a length. */
const HEADER_BYTES = 16;

export const beginsAsHeap = (bytes: Buffer): boolean => SIGNATURE.equals(bytes.subarray(0, SIGNATURE.length));

/** The objects of the heap at `position`. */
export function* objectsOfHeap(
  input: ByteReader,
  position: number,
): Generator<{ index: number; body: Buffer }> {
  // The library has 32 bits, and drops the rest of a length.
  const heap = input.slice(position, input.slice(position, HEADER_BYTES).readUInt32LE(8));
  for (let at = HEADER_BYTES; at + HEADER_BYTES <= heap.length; ) {
    const [index, length] = [heap.readUInt16LE(at), heap.readUInt32LE(at + 8)];
    // Object 0 is the free space, whose length counts its header.
    const step = index === 0 ? length : HEADER_BYTES + Math.ceil(length / 8) * 8;
    if (step === 0 || at + step > heap.length)
      throw new Error(`the heap at offset ${position} has a wrong length`);
    yield { index, body: heap.subarray(at + HEADER_BYTES, at + HEADER_BYTES + length) };
    at += step;
  }
}

/** Throws at a wrong length, which the library would follow in a circle for ever. */
export function checkHeap(input: ByteReader, position: number): void {
  const objects = objectsOfHeap(input, position);
  while (!objects.next().done);
}
