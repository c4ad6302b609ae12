import { readdirSync } from "node:fs";
import { changeStampOf, hasSettled, statOf } from "../../support/file-stamp.ts";

interface Listing {
  names: string[];
  inLowerCase: Set<string>;
}

/** Every case asks about the same few folders, which may be large. */
const known = new Map<string, { stamp: string; listing: Listing }>();

/** The names in a folder, which are none if it is missing. Nothing where it cannot be listed. */
export function listingOf(folder: string): Listing | undefined {
  const stat = statOf(folder);
  if (!stat?.isDirectory()) return { names: [], inLowerCase: new Set() };
  const stamp = changeStampOf(stat);
  const last = known.get(folder);
  if (last?.stamp === stamp) return last.listing;
  try {
    const isReliable = hasSettled(stat);
    const names = readdirSync(folder).sort();
    const listing = { names, inLowerCase: new Set(names.map((name) => name.toLowerCase())) };
    if (isReliable) known.set(folder, { stamp, listing });
    return listing;
  } catch {
    return undefined;
  }
}
