// Which files a command names. Finding one too many costs a miss, and one too few a false pass.

import { delimiter, dirname, isAbsolute, resolve } from "node:path";
import { findProgram } from "../../exec/find-program.ts";
import { statOf } from "../../support/file-stamp.ts";
import { findFiles } from "../../support/find-files.ts";
import { listingOf } from "./listings.ts";
import type { RecentAnswers } from "./recent-answers.ts";
import { filesWithStem } from "./stems.ts";

/** What can stand beside a path in one word: `--table=a,b`, `@options`, `A:B`, or a line for a shell. */
const BORDER = /[\s=,:;@'"`<>|&()]/g;
/** An option of one letter that is joined to its value, as in `-I/usr/include`. */
const SHORT_OPTION = /^-[A-Za-z]/;
const LONGEST_NAME = 255;

export interface NameContext {
  /** The folders from which a relative path may start. Programs are found from the first. */
  folders: [string, ...string[]];
  /** The `PATH` that the command starts with. */
  searchPath: string;
  recent: RecentAnswers;
}

/** The files, folders and programs that these words name, as a whole or in part. */
export function pathsNamedBy(words: string[], { folders, searchPath, recent }: NameContext): string[] {
  // As in `env PATH=... solver`.
  const searchPaths = [searchPath, ...words.flatMap((word) => /^PATH=(.*)/s.exec(word)?.[1] ?? [])];
  const paths = words.flatMap((word) => [
    ...folders.flatMap((folder) => recent.get(["paths", folder, word], () => pathsIn(word, folder))),
    ...[...new Set([word, ...word.split(BORDER)])]
      .filter((name) => /^[^-\\/][^\\/]*$/.test(name))
      .flatMap((name) => searchPaths.flatMap((search) => programsNamed(name, folders[0], search, recent))),
  ]);
  return [...new Set(paths)];
}

/** Most words are no program, and one look at the folders of the `PATH` shows that for all of them. */
function programsNamed(name: string, folder: string, searchPath: string, recent: RecentAnswers): string[] {
  const searched = recent.get(["programs", folder, searchPath], () =>
    searchPath.split(delimiter).map((part) => listingOf(resolve(folder, part))),
  );
  // Windows adds endings, and some disks take two spellings of a letter for the same.
  const isPlain = process.platform !== "win32" && /^[ -~]*$/.test(name);
  if (isPlain && searched.every((listing) => listing?.inLowerCase.has(name.toLowerCase()) === false))
    return [];
  return recent.get(["program", folder, searchPath, name], () => {
    const program = findProgram(name, folder, searchPath);
    return program === undefined ? [] : [program];
  });
}

/** Whether a path leads up from the folder that the command runs in, which is another in each run. */
export function leavesWorkdir(word: string): boolean {
  return word.split(BORDER).some((piece) => /^(-[A-Za-z]|\.\/|\{workdir\}\/)?\.\.([\\/]|$)/.test(piece));
}

/** A path may itself hold a blank or a comma, so each stretch from one border to a later one is tried. */
function pathsIn(word: string, folder: string): string[] {
  const ends = [...[...word.matchAll(BORDER)].map(({ index }) => index), word.length];
  const starts = [0, ...ends.slice(0, -1).map((end) => end + 1)];
  const afterOptions = starts.filter((at) => SHORT_OPTION.test(word.slice(at, at + 2))).map((at) => at + 2);
  return [...starts, ...afterOptions].flatMap((start) => {
    const found: string[] = [];
    for (const end of ends) {
      if (end <= start) continue;
      const text = word.slice(start, end);
      const path = resolve(folder, text);
      found.push(...pathsAt(path, isAbsolute(text)), ...(isAbsolute(text) ? filesWithStem(path) : []));
      if (end === word.length) break;
      const parent = dirname(path);
      if (path.length - parent.length > LONGEST_NAME || !statOf(parent)?.isDirectory()) break;
    }
    return found;
  });
}

/** Only a full path counts as a folder or a glob: a word such as `src` or `.` is seldom meant as one of ours. */
function pathsAt(path: string, isFull: boolean): string[] {
  const stat = statOf(path);
  if (stat) return stat.isFile() || (isFull && stat.isDirectory() && path !== dirname(path)) ? [path] : [];
  const wildcardAt = path.search(/[*?]/);
  if (!isFull || wildcardAt < 0) return [];
  const base = dirname(path.slice(0, wildcardAt + 1));
  if (base === dirname(base)) return [];
  const pattern = path.slice(base.length + 1).replaceAll("\\", "/");
  return findFiles(base, pattern, { absolute: true, skipUnreadable: true });
}
