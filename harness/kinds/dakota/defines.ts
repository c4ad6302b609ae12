import { readFileSync, realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isFile } from "../../support/files.ts";

const EXPORT_FILE = "Makefile.export.Dakota";
/** From the test folder of a build tree, of an old installation, and of a current one. */
const FROM_TESTS = ["../src", "../include", "../../../include"];
/** From the program's folder, for a copy of the tests. */
const FROM_PROGRAM = [".", "../include"];

/** What Dakota was built with, such as HAVE_NPSOL. Nothing is known when its export file is not found. */
export function findDefines(testFolder: string, program?: string): Set<string> | undefined {
  const path = [
    ...FROM_TESTS.map((folder) => resolve(testFolder, folder, EXPORT_FILE)),
    ...(program
      ? FROM_PROGRAM.map((folder) => resolve(dirname(realpathSync(program)), folder, EXPORT_FILE))
      : []),
  ].find(isFile);
  if (!path) return undefined;
  const flags = /Dakota_DEFINES=(.+)/.exec(readFileSync(path, "latin1"))?.[1] ?? "";
  const names = flags.split(/\s+/).map((flag) => flag.replace(/^-D/, ""));
  return new Set([...names, process.platform === "win32" ? "WIN32" : "UNIX"]);
}
