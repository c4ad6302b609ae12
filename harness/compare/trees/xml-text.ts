import { isUtf8 } from "node:buffer";
import { decode } from "../input/lines.ts";

/** The words that stand in an output for a folder, a clock or whatever else was masked. They look like tags. */
const MASKS = ["workdir", "project", "run", "time", "date", "path", "masked"];

/** An XML file's text, ready to parse: decoded, with plain line ends, and with its masks as text. */
export function xmlText(bytes: Buffer): string {
  let text = decoded(bytes)
    .replace(/^\uFEFF/, "")
    .replace(/\r\n?/g, "\n");
  for (const mask of MASKS) {
    if (text.includes(`<${mask}>`) && !new RegExp(String.raw`</${mask}\s*>`).test(text))
      text = text.replaceAll(`<${mask}>`, `&lt;${mask}>`);
  }
  return text;
}

/** Text that was recoded on its way here keeps its old declaration, so valid UTF-8 is taken for that. */
function decoded(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const declared = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf|iso-8859-1["']|windows-1252)([\w-]+)/i.exec(
    bytes.toString("latin1", 0, 200),
  )?.[1];
  try {
    if (declared) return new TextDecoder(declared, { fatal: true }).decode(bytes);
  } catch {
    // In Latin-1 no two bytes fall together, so nothing is lost.
  }
  return decode(bytes, 0, bytes.length);
}
