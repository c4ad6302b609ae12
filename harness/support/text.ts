import { isUtf8 } from "node:buffer";
import { stripVTControlCharacters } from "node:util";

export type Encoding = "utf8" | "utf16le" | "utf16be" | "latin1";

export function encodingOf(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf16be";
  return isUtf8(bytes) ? "utf8" : "latin1";
}

/** The text of a small file in any ordinary encoding, less its byte-order mark. */
export function decodeText(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  const text = encoding === "utf16be" ? new TextDecoder("utf-16be").decode(bytes) : bytes.toString(encoding);
  return text.replace(/^\uFEFF/, "");
}

// Control characters other than tab and newline, and the marks that reorder text on screen.
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu;

/** Users' text made harmless for a terminal or a log: colour is dropped, and other controls are spelt out. */
export function printable(text: string): string {
  return stripVTControlCharacters(text)
    .replaceAll("\r\n", "\n")
    .replace(UNPRINTABLE, (character) => {
      const code = character.charCodeAt(0).toString(16);
      return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, "0")}`;
    });
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

/** `printable` for text that must stay on its line, such as an id. */
export function printableLine(text: string): string {
  return printable(text).replaceAll("\n", String.raw`\n`);
}

/** How many characters two texts start with in common. */
export function sharedLength(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at;
}

/** The start of a text, and never half a character. */
export function clipped(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most).replace(/\p{Surrogate}/gu, "")}...` : text;
}
