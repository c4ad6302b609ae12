import { readdirSync, rmdirSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { isBinary } from "../../compare/index.ts";
import { bytesOf, type Content, chunksOf } from "../../support/content.ts";
import { causeOf, codeOf, InputError } from "../../support/errors.ts";
import { fileNameFor } from "../../support/file-name.ts";
import { isFolder, remove } from "../../support/files.ts";
import { replaceFileInChunks } from "../../support/replace-file.ts";
import type { BaselineFile } from "./file.ts";
import { foreignFormatOf, mainPartOf } from "./file.ts";
import { FIRST_LINE, formatPart, hasParts } from "./parts.ts";
import { type Part, readParts, sideFolder } from "./read.ts";

/** A larger part gets a file of its own, which is compared as a stream. */
const LARGEST_INLINE_BYTES = 4 << 20;
const LARGEST_SUM_BYTES = 400 << 20;
const STAGED = "~next.bin";

export type NewPart = Pick<Part, "case" | "output" | "content" | "sideFile" | "stored">;

/** Changes a baseline file, which is locked from the read to the write. Returning nothing leaves it as it is. */
export async function changeParts(
  baselineFile: BaselineFile,
  change: (parts: Part[]) => Promise<NewPart[] | undefined>,
): Promise<void> {
  // On demand, because the library that locks also takes over signals as it loads.
  const { withLock } = await import("../../support/lock.ts");
  try {
    await withLock(baselineFile.path, async () => {
      const before = await readParts(baselineFile);
      const after = await change(before);
      if (!after) return;
      await writeParts(baselineFile, after, before);
      // The change is made. Where this fails, a side file only keeps its longer name.
      await renameStagedFiles(baselineFile).catch(() => {});
    });
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    throw new InputError(`cannot write it, so it stays as it was: ${causeOf(error)}`, {
      file: baselineFile.file,
    });
  }
}

async function writeParts(baselineFile: BaselineFile, parts: NewPart[], before: Part[]): Promise<void> {
  const sides = new Set<string>();
  const keepAside = async ({ case: name, output, sideFile }: NewPart, content: Content) => {
    const stem = [name, output].filter(Boolean).map(fileNameFor).join("@");
    // The old baseline stays whole until its main file is replaced, so no file that it names may be overwritten.
    const file = sideFile ?? stem + (before.some((old) => old.sideFile === `${stem}.bin`) ? STAGED : ".bin");
    if (sideFile === undefined)
      await replaceFileInChunks(join(sideFolder(baselineFile.path), file), chunksOf(content));
    return file;
  };
  const format = await foreignFormatOf(baselineFile);
  const whole = format ? { bytes: await format.format(parts) } : await wholeContent(baselineFile, parts);
  const used = (file: string) => sides.add(file);
  if (parts.length === 0) remove(baselineFile.path);
  else {
    const chunks = whole ? chunksOf(whole) : formatParts(inOrder(parts, baselineFile), keepAside, used);
    await replaceFileInChunks(
      baselineFile.path,
      baselineFile.path.endsWith(".gz") ? await gzipped(chunks) : chunks,
    );
  }

  const folder = sideFolder(baselineFile.path);
  for (const { sideFile } of before)
    if (sideFile !== undefined && !sides.has(sideFile)) remove(join(folder, sideFile));
  if (isFolder(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
}

/** Gives each side file that was written under a staging name its usual name, now that the old file is gone. */
async function renameStagedFiles(baselineFile: BaselineFile): Promise<void> {
  if (!isFolder(sideFolder(baselineFile.path))) return;
  const parts = await readParts(baselineFile);
  const renamed = parts.map((part) =>
    part.sideFile?.endsWith(STAGED) ? { ...part, sideFile: undefined, stored: undefined } : part,
  );
  if (renamed.some((part, at) => part !== parts[at])) await writeParts(baselineFile, renamed, parts);
}

/** The content that can be the whole file, with no headings. */
async function wholeContent(
  baselineFile: BaselineFile,
  [part, second]: NewPart[],
): Promise<Content | undefined> {
  const { single, gold } = baselineFile;
  const main = mainPartOf(baselineFile);
  if (!single || second || part?.case !== main.case || part.output !== main.output || !part.content)
    return undefined;
  return !gold && hasParts(await bytesOf(part.content, 64)) ? undefined : part.content;
}

/** The text of a file with parts. `keepAside` stores a binary or large part elsewhere, and gives that file's name. */
export async function* formatParts(
  parts: NewPart[],
  keepAside: (part: NewPart, content: Content) => Promise<string>,
  onSideFile?: (file: string) => void,
): AsyncGenerator<Buffer> {
  yield Buffer.from(FIRST_LINE);
  let room = LARGEST_SUM_BYTES;
  for (const part of parts) {
    const { content, stored, sideFile } = part;
    const bytes =
      content && !stored && sideFile === undefined ? await bytesOf(content, LARGEST_INLINE_BYTES) : undefined;
    const fits =
      bytes && bytes.length < Math.min(room, LARGEST_INLINE_BYTES) && !isBinary(bytes) && !bytes.includes(0);
    let file = sideFile;
    if (content && bytes && !fits) file = await keepAside(part, content);
    if (file !== undefined) onSideFile?.(file);
    const heading = {
      case: part.case,
      output: part.output,
      file,
      absent: content ? undefined : (true as const),
    };
    const text = stored ?? formatPart(heading, fits ? bytes : undefined);
    room -= text.length;
    yield text;
  }
}

/** By case; parts of cases that the scenario does not list come last, as they were. */
function inOrder(parts: NewPart[], baselineFile: BaselineFile): NewPart[] {
  const ranks = new Map(baselineFile.parts.map((part, index) => [part.case, index]));
  for (const part of parts) if (!ranks.has(part.case)) ranks.set(part.case, ranks.size);
  return parts.toSorted((a, b) => (ranks.get(a.case) ?? 0) - (ranks.get(b.case) ?? 0));
}

async function gzipped(chunks: AsyncIterable<Buffer>): Promise<AsyncIterable<Buffer>> {
  const { createGzip } = await import("node:zlib");
  // A failure of either stream reaches the reader through the last one.
  return pipeline(chunks, createGzip(), () => {});
}
