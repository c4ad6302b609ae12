import { isUtf8 } from "node:buffer";

/** UTF-8, or else each high byte as a lone surrogate, as in Python, so that unequal bytes never give equal text. */
export function textOfBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString("latin1")
    .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));
}
