// Which files are code scenarios.

import { posix, resolve, sep } from "node:path";
import picomatch from "picomatch";
import type { Project, Suite } from "../../project/config/project.ts";
import { isNegated } from "../../project/override-match.ts";
import { relativePath } from "../../support/files.ts";
import { isGlob, literalGlob } from "../../support/find-files.ts";
import { globMatcher } from "../../support/glob-matcher.ts";

export const CODE_FILE = /\.scenario\.(m?ts|[cm]?js)$/;

export function codeGlob({ root, projectRoot }: Suite): string {
  const folder = relativePath(projectRoot, root);
  return `${folder === "" ? "" : `${literalGlob(folder)}/`}**/*.scenario.{ts,mts,js,mjs,cjs}`;
}

/** Of suites that would give a file the same id, it goes to the one whose `include` comes nearest to it. */
export function ownsCodeFile(suite: Suite, path: string, project: Project): boolean {
  const rivals = project.suites.filter(
    ({ root, prefix, traits }) => root === suite.root && prefix === suite.prefix && !traits.judgesItself,
  );
  if (rivals.length === 1) return true;
  const file = relativePath(project.root, path);
  const nearness = ({ include, exclude }: Suite): number => {
    if (isLeftOut(file, { include, exclude })) return -1;
    if (globMatcher(include, { dot: false })(file)) return Number.MAX_VALUE;
    const folders = include.map((pattern) => resolve(project.root, picomatch.scan(pattern).base) + sep);
    return Math.max(0, ...folders.filter((folder) => path.startsWith(folder)).map(({ length }) => length));
  };
  return rivals.toSorted((a, b) => nearness(b) - nearness(a))[0] === suite;
}

/** Whether the suite's search passes over the file. Were the suite to own it, no suite would run it. */
function isLeftOut(file: string, { include, exclude }: Pick<Suite, "include" | "exclude">): boolean {
  const globs = [...exclude, ...include.filter(isNegated).map((glob) => glob.slice(1))];
  // A glob that ends in a plain name leaves out all below a folder of that name.
  const below = globs.filter((glob) => !isGlob(posix.basename(glob))).map((glob) => `${glob}/**`);
  return globMatcher([...globs, ...below])(file);
}
