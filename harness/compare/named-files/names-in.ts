// The files that an index names: the steps of a .pvd, the pieces of a .pvtu, the blocks of a .vtm, the data of an .xdmf.

import { readFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { Tag } from "sax";
import { nodeZlib } from "../../support/builtins.ts";
import { isFile } from "../../support/files.ts";
import { MOST_UNPACKED_BYTES } from "../arrays/limits.ts";
import { unreadable } from "../input/byte-reader.ts";
import { isGzip, utf16Of } from "../input/sniff.ts";
import { saxLibrary } from "../trees/libraries.ts";
import { xmlText } from "../trees/xml-text.ts";

/** The attribute that holds a file's name, by element. */
const ATTRIBUTES = new Map([
  ["DataSet", "file"],
  ["Piece", "Source"],
  ["include", "href"],
]);

/** The names as they are written, each once. An index that is damaged or was never closed still gives those it has. */
export function namesIn(path: string): string[] {
  const names = new Set<string>();
  const add = (name = "") => name !== "" && names.add(name.replaceAll("\\", "/"));
  const parser = saxLibrary().parser(true);
  const texts: string[] = [];
  const open: Tag[] = [];
  parser.onerror = () => parser.resume();
  parser.ondoctype = (doctype) => {
    for (const [, name = "", , value = ""] of doctype.matchAll(/<!ENTITY\s+(\S+)\s+(["'])(.{0,256}?)\2/g))
      parser.ENTITIES[name] = value;
  };
  parser.onopentag = (tag) => {
    const { name, attributes } = tag as Tag;
    const attribute = ATTRIBUTES.get(name.replace(/.*:/, ""));
    if (attribute) add(attributes[attribute]);
    open.push(tag as Tag);
    texts.push("");
  };
  parser.ontext = parser.oncdata = (text) => {
    if (texts.length > 0) texts.push(texts.pop() + text);
  };
  parser.onclosetag = () => {
    const [tag, text = ""] = [open.pop(), texts.pop()?.trim()];
    // A reference's text is a path in the XML.
    if (!tag || tag.attributes.Reference !== undefined) return;
    const format = tag.attributes.Format?.toLowerCase();
    if (format === "binary") add(text);
    // "mesh.h5:/points", where the file's own name may start with a drive. XDMF 3 joins several with a bar.
    else if (format === "hdf" || format === "hdf5" || format === "h5")
      for (const part of text.split("|"))
        add(/^(?:[a-z]:(?=[\\/].*:))?[^:]*/i.exec(part.trim().replace(/^(?:FILE|CORE|SERIAL):/, ""))?.[0]);
  };
  parser.write(textOf(path));
  return [...names];
}

/** Where a name leads from its index. The file may be there gzipped. */
export function pathNamed(index: string, name: string): string {
  const path = isAbsolute(name) ? name : join(dirname(index), name);
  return !isFile(path) && isFile(`${path}.gz`) ? `${path}.gz` : path;
}

function textOf(path: string): string {
  try {
    const stored = readFileSync(path);
    const bytes = isGzip(stored)
      ? nodeZlib().gunzipSync(stored, { maxOutputLength: MOST_UNPACKED_BYTES })
      : stored;
    const utf16 = utf16Of(bytes);
    return xmlText(utf16 ? Buffer.from(new TextDecoder(utf16).decode(bytes)) : bytes);
  } catch (error) {
    throw unreadable(path, error);
  }
}
