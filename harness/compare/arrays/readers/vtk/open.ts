// VTK's files, in the XML formats and in the legacy one.
import type { ByteReader } from "../../../input/byte-reader.ts";
import { SNIFF_BYTES } from "../../../input/sniff.ts";
import type { OpenDataset } from "../../dataset.ts";
import { VtkFile } from "./file.ts";
import type { Grid } from "./grid.ts";
import { LEGACY_START, readLegacy } from "./legacy.ts";
import { isBundle, readBundle } from "./parallel.ts";
import { datasetOf } from "./variables.ts";
import { readXml, XML_KINDS } from "./xml.ts";

/** The start of the root element, after any declaration and comments. */
const XML_START =
  /^(?:\xef\xbb\xbf)?(?:\s|<\?(?:[^?]|\?(?!>))*\?>|<!--(?:[^-]|-(?!->))*-->|<!DOCTYPE[^>]*>)*<VTKFile(?=\s)[^>]*?\stype\s*=\s*["'](\w+)/;

/** A .pvd or a .pvtu is a `VTKFile` too, but it only names other files. */
export function isVtk(start: Buffer): boolean {
  const text = start.toString("latin1");
  return isBundle(start) || LEGACY_START.test(text) || XML_KINDS.includes(XML_START.exec(text)?.[1] ?? "");
}

/** Whether its numbers are written out, so that it can be compared as text too. */
export function isAsciiVtk(start: Buffer): boolean {
  const text = start.toString("latin1");
  return LEGACY_START.test(text) ? /^\s*ASCII\b/im.test(text) : /format\s*=\s*["']ascii/.test(text);
}

function readGrid(input: ByteReader): Grid {
  if (isBundle(input.slice(0, SNIFF_BYTES))) return readBundle(input);
  const file = new VtkFile(input);
  const start = input.slice(0, SNIFF_BYTES).toString("latin1");
  if (LEGACY_START.test(start)) return readLegacy(file);
  if (start.includes("<")) return readXml(file);
  throw file.fault("it is not a VTK file");
}

export const openVtk: OpenDataset = (input, { matchMesh = false }) =>
  datasetOf(input, readGrid(input), matchMesh);
