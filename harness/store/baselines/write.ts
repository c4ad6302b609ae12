import { readdirSync, rmdirSync } from "node:fs";
import { join, normalize } from "node:path";
import { pipeline } from "node:stream";
import { isBinary, signsOfData } from "../../compare/index.ts";
import { ByteReader } from "../../compare/input/byte-reader.ts";
import { strayHeadingsIn } from "../../compare/input/not-output.ts";
import { bytesOf, type Content, chunksOf } from "../../support/content.ts";
import { causeOf, codeOf, InputError } from "../../support/errors.ts";
import { isFolder, remove } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import { isLink, writtenPath } from "../../support/links.ts";
import type { Lock } from "../../support/lock.ts";
import { isTempName, replaceFileInChunks, tempPathOf } from "../../support/replace-file.ts";
import type { BaselineFile } from "./file.ts";
import { foreignFormatOf } from "./file.ts";
import { refuseBrokenLink } from "./links.ts";
import { FIRST_LINE, formatPart, hasParts } from "./parts.ts";
import { type Part, readParts } from "./read.ts";
import { findSideFile, STAGED, sideFileName, sideFolders, sidePath } from "./side-files.ts";

/** A larger part gets a file of its own, which is compared as a stream. */
const LARGEST_INLINE_BYTES = 4 << 20;
const LARGEST_SUM_BYTES = 400 << 20;

export type NewPart = Pick<Part, "case" | "output" | "content" | "sideFile" | "stored">;

/** Changes a baseline file, which is locked from the read to the write. Returning nothing leaves it as it is. */
export async function changeParts(
  baselineFile: BaselineFile,
  change: (parts: Part[]) => Promise<NewPart[] | undefined>,
): Promise<void> {
  refuseBrokenLink(baselineFile);
  // On demand, because the library that locks also takes over signals as it loads.
  const { withLock } = await import("../../support/lock.ts");
  try {
    await withLock(baselineFile.path, async (lock) => {
      remove(tempPathOf(baselineFile.path));
      const before = await readParts(baselineFile);
      const after = await change(before);
      if (after) await writeParts(baselineFile, after, before, lock);
      // The change is made. Where this fails, the next accept or prune tries again.
      await tidySideFiles(baselineFile, lock).catch(() => {});
    });
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    throw new InputError(`cannot write it, so it stays as it was: ${causeOf(error)}`, {
      file: baselineFile.file,
    });
  }
}

async function writeParts(
  baselineFile: BaselineFile,
  parts: NewPart[],
  before: Part[],
  lock: Lock,
): Promise<void> {
  const { path } = baselineFile;
  const target = writtenPath(path);
  const beforeRename = lock.check;
  const oldSideFiles = new Map(
    before.flatMap(({ sideFile }) =>
      sideFile === undefined ? [] : [[sideFile, findSideFile(path, sideFile)]],
    ),
  );
  const oldByCase = groupBy(before, (part) => part.case);
  const sides = new Set<string>();
  const keepAside = async ({ case: name, output }: NewPart, content: Content) => {
    const old = oldByCase.get(name)?.find((part) => part.output === output)?.sideFile;
    let file = sideFileName(name, output);
    // The old baseline stays whole until its main file is replaced, so no file that it names may be overwritten.
    if (oldSideFiles.has(file)) file += STAGED;
    const permissionsFrom = old === undefined ? path : oldSideFiles.get(old);
    const side = sidePath(target, file);
    // No heading names it, so what a link there leads to is not ours.
    if (isLink(side)) remove(side);
    await replaceFileInChunks(side, chunksOf(content), { permissionsFrom, beforeRename });
    return file;
  };
  const format = await foreignFormatOf(baselineFile);
  const whole = format ? { bytes: await format.format(parts) } : await wholeContent(baselineFile, parts);
  const used = (file: string) => sides.add(file);
  lock.check();
  if (parts.length === 0) remove(path);
  else {
    const chunks = whole ? chunksOf(whole) : formatParts(inOrder(parts, baselineFile), keepAside, used);
    await replaceFileInChunks(path, path.endsWith(".gz") ? await gzipped(chunks) : chunks, { beforeRename });
  }

  // Only a link was deleted, and its target still names the side files.
  if (parts.length === 0 && target !== path) return;
  for (const [name, oldPath] of oldSideFiles) {
    if (sides.has(name)) continue;
    lock.check();
    remove(oldPath);
  }
}

/** Gives staged side files their usual names, now that the old ones are gone, and removes what a kill left. */
async function tidySideFiles(baselineFile: BaselineFile, lock: Lock): Promise<void> {
  const path = writtenPath(baselineFile.path);
  if (baselineFile.gold || !sideFolders(path).some(isFolder)) return;
  let parts = await readParts(baselineFile);
  const renamed = parts.map((part) =>
    part.sideFile?.endsWith(STAGED) ? { ...part, sideFile: undefined, stored: undefined } : part,
  );
  if (renamed.some((part, at) => part !== parts[at])) {
    await writeParts(baselineFile, renamed, parts, lock);
    parts = await readParts(baselineFile);
  }

  const named = new Set(
    parts.flatMap(({ sideFile }) => (sideFile ? normalize(sidePath(path, sideFile)) : [])),
  );
  // A file that no heading names may be the user's, unless a writer is known to have died here.
  const isLeftover = (folder: string, name: string) =>
    isTempName(name) ||
    name.endsWith(STAGED) ||
    (lock.wasAbandoned && !isLink(folder) && /^[a-z0-9_=,+-][a-z0-9_=,.+@~-]*$/.test(name));
  for (const folder of sideFolders(path).filter(isFolder)) {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (!entry.isFile() || !isLeftover(folder, entry.name) || named.has(join(folder, entry.name))) continue;
      lock.check();
      remove(join(folder, entry.name));
    }
    if (readdirSync(folder).length === 0) rmdirSync(folder);
  }
}

/** The content that can be the whole file. Whatever has a name gets a heading, so that it never passes to another. */
async function wholeContent(
  { single, gold, file }: BaselineFile,
  [part, second]: NewPart[],
): Promise<Content | undefined> {
  if (!single || second || !part?.content) return undefined;
  if (gold) return part.content;
  if (part.case !== "" || part.output !== "stdout") return undefined;
  const start = await bytesOf(part.content, LARGEST_INLINE_BYTES);
  const strays = strayHeadingsIn({ input: ByteReader.of(file, start), firstLine: 1 });
  return hasParts(start) || strays.length > 0 ? undefined : part.content;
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
      bytes &&
      bytes.length < Math.min(room, LARGEST_INLINE_BYTES) &&
      !isBinary(bytes) &&
      signsOfData(bytes) === 0;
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
