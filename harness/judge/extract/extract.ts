import { createHash } from "node:crypto";
import {
  type Format,
  formatOfSource,
  isArrayFormat,
  isDumpFormat,
  recogniseFormat,
  SNIFF_BYTES,
} from "../../compare/index.ts";
import { ByteReader } from "../../compare/input/byte-reader.ts";
import type { Filter } from "../../project/config/filters.ts";
import { bytesOf, type Content, chunksOf, copyOf, hashOf, hashOfData } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { Spool } from "../../support/spool.ts";
import { isBinaryOutput } from "./binary.ts";
import type { FilterLog } from "./filter-log.ts";
import type { FolderMask } from "./folders.ts";
import { LineFilter } from "./line-filter.ts";
import { isUtf16, textBlocks } from "./text-blocks.ts";

export interface Extraction {
  /** The output's name, and its raw text. */
  name: string;
  raw: Content;
  filters: Filter[];
  folders: FolderMask;
  /** The settings call it text, whatever bytes it holds. */
  isText?: boolean;
  /** It is compared as JSON, which its masks must not break. */
  isJson?: boolean;
  /** The one that the settings name. */
  format?: Format;
  log?: FilterLog;
}

export interface Extracted {
  content: Content;
  /** It is taken in passing, which saves reading the content again. */
  hash: string;
}

/** The part of a raw output that is compared. `target` is a free path for it. Binary outputs are not filtered. */
export async function extract(extraction: Extraction, target: string): Promise<Extracted> {
  const { name, raw, filters, folders, isText, format } = extraction;
  const isBinary = isDumpFormat(format) || (!isText && (await isBinaryOutput(name, raw, filters.length > 0)));
  if (!isBinary && (filters.length > 0 || isUtf16(raw))) return rewrite(extraction, target);
  const runName =
    isBinary && folders.runName && !(await hasVariables(extraction)) ? [Buffer.from(folders.runName)] : [];
  const hash = await hashUnlessHolds(raw, isBinary ? runName : folders.signs);
  if (hash !== undefined) return { content: copyOf(raw, target), hash };
  // After a long user block, the start of an HDF5 file does not tell what it is.
  if (!isText && (await formatOfSource(raw, { format, outputName: name })) === "hdf5")
    return { content: copyOf(raw, target), hash: await hashOf(raw) };
  if (!isBinary) return rewrite(extraction, target);
  throw new CaseError(
    `${name} is binary and holds the path of the case's folder, which changes in every run`,
  );
}

/** The comparison of array files hides the folder in their texts. */
async function hasVariables({ name, raw, format }: Extraction): Promise<boolean> {
  const start = ByteReader.of(name, await bytesOf(raw, SNIFF_BYTES));
  return isArrayFormat(format ?? recogniseFormat([start], [name]));
}

async function rewrite(
  { name, raw, filters, folders, isJson, log }: Extraction,
  target: string,
): Promise<Extracted> {
  const filter = new LineFilter(filters, { isJson, log });
  const spool = new Spool(target);
  const sum = createHash("sha256");
  let hadText = false;
  let keptText = false;
  try {
    for await (const { text, encoding, bytes: asRead } of textBlocks(raw, name)) {
      const kept = filterLines(folders.apply(text), filter);
      hadText ||= /\S/.test(text);
      keptText ||= /\S/.test(kept);
      // The spool keeps its first bytes, so those must be its own.
      const bytes = kept === text && spool.hasFile ? asRead : Buffer.from(kept, encoding);
      sum.update(bytes);
      spool.write(bytes);
    }
  } finally {
    spool.close();
  }
  filter.end(name);
  if (hadText && !keptText)
    throw new CaseError(`the filters keep nothing of ${name}, so nothing would be checked`);
  return { content: spool.close(), hash: sum.digest("hex") };
}

/** What is left of whole lines. Most pass as they are, so only the others are copied one by one. */
function filterLines(text: string, filter: LineFilter): string {
  const find = (ending: string, from: number): number => {
    const at = text.indexOf(ending, from);
    return at < 0 ? text.length : at;
  };
  let kept = "";
  let copied = 0;
  for (let start = 0, lf = -1, cr = -1; start < text.length; ) {
    if (lf < start) lf = find("\n", start);
    if (cr < start) cr = find("\r", start);
    const end = Math.min(lf, cr);
    const next = end + (lf === cr + 1 ? 2 : 1);
    const line = text.slice(start, end);
    const left = filter.next(line);
    if (left !== line) {
      kept += text.slice(copied, start) + (left ?? "");
      copied = left === undefined ? next : end;
    }
    start = next;
  }
  return kept + text.slice(copied);
}

/** The hash of the content, or undefined as soon as one of the needles is found in it. */
async function hashUnlessHolds(content: Content, needles: Buffer[]): Promise<string | undefined> {
  if ("bytes" in content)
    return needles.some((needle) => content.bytes.includes(needle)) ? undefined : hashOfData(content.bytes);
  const overlap = Math.max(1, ...needles.map(({ length }) => length));
  const sum = createHash("sha256");
  let before: Buffer | undefined;
  for await (const chunk of chunksOf(content, { reuse: true })) {
    const seam = before && Buffer.concat([before, chunk.subarray(0, overlap)]);
    if (needles.some((needle) => chunk.includes(needle) || seam?.includes(needle))) return undefined;
    sum.update(chunk);
    before = Buffer.from(chunk.subarray(-overlap));
  }
  return sum.digest("hex");
}
