// Bytes before or after what a format describes. Its own library passes over them, but they may hold results: a .tar
// whose first member is HDF5 is a sound HDF5 file.
import type { ByteReader } from "../../input/byte-reader.ts";
import type { Dataset } from "../dataset.ts";
import { type StoredVariable, withUniqueNames } from "./stored.ts";

const ZEROS = Buffer.alloc(64 * 1024);

export function bytesAsVariable(name: string, input: ByteReader, from: number, to: number): StoredVariable {
  const read = (start: number, count: number) => input.slice(from + start, count);
  return { name, type: "uint8", shape: [to - from], attributes: new Map(), read };
}

/** Adds what follows `end` as a variable, unless it is only the zeros that fill a block. */
export function withTrailingBytes(dataset: Dataset, input: ByteReader, end: number): Dataset {
  for (let at = end; at < input.size; at += ZEROS.length) {
    const bytes = input.slice(at, ZEROS.length);
    if (bytes.equals(ZEROS.subarray(0, bytes.length))) continue;
    const trailing = bytesAsVariable("trailing_bytes", input, end, input.size);
    return { ...dataset, variables: withUniqueNames([...dataset.variables, trailing]) };
  }
  return dataset;
}
