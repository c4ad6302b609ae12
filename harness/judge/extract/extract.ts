import type { Filter } from "../../project/config/filters.ts";
import { type Content, chunksOf, copyOf } from "../../support/content.ts";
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
  log?: FilterLog;
}

/** The part of a raw output that is compared. `target` is a free path for it. Binary outputs are not filtered. */
export async function extract(extraction: Extraction, target: string): Promise<Content> {
  const { name, raw, filters, folders, isText } = extraction;
  if (!isText && (await isBinaryOutput(name, raw, filters.length > 0))) {
    if (folders.runName && (await holdsAny(raw, [Buffer.from(folders.runName)]))) {
      throw new CaseError(
        `${name} is binary and holds the path of the case's folder, which changes in every run`,
      );
    }
  } else if (filters.length > 0 || isUtf16(raw) || (await holdsAny(raw, folders.signs))) {
    return rewrite(extraction, target);
  }
  return copyOf(raw, target);
}

async function rewrite(
  { name, raw, filters, folders, isJson, log }: Extraction,
  target: string,
): Promise<Content> {
  const filter = new LineFilter(filters, { isJson, log });
  const spool = new Spool(target);
  let hadText = false;
  let keptText = false;
  try {
    for await (const { text, encoding } of textBlocks(raw, name)) {
      const pieces = folders.apply(text).split(/(\r\n|\r|\n)/);
      let kept = "";
      for (let at = 0; at < pieces.length; at += 2) {
        const line = pieces[at] ?? "";
        const ending = pieces[at + 1] ?? "";
        const left = line === "" && ending === "" ? undefined : filter.next(line);
        if (left !== undefined) kept += left + ending;
      }
      hadText ||= /\S/.test(text);
      keptText ||= /\S/.test(kept);
      spool.write(Buffer.from(kept, encoding));
    }
  } finally {
    spool.close();
  }
  filter.end(name);
  if (hadText && !keptText)
    throw new CaseError(`the filters keep nothing of ${name}, so nothing would be checked`);
  return spool.close();
}

async function holdsAny(content: Content, needles: Buffer[]): Promise<boolean> {
  const overlap = Math.max(...needles.map(({ length }) => length));
  let before: Buffer | undefined;
  for await (const chunk of chunksOf(content)) {
    const seam = before && Buffer.concat([before.subarray(-overlap), chunk.subarray(0, overlap)]);
    if (needles.some((needle) => chunk.includes(needle) || seam?.includes(needle))) return true;
    before = chunk;
  }
  return false;
}
