// How this copy of basecheck is started from a shell, for the commands that messages suggest.

import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { findProgram } from "./find-program.ts";

const CLI = fileURLToPath(import.meta.resolve("#dist/cli.js"));
/** Only the archive has this. */
const LAUNCHER = join(
  dirname(CLI),
  "..",
  "bin",
  process.platform === "win32" ? "basecheck.cmd" : "basecheck",
);

const known = new Map<string, string[]>();

/** The shortest words that start it from `folder`. */
export function ownCommand(folder = process.cwd()): string[] {
  if (!known.has(folder)) known.set(folder, wordsFrom(folder));
  return known.get(folder) ?? [];
}

function wordsFrom(folder: string): string[] {
  // npm adds these folders to the PATH only while it runs a command.
  const searchPath = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((entry) => !entry.endsWith(`node_modules${sep}.bin`));
  const onPath = (name: string) => findProgram(name, folder, searchPath.join(delimiter));
  const found = onPath("basecheck");
  // On Windows, npm's global command is a script beside its node_modules, and not a link.
  if (found && (isOurs(found) || isInstalledIn(dirname(found)))) return ["basecheck"];
  if (existsSync(LAUNCHER)) return [shortPath(LAUNCHER, folder)];
  for (let above = folder; ; above = dirname(above)) {
    if (isInstalledIn(above)) return ["npx", "basecheck"];
    if (above === dirname(above)) break;
  }
  const node = onPath("node");
  return [
    node && realpathSync(node) === process.execPath ? "node" : process.execPath,
    shortPath(CLI, folder),
  ];
}

function isOurs(path: string): boolean {
  return existsSync(path) && [CLI, LAUNCHER, LAUNCHER.replace(/\.cmd$/, "")].includes(realpathSync(path));
}

function isInstalledIn(folder: string): boolean {
  return isOurs(join(folder, "node_modules/basecheck/dist/cli.js"));
}

/** A path from the folder still holds in another checkout, where a report of a CI run is read. */
function shortPath(path: string, folder: string): string {
  const below = relative(folder, path);
  if (isAbsolute(below) || below.length >= path.length) return path;
  return below.startsWith("..") ? below : `.${sep}${below}`;
}
