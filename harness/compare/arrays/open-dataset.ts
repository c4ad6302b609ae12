import type { ByteReader } from "../input/byte-reader.ts";
import { SNIFF_BYTES } from "../input/sniff.ts";
import type { ArrayFormatName, CompareSettings } from "../settings.ts";
import type { Dataset } from "./dataset.ts";
import { ARRAY_FORMATS } from "./formats.ts";

/** Unless the settings name a format, each side is read as what it is, so classic NetCDF can equal NetCDF-4. */
export function openDataset(input: ByteReader, format: ArrayFormatName, settings: CompareSettings): Dataset {
  const start = input.slice(0, SNIFF_BYTES);
  const own = settings.format
    ? undefined
    : Object.values(ARRAY_FORMATS).find((row) => row.recognises?.(start));
  return (own ?? ARRAY_FORMATS[format]).open(input, settings);
}
