import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { relativePath } from "../../support/files.ts";
import { findFiles, literalGlob } from "../../support/find-files.ts";
import { globMatcher } from "../../support/glob-matcher.ts";
import type { Suite } from "../config/project.ts";
import type { Warning } from "./warning.ts";

/** Warns of each glob that excludes nothing. This searches the folders again, so it is left to a run. */
export function checkExclude({ exclude, include, projectRoot, root, places }: Suite): Warning[] {
  // A path that exists is no slip. A folder may have been excluded because it is huge, so we do not look into it.
  const isSound = (glob: string) =>
    glob.includes("node_modules") || existsSync(resolve(projectRoot, glob.replace(/\/\*\*$/, "")));
  const doubtful = exclude.filter((glob) => !isSound(glob));
  if (doubtful.length === 0) return [];

  const globs = [...include, `${literalGlob(relativePath(projectRoot, root) || ".")}/**/*.scenario.*`];
  const ignore = ["**/node_modules/**", ...exclude.filter(isSound)];
  const findWithout = (more: string[]) =>
    findFiles(projectRoot, globs, { ignore: [...ignore, ...more], skipDotFiles: true, skipUnreadable: true });
  const all = findWithout([]);
  // A glob that matches no file may still match a folder, which only another search shows.
  const leavesOut = (glob: string) => all.some(globMatcher(glob)) || findWithout([glob]).length < all.length;
  return doubtful
    .filter((glob) => !leavesOut(glob))
    .map((glob) => ({
      fault: `exclude: "${glob}" leaves out no scenario; it is a path from the config's folder`,
      place: places.exclude ?? places.include,
    }));
}
