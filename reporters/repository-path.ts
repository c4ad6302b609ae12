import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isFile, relativePath, staysInside } from "../harness/support/files.ts";
import { realPath } from "../harness/support/links.ts";

/**
 * Gives a project's files the paths that they have in its repository. The checkout may lie anywhere in the CI service's
 * `workspace`, and either may be reached through a link. Without git, the workspace is taken for the checkout.
 */
export function repositoryPaths(projectRoot: string, workspace?: string): (file: string) => string {
  const root = realPath(projectRoot);
  const top = checkoutAround(root, workspace ? realPath(resolve(workspace)) : undefined) ?? root;
  return (file) => {
    const path = resolve(root, file);
    // A pull request shows a change under the file's real name, and not under that of a link to it.
    const real = relativePath(top, realPath(path));
    return (staysInside(real) ? real : relativePath(top, path)) || ".";
  };
}

function checkoutAround(folder: string, workspace?: string): string | undefined {
  if (folder === workspace || isCheckout(folder)) return folder;
  return dirname(folder) === folder ? undefined : checkoutAround(dirname(folder), workspace);
}

/** A submodule's files go by their paths in the repository around it. */
function isCheckout(folder: string): boolean {
  const git = join(folder, ".git");
  return isFile(git) ? !/\.git[\\/]modules[\\/]/.test(readFileSync(git, "utf8")) : existsSync(git);
}
