import {
  chmodSync,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  statSync,
  symlinkSync,
  unlinkSync,
} from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";

/** The `link_files` and `copy_files` that every work directory starts with, as absolute paths. */
export interface Templates {
  link: readonly string[];
  copy: readonly string[];
  /** Overwrite files that are there already. */
  replace: boolean;
}

/** The paths that a pattern names. As in Dakota, `*` and `?` work in its last part, and match a leading dot. */
export function expandWildcards(pattern: string, studyFolder: string): string[] {
  const path = resolve(studyFolder, pattern);
  if (existsSync(path)) return [path];
  const folder = dirname(path);
  if (!/[*?]/.test(basename(path)) || !existsSync(folder)) return [];
  const source = basename(path).replace(/[^\w]/g, (char) => ({ "*": ".*", "?": "." })[char] ?? `\\${char}`);
  const matcher = new RegExp(`^${source}$`, "s");
  return readdirSync(folder)
    .filter((name) => matcher.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** Makes the folder if need be, and fills it. Returns whether it is new: only then may it be deleted. */
export function prepareFolder(folder: string, { link, copy, replace }: Templates): boolean {
  const made = mkdirSync(folder, { recursive: true }) !== undefined;
  if (link.length + copy.length === 0) return made;
  const real = realpathSync(folder);
  const fill = (sources: readonly string[], place: (source: string, target: string) => void): void => {
    for (const source of sources) {
      const target = join(real, basename(source));
      // A template is never replaced by itself, and a folder is never put inside itself.
      const itself =
        join(realpathSync(dirname(source)), basename(source)) === target || realpathSync(source) === target;
      if (!itself && !(real + sep).startsWith(realpathSync(source) + sep)) place(source, target);
    }
  };
  fill(link, (source, target) => {
    if (makeRoomFor(target, replace))
      symlinkSync(source, target, statSync(source).isDirectory() ? "junction" : "file");
  });
  fill(copy, (source, target) => copyTree(source, target, replace));
  return made;
}

function copyTree(source: string, target: string, replace: boolean): void {
  const stats = statSync(source);
  if (!stats.isDirectory()) {
    if (makeRoomFor(target, replace)) copyFileSync(source, target);
    return;
  }
  // A folder that is there already is filled, and keeps what else it holds.
  if (!lstatSync(target, { throwIfNoEntry: false })?.isDirectory()) {
    if (!makeRoomFor(target, replace)) return;
    mkdirSync(target);
    chmodSync(target, stats.mode | 0o700);
  }
  for (const name of readdirSync(source)) copyTree(join(source, name), join(target, name), replace);
}

/** Returns whether `target` can be created, after deleting it under `replace`. Links are not followed. */
function makeRoomFor(target: string, replace: boolean): boolean {
  const present = lstatSync(target, { throwIfNoEntry: false });
  if (!present) return true;
  if (!replace) return false;
  if (present.isDirectory())
    throw new Error(`"replace" would delete the folder ${target}; remove it yourself`);
  unlinkSync(target);
  return true;
}
