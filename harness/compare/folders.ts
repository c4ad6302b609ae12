import { type Dirent, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../support/errors.ts";
import { compareSeries } from "./compare.ts";
import { unreadable } from "./input/byte-reader.ts";
import { Rulebook } from "./rules/rulebook.ts";
import type { CompareOptions, Comparison } from "./types.ts";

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
export async function* compareFolders(
  base: string,
  tst: string,
  options: CompareOptions = {},
): AsyncGenerator<FileComparison> {
  let anyIgnored = false;
  let anyJudged = false;
  for await (const file of compareFiles(base, tst, options)) {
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

async function* compareFiles(
  base: string,
  tst: string,
  options: CompareOptions,
): AsyncGenerator<FileComparison> {
  const baseFiles = new Map(filesIn(base));
  const tstFiles = new Map(filesIn(tst));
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
      const comparison = await compareSeries({ path: a }, { path: b }, { ...options, outputName: name });
      yield { name, status: comparison.same ? "same" : "changed", comparison };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yield { name, status: "error", message: error.message };
    }
  }
}
