// What two threads send each other. Node's copy of a value loses the classes of buffers and errors.
import { CaseError, InputError } from "../errors.ts";

export type Reply = { value: unknown } | { error: PackedError };

interface PackedError {
  name: string;
  message: string;
  stack?: string;
  /** Its own fields, such as a system error's `code`. */
  fields: object;
  cause?: PackedError;
}

/** Node would send all the memory behind a buffer, which may be a whole file of which it is one line. */
export function packed<Value>(value: Value): Value {
  return withBytes(value, (bytes) =>
    bytes.byteLength === bytes.buffer.byteLength || bytes.buffer instanceof SharedArrayBuffer
      ? bytes
      : new Uint8Array(bytes),
  ) as Value;
}

export function unpacked<Value>(value: Value): Value {
  return withBytes(value, (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)) as Value;
}

function withBytes(value: unknown, change: (bytes: Uint8Array) => Uint8Array): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return change(value);
  if (ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((item) => withBytes(item, change));
  if (value instanceof Map || value instanceof Set) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withBytes(item, change)]));
}

export function packError(error: unknown): PackedError {
  if (!(error instanceof Error)) return { name: "Error", message: String(error), fields: {} };
  const { name, message, stack, cause } = error;
  const fields = Object.fromEntries(
    Object.entries(error).filter(([, value]) => ["string", "number", "boolean"].includes(typeof value)),
  );
  return { name, message, stack, fields, cause: cause === undefined ? undefined : packError(cause) };
}

export function unpackError({ name, message, stack, fields, cause }: PackedError): Error {
  const Kind = { InputError, CaseError }[name] ?? Error;
  return Object.assign(new Kind(message), fields, { name, stack }, cause && { cause: unpackError(cause) });
}
