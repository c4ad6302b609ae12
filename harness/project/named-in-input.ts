// Finds the data files that an input names, in any input language: a word counts if a file has that name.

import { readdirSync, statSync } from "node:fs";
import { isAbsolute, join, normalize } from "node:path";
import { isBinary } from "../compare/input/sniff.ts";
import { nodeZlib } from "../support/builtins.ts";
import { edgeOf } from "../support/content.ts";
import { isFile, isFolder } from "../support/files.ts";

/** A larger file is data, and is not searched for further names. */
const LARGEST_SEARCHED = 1 << 20;
const WORD = /[^\s"'`=,;:()<>[\]{}|&!#*$\0]{2,255}/g;
const QUOTED = /(?<=")[^"\n\0]{2,255}(?=")|(?<=')[^'\n\0]{2,255}(?=')/g;

/**
 * The paths from `folder` of the files and folders that the text names, and that those files name in turn. A gzipped
 * file goes by the name that the text has for it. What `isLeftOut` is neither given nor searched.
 */
export function namedInInput(text: string, folder: string, isLeftOut: (name: string) => boolean): string[] {
  const entries = new Set(readdirSync(folder));
  const named = new Set<string>();
  const texts = [text];
  for (const each of texts) {
    for (const word of new Set([...(each.match(WORD) ?? []), ...(each.match(QUOTED) ?? [])])) {
      const [first = ""] = word.replace(/^\.\//, "").split("/");
      if (isAbsolute(word) || !(first === ".." || entries.has(first) || entries.has(`${first}.gz`))) continue;
      const name = normalize(word).replaceAll("\\", "/").replace(/\/$/, "");
      if (named.has(name) || /^[./]*$/.test(name) || isLeftOut(name)) continue;
      const path = [name, `${name}.gz`].map((file) => join(folder, file)).find(isFile);
      if (path || isFolder(join(folder, name))) named.add(name);
      if (path) texts.push(textOf(path));
    }
  }
  return [...named].sort();
}

function textOf(path: string): string {
  try {
    if (statSync(path).size > LARGEST_SEARCHED) return "";
    const stored = edgeOf({ path }, "start", LARGEST_SEARCHED);
    const bytes = path.endsWith(".gz")
      ? nodeZlib().gunzipSync(stored, { maxOutputLength: LARGEST_SEARCHED })
      : stored;
    return isBinary(bytes) ? "" : bytes.toString();
  } catch {
    // Copying it meets the same fault, and reports it.
    return "";
  }
}
