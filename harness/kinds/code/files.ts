// Which files are code scenarios.

import { resolve, sep } from "node:path";
import picomatch from "picomatch";
import type { Project, Suite } from "../../project/config/project.ts";
import { relativePath } from "../../support/files.ts";
import { literalGlob } from "../../support/find-files.ts";

export const CODE_FILE = /\.scenario\.(m?ts|[cm]?js)$/;

export function codeGlob({ root, projectRoot }: Suite): string {
  const folder = relativePath(projectRoot, root);
  return `${folder === "" ? "" : `${literalGlob(folder)}/`}**/*.scenario.{ts,mts,js,mjs,cjs}`;
}

/** Of suites that would give a file the same id, it goes to the one whose `include` comes nearest to it. */
export function ownsCodeFile(suite: Suite, path: string, project: Project): boolean {
  const rivals = project.suites.filter(({ root, prefix }) => root === suite.root && prefix === suite.prefix);
  if (rivals.length === 1) return true;
  const file = relativePath(project.root, path);
  const nearness = ({ include, exclude }: Suite): number => {
    if (picomatch.isMatch(file, exclude, { dot: true })) return -1;
    if (picomatch.isMatch(file, include)) return Number.MAX_VALUE;
    const folders = include.map((pattern) => resolve(project.root, picomatch.scan(pattern).base) + sep);
    return Math.max(0, ...folders.filter((folder) => path.startsWith(folder)).map(({ length }) => length));
  };
  return rivals.toSorted((a, b) => nearness(b) - nearness(a))[0] === suite;
}
