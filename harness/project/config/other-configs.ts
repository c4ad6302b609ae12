import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findFiles } from "../../support/find-files.ts";

/**
 * The paths of the configs in a folder: JSON that has "suites" or a "preset" of ours, and any script with
 * both "basecheck" and "config" in its name. No other script is loaded to find out.
 */
export function configsIn(folder: string): string[] {
  const scripts = findFiles(folder, "*basecheck*.{ts,mts,js,mjs,cjs}").filter((name) =>
    name.includes("config"),
  );
  const json = findFiles(folder, "*.json").filter((name) => looksLikeConfig(join(folder, name)));
  return [...scripts, ...json].map((name) => join(folder, name));
}

function looksLikeConfig(path: string): boolean {
  const text = readFileSync(path, "utf8");
  return /"suites"\s*:\s*\[\s*\{|"preset"\s*:\s*"dakota/.test(text);
}
