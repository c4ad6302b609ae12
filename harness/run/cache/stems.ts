// Many programs take a path less its ending: Triangle's `mesh` stands for `mesh.node` and `mesh.ele`.

import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { changeStampOf, statOf } from "../../support/file-stamp.ts";
import { COARSEST_CLOCK_MS } from "./file-states.ts";

/** Every case asks about the same few folders, which may be large. */
const listings = new Map<string, { stamp: string; names: string[] }>();

/** The files whose names begin with `path`. If it exists itself, only those that add an extension, as an index does. */
export function filesWithStem(path: string): string[] {
  const folder = dirname(path);
  // As in `frame%04d.dat`.
  const stem = existsSync(path) ? `${basename(path)}.` : basename(path).replace(/%.*/s, "");
  return namesIn(folder)
    .filter((name) => name.startsWith(stem))
    .map((name) => join(folder, name))
    .filter((file) => statOf(file)?.isFile());
}

function namesIn(folder: string): string[] {
  const stat = statOf(folder);
  if (!stat?.isDirectory()) return [];
  const stamp = changeStampOf(stat);
  const known = listings.get(folder);
  if (known?.stamp === stamp) return known.names;
  try {
    const names = readdirSync(folder).sort();
    if (Math.abs(Date.now() - stat.ctimeMs) > COARSEST_CLOCK_MS) listings.set(folder, { stamp, names });
    return names;
  } catch {
    // A folder on the way to a home or a program is often closed to listing.
    return [];
  }
}
