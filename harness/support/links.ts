// Where paths really lead.

import { type Dirent, existsSync, lstatSync, readdirSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

/** Linux gives up on a path after this many links. */
const MOST_LINKS = 40;

export function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  } catch {
    return false;
  }
}

/** The one spelling of a folder's entry, which need not exist. A link at the end of the path is not followed. */
export function entryPath(path: string): string {
  if (dirname(path) === path) return path;
  try {
    // The native form also gives the stored letter case, where the file system ignores it.
    if (!isLink(path)) return realpathSync.native(path);
  } catch {
    // It does not exist, but a folder above it does.
  }
  return join(entryOfFolder(dirname(path)), basename(path));
}

function entryOfFolder(folder: string): string {
  try {
    return realpathSync.native(folder);
  } catch {
    return entryPath(folder);
  }
}

/** The entries that a path leads through: its own, and then the target of each link. */
export function linkChain(path: string): string[] {
  let entry = entryPath(path);
  const chain = [entry];
  while (isLink(entry) && chain.length <= MOST_LINKS) {
    entry = entryPath(resolve(dirname(entry), readlinkSync(entry)));
    chain.push(entry);
  }
  return chain;
}

/** The file that a path ends at, whether or not that exists. */
export function realPath(path: string): string {
  return linkChain(path).at(-1) ?? path;
}

/** The file that a write to this path replaces: the target of a link, unless that leads nowhere. */
export function writtenPath(path: string): string {
  return isLink(path) && existsSync(path) ? realPath(path) : path;
}

/** The links in a folder and below it. None is followed, and folders that cannot be read are passed over. */
export function linksIn(folder: string, skippedNames: string[]): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isSymbolicLink()) return [path];
    return entry.isDirectory() && !skippedNames.includes(entry.name) ? linksIn(path, skippedNames) : [];
  });
}

/** What a folder holds; nothing if it is missing or cannot be read. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
