import { extname } from "node:path";
import { hasRecords } from "../arrays/readers/dumps/records.ts";
import { findSuperblock } from "../arrays/readers/hdf5/structures.ts";
import type { ByteReader } from "../input/byte-reader.ts";
import { SNIFF_BYTES } from "../input/sniff.ts";
import type { ArrayFormatName, CompareSettings, Format } from "../settings.ts";
import type { Comparison } from "../types.ts";
import { arrayFormats } from "./arrays.ts";
import { binaryFormat } from "./binary.ts";
import type { FormatReader } from "./format.ts";
import { jsonFormat } from "./json.ts";
import { jsonLinesFormat } from "./json-lines.ts";
import { csvFormat, tsvFormat } from "./table.ts";
import { textFormat } from "./text.ts";
import { xmlFormat } from "./xml.ts";
import { yamlFormat } from "./yaml.ts";
/** A format that knows its files by their content is asked in this order, so `binary` must come last. */
export const FORMAT_READERS: Record<Format, FormatReader> = {
  text: textFormat,
  csv: csvFormat,
  tsv: tsvFormat,
  json: jsonFormat,
  jsonl: jsonLinesFormat,
  xml: xmlFormat,
  yaml: yamlFormat,
  ...arrayFormats,
  binary: binaryFormat,
};

const FORMAT_NAMES = Object.keys(FORMAT_READERS) as Format[];

/** The format that the settings name, or else the one that the files have. A `dtype` is for those that have none. */
export function formatOf(sides: ByteReader[], names: string[], { format, dtype }: CompareSettings): Format {
  if (format) return format;
  const own = recogniseFormat(sides, names);
  if (own !== "binary" || dtype === undefined) return own;
  return dtype.includes(";") || sides.some(hasRecords) ? "fortran" : "raw";
}

/** The format of two files: by their content, or else by their names, or else plain text. */
export function recogniseFormat(sides: ByteReader[], names: string[]): Format {
  const starts = sides.map((side) => side.slice(0, SNIFF_BYTES));
  const byContent = FORMAT_NAMES.find((format) =>
    starts.some((start) => FORMAT_READERS[format].recognises?.(start)),
  );
  if (byContent && byContent !== "binary") return byContent;
  // A user block of any length, and with any content, may stand before the signature.
  if (sides.some((side) => side.size > SNIFF_BYTES && findSuperblock(side) !== undefined)) return "hdf5";
  const byName = names.flatMap((name) => {
    const ending = extname(name.toLowerCase().replace(/(\.(gz|base|tst))+$/, ""));
    return FORMAT_NAMES.filter((format) => FORMAT_READERS[format].endings.includes(ending));
  });
  // Text keeps the name of an array file when it is converted from one, and G-code shares NetCDF's ending.
  if (byContent) return byName.find(isArrayFormat) ?? byContent;
  const [first = "text", second] = byName.filter((format) => !isArrayFormat(format));
  // CSV is the one that finds either separator.
  return first === "tsv" && second === "csv" ? "csv" : first;
}

export function isArrayFormat(format: Format): format is ArrayFormatName {
  return FORMAT_READERS[format].address === "variable";
}

/** What the differences of a comparison are found at. */
export function addressOf({ format }: Pick<Comparison, "format">): FormatReader["address"] {
  return FORMAT_READERS[format].address;
}
