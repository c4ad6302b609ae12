import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { groupBy } from "../../support/group-by.ts";
import { entriesOf } from "../../support/links.ts";

/** A name as macOS and Windows see it. */
export const foldCase = (name: string): string => name.normalize().toLowerCase();

/** Gives a function that finds a file whose path below `home` differs in letter case alone. It lists each folder once. */
export function twinFinder(): (path: string, home: string) => string | undefined {
  const listings = new Map<string, Map<string, string[]>>();
  const namesIn = (folder: string) => {
    const listing =
      listings.get(folder) ??
      groupBy(
        entriesOf(folder).map(({ name }) => name),
        foldCase,
      );
    listings.set(folder, listing);
    return listing;
  };
  const spellingsOf = (path: string, home: string): string[] => {
    if (path === home || path === dirname(path)) return [path];
    return spellingsOf(dirname(path), home).flatMap((folder) =>
      (namesIn(folder).get(foldCase(basename(path))) ?? []).map((name) => join(folder, name)),
    );
  };
  return (path, home) =>
    existsSync(path) ? undefined : [path, `${path}.gz`].flatMap((form) => spellingsOf(form, home))[0];
}
