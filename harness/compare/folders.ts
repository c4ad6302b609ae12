import { type Dirent, readdirSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, posix } from "node:path";
import { InputError, orNone } from "../support/errors.ts";
import { isFile } from "../support/files.ts";
import { realPath } from "../support/links.ts";
import { compareSeries } from "./compare.ts";
import { unreadable } from "./input/byte-reader.ts";
import { followsNames } from "./named-files/compare-with-named.ts";
import { namesIn, pathNamed } from "./named-files/names-in.ts";
import { Rulebook } from "./rules/rulebook.ts";
import { isIndexName } from "./trees/names.ts";
import type { CompareOptions, Comparison, Source } from "./types.ts";

/** A file that both folders have, or that only one has. Its name is its path below the folder, less any `.gz`. */
export type FileComparison =
  | { name: string; status: "same" | "changed"; comparison: Comparison }
  | { name: string; status: "added" | "removed"; path: string }
  | { name: string; status: "ignored"; rule: number }
  | { name: string; status: "error"; message: string };

function isFolder(entry: Dirent, path: string): boolean {
  return entry.isSymbolicLink()
    ? (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false)
    : entry.isDirectory();
}

/** The files below a folder. Links are followed, but not round in a circle. */
function filesIn(folder: string, prefix = "", above: string[] = []): [name: string, path: string][] {
  try {
    const real = realpathSync(folder);
    if (above.includes(real)) return [];
    const entries = readdirSync(folder, { withFileTypes: true });
    const names = new Set(entries.map(({ name }) => name));
    return entries.flatMap((entry) => {
      const path = join(folder, entry.name);
      if (isFolder(entry, path)) return filesIn(path, `${prefix}${entry.name}/`, [...above, real]);
      // Reading a pipe or a socket that lies about might never end.
      if (!entry.isFile() && !entry.isSymbolicLink()) return [];
      const unpacked = entry.name.replace(/(?<=.)\.gz$/, "");
      return [[prefix + (names.has(unpacked) ? entry.name : unpacked), path]];
    });
  } catch (error) {
    throw unreadable(folder, error);
  }
}

/**
 * Compares two folders file by file, in the order of the names. One unreadable file does not stop the rest, but
 * rules that leave nothing of any file are an `InputError`.
 */
export function compareFolders(
  base: string,
  tst: string,
  options: CompareOptions = {},
): AsyncGenerator<FileComparison> {
  return compareFoldersBy(compareSeries, base, tst, options);
}

export type ComparePair = (base: Source, tst: Source, options: CompareOptions) => Promise<Comparison>;

/** `compareFolders`, with another way to compare each pair. */
export async function* compareFoldersBy(
  comparePair: ComparePair,
  base: string,
  tst: string,
  options: CompareOptions,
): AsyncGenerator<FileComparison> {
  let anyIgnored = false;
  let anyJudged = false;
  for await (const file of compareFiles(comparePair, base, tst, options)) {
    if (file.status === "ignored" || (file.status === "same" && file.comparison.nothingCompared))
      anyIgnored = true;
    else anyJudged ||= file.status !== "same" || statSync(file.comparison.tstName).size > 0;
    yield file;
  }
  if (anyIgnored && !anyJudged)
    throw new InputError(
      `the rules ignore all of ${tst}, so nothing would be checked; narrow those with "ignore"`,
    );
}

/** Adds the files outside the folder that its indexes name. Returns the names that lead nowhere, each with its message. */
function addNamed(files: Map<string, string>): [name: string, message: string][] {
  const lacking: [string, string][] = [];
  const seen = new Set<string>();
  for (const [index, indexPath] of files) {
    // Links could lead round in a circle, by ever longer names.
    if (!isIndexName(index) || seen.has(realPath(indexPath))) continue;
    seen.add(realPath(indexPath));
    for (const written of orNone(() => namesIn(indexPath))) {
      const path = pathNamed(indexPath, written);
      const name = isAbsolute(written) ? written : posix.join(posix.dirname(index), written);
      if (files.has(name) || files.has(name.replace(/\.gz$/, ""))) continue;
      if (isFile(path)) files.set(name, path);
      else lacking.push([name, `${indexPath}: it names ${written}, and there is no such file`]);
    }
  }
  return lacking;
}

async function* compareFiles(
  comparePair: ComparePair,
  base: string,
  tst: string,
  options: CompareOptions,
): AsyncGenerator<FileComparison> {
  const baseFiles = new Map(filesIn(base));
  const tstFiles = new Map(filesIn(tst));
  const lacking = followsNames(options) ? [...addNamed(baseFiles), ...addNamed(tstFiles)] : [];
  for (const [name, message] of new Map(lacking)) {
    // A file that only one side lacks is added or removed.
    if (baseFiles.has(name) || tstFiles.has(name)) continue;
    const rule = new Rulebook(options, [name]).ignoredBy;
    yield rule === undefined ? { name, status: "error", message } : { name, status: "ignored", rule };
  }
  for (const name of [...new Set([...baseFiles.keys(), ...tstFiles.keys()])].sort()) {
    const [a, b] = [baseFiles.get(name), tstFiles.get(name)];
    if (a === undefined || b === undefined) {
      // Its format is not known, so it must be ignored whichever it has.
      const [rule, asArray] = [false, true].map(
        (isArray) => new Rulebook(options, [name], isArray).ignoredBy,
      );
      if (rule !== undefined && asArray !== undefined) yield { name, status: "ignored", rule };
      else yield { name, status: a === undefined ? "added" : "removed", path: a ?? b ?? name };
      continue;
    }
    try {
      const comparison = await comparePair({ path: a }, { path: b }, { ...options, outputName: name });
      yield { name, status: comparison.same ? "same" : "changed", comparison };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yield { name, status: "error", message: error.message };
    }
  }
}
