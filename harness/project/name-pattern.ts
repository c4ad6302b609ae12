// A suite's `namePattern` says which part of an input's path is the scenario's name, as in `in.{name}`.

import { literalGlob } from "../support/find-files.ts";
import { escapeRegex } from "../support/wildcard.ts";

export const NAME = "{name}";

/** What a pattern makes of a file. */
export interface Naming {
  /** The value of `{name}`. */
  name: string;
  /** The file is the gzipped form of the input. */
  isPacked: boolean;
}

/** The naming of a path that ends like the pattern, and the path with that end replaced by the name. */
export function namingOf(path: string, pattern: string): (Naming & { id: string }) | undefined {
  const isPacked = path.endsWith(".gz") && !pattern.endsWith(".gz");
  const [before = "", after = ""] = pattern.split(NAME).map(escapeRegex);
  const [, folder = "", name] =
    new RegExp(`^(.*/)?${before}([^/]+)${after}$`, "s").exec(isPacked ? path.slice(0, -3) : path) ?? [];
  // An id names files, so it must not lead to another folder.
  return name === undefined || /^\.\.?$/.test(name) ? undefined : { name, isPacked, id: folder + name };
}

/** The glob for all the files below `root` that fit. */
export function globOfPattern(root: string, pattern: string): string {
  const parts = pattern.split(NAME).map((part) => part && literalGlob(part));
  return `${literalGlob(root)}/**/${parts.join("*")}${pattern.endsWith(".gz") ? "" : "{,.gz}"}`;
}
