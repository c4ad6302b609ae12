import { hashOfData } from "./content.ts";

const LONGEST_NAME = 60;

/** One harmless file name for any text. Different texts get different names, also where letter case is ignored. */
export function fileNameFor(text: string): string {
  const plain = text.replace(/[^a-z0-9_=,.+-]|^\.|\.$/g, (character) =>
    /[A-Z]/.test(character) ? character.toLowerCase() : "_",
  );
  if (plain === text && text.length <= LONGEST_NAME) return text;
  return `${plain.slice(0, LONGEST_NAME - 11)}~${hashOfData(text).slice(0, 10)}`;
}

const RESERVED = /(?<=^|\/)(?=(?:con|prn|aux|nul|com\d|lpt\d) *(?:[./]|$))./gi;

/** Windows keeps names such as `aux` and `nul.txt` for devices. This spells their first letter as in a URL: `%61ux`. */
export function withoutReservedNames(path: string): string {
  return path.replace(RESERVED, (letter) => `%${letter.charCodeAt(0).toString(16)}`);
}
