// Which files of a folder are Dakota's tests.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Suite } from "../../project/config/project.ts";
import { isFile } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";
import { ENDINGS } from "./baseline-format.ts";

/** In the order that the script runs them. */
export const TEST_FILES = "dakota_*.{in,json}";

const STUDY_KEY = /"(?:method|test_directives)"\s*:\s*[[{]/;

type Folders = Pick<Suite, "root" | "baselines">;

export const isJson = (path: string): boolean => path.endsWith(".json");

export const stemOf = (path: string): string => path.replace(/\.(?:in|json)$/, "");

export const isTestFile = (path: string, suite: Folders): boolean => !isJson(path) || isJsonTest(path, suite);

/** Before 6.24 a file of such a name was data, and it may still be. A damaged test is known by its baseline. */
export function isJsonTest(path: string, { baselines }: Folders): boolean {
  if (!isFile(path)) return false;
  const stem = stemOf(path);
  const hasBaseline = Object.values(ENDINGS).some((ending) =>
    ["", ".gz"].some((packed) => isFile(join(baselines, `${basename(stem)}.${ending}${packed}`))),
  );
  return (hasBaseline && !isFile(`${stem}.in`)) || holds(path, STUDY_KEY);
}

/** In the script's order, which has the JSON tests last. */
export function testFilesIn(suite: Folders): string[] {
  return findFiles(suite.root, TEST_FILES)
    .sort((a, b) => Number(a.endsWith(".json")) - Number(b.endsWith(".json")))

    .map((name) => join(suite.root, name))
    .filter((path) => isTestFile(path, suite));
}

/** Whether these are the tests of 6.24 or later, going by the script beside them or else by the tests themselves. */
export function takesJsonTests(suite: Folders): boolean {
  const script = join(suite.root, "dakota_test.perl");
  return isFile(script) ? holds(script, /test_directives/) : testFilesIn(suite).some(isJson);
}

function holds(path: string, pattern: RegExp): boolean {
  try {
    return pattern.test(readFileSync(path, "latin1"));
  } catch {
    // It may be a test, and reading it as one reports the cause.
    return true;
  }
}
