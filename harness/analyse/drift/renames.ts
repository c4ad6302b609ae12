// Git knows a renamed file by its likeness. A small baseline that is renamed and changed at once looks like one that
// went and another that came, and its change would go unmeasured.
import { posix } from "node:path";
import { groupBy } from "../../support/group-by.ts";
import type { FileChange } from "./git.ts";

const unpacked = (path: string) => path.replace(/\.gz$/, "");

/** The changes, with a file that one commit packs or unpacks as a rename. */
export function withRepacking(changes: FileChange[]): FileChange[] {
  const alike = groupBy(changes, ({ age, path }) => `${age} ${unpacked(path)}`);
  return [...alike.values()].flatMap((group): FileChange[] => {
    const [added, deleted] = ["A", "D"].map((wanted) => group.find(({ status }) => status === wanted));
    return added && deleted ? [{ ...added, status: "R", from: deleted.path }] : group;
  });
}

/** The deleted file that a new baseline may have been. `folders` are the project's, with `""` for the repository's top. */
export function formerName(path: string, deleted: FileChange[], folders: string[]): string | undefined {
  const { base, ext, name, dir } = posix.parse(unpacked(path));
  const isNear = (other: string) =>
    [dir, ...folders].some((folder) => folder === "" || other.startsWith(`${folder}/`));
  return deleted.find((change) => {
    const other = posix.parse(unpacked(change.path));
    const isAlike = other.ext === ext || other.ext === ".base" || (other.name === name && other.dir === dir);
    return change.path !== path && (other.base === base || (isAlike && isNear(change.path)));
  })?.path;
}
