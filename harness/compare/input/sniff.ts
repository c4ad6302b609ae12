// What a file's first bytes tell. It stands alone, so that listing scenarios need not load the comparator.

/** How many of a file's first bytes tell whether it is binary. */
export const SNIFF_BYTES = 8192;

/** Bell, backspace, tab, the line and page ends, and escape all occur in logs, so they are not among these. */
const CODE = String.raw`[\x00-\x06\x0e-\x1a\x1c-\x1f]`;
const CONTROL_CODE = new RegExp(CODE);
const CONTROL_CODES = new RegExp(CODE, "g");
const CLUSTER = new RegExp(`${CODE}(?:.{0,3}${CODE}){3}`, "s");

export function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  return bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : undefined;
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8;
}

/**
 * Whether a file that begins with these bytes is no text: it has a NUL, or is thick with control codes. One alone among
 * lines of text is a stray, unless `allowsStray` is off.
 */
export function isBinary(bytes: Uint8Array, { allowsStray = true } = {}): boolean {
  const head = bytes.subarray(0, SNIFF_BYTES);
  const utf16 = utf16Of(head);
  if (utf16) {
    try {
      return new TextDecoder(utf16, { fatal: true }).decode(head, { stream: true }).includes("\0");
    } catch {
      return true;
    }
  }
  if (isGzip(head)) return true;
  const codes = latin1Of(head).match(CONTROL_CODES)?.length ?? 0;
  if (allowsStray && codes === 1 && (head.includes(10) || head.includes(13))) return false;
  return head.includes(0) || codes * 32 > head.length;
}

export function hasControlCode(text: string): boolean {
  return CONTROL_CODE.test(text);
}

/** How much a part of a file looks like binary data: 1 for a lone NUL, and 2 for more or for a cluster of codes. */
export function signsOfData(bytes: Uint8Array): number {
  const first = bytes.indexOf(0);
  if ((first >= 0 && bytes.includes(0, first + 1)) || CLUSTER.test(latin1Of(bytes))) return 2;
  return first < 0 ? 0 : 1;
}

function latin1Of(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}
