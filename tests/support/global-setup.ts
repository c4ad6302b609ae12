import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

/** Gives compile-cache.cjs a folder for this run of the tests. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "basecheck-compiled-"));
  process.env.BASECHECK_TEST_COMPILE_CACHE = folder;
  // Reports then suggest plain `basecheck` commands, as they do for a user who has it on the PATH.
  mkdirSync(join(folder, "bin"));
  symlinkSync(join(import.meta.dirname, "../../dist/cli.js"), join(folder, "bin/basecheck"));
  process.env.PATH = `${join(folder, "bin")}${delimiter}${process.env.PATH}`;
  return () => rmSync(folder, { recursive: true, force: true });
}
