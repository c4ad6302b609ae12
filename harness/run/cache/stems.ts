// Many programs take a path less its ending: Triangle's `mesh` stands for `mesh.node` and `mesh.ele`.

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { statOf } from "../../support/file-stamp.ts";
import { listingOf } from "./listings.ts";

/** The files whose names begin with `path`. If it exists itself, only those that add an extension, as an index does. */
export function filesWithStem(path: string): string[] {
  const folder = dirname(path);
  // As in `frame%04d.dat`.
  const stem = existsSync(path) ? `${basename(path)}.` : basename(path).replace(/%.*/s, "");
  // A folder on the way to a home or a program is often closed to listing.
  return (listingOf(folder)?.names ?? [])
    .filter((name) => name.startsWith(stem))
    .map((name) => join(folder, name))
    .filter((file) => statOf(file)?.isFile());
}
