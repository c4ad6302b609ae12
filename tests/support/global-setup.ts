import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives compile-cache.cjs a folder for this run of the tests. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "basecheck-compiled-"));
  process.env.BASECHECK_TEST_COMPILE_CACHE = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
