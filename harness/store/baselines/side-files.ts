// Where the parts lie that have a file of their own. docs/stored-formats.md specifies it.
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { fileNameFor, withoutReservedNames } from "../../support/file-name.ts";
import { writtenPath } from "../../support/links.ts";

/** Ends the name under which a side file waits while the one that it replaces is still needed. */
export const STAGED = "~next.bin";

/** A heading names `files/NAME`, or `NAME.bin` in the folder of release 0.1.0. */
export function isSideFileName(name: string): boolean {
  return /^(files\/(?!\.)[^\\/]+|[^\\/]+\.bin)$/.test(name);
}

/** The path of a side file, from that of its baseline and the name in its heading. */
export function sidePath(baseline: string, name: string): string {
  return name.includes("/") ? `${baseline}.${name}` : `${baseline}.d/${name}`;
}

/**
 * Where a side file is read from. If the baseline is a link, that is beside its target, so that all who share the
 * headings share the bytes. Release 0.1.0 wrote beside the link, and a tree of links has each file there too.
 */
export function findSideFile(baseline: string, name: string): string {
  const [besideTarget, besideLink] = [sidePath(writtenPath(baseline), name), sidePath(baseline, name)];
  const [usual, other] = name.includes("/") ? [besideTarget, besideLink] : [besideLink, besideTarget];
  return usual === other || existsSync(usual) || !existsSync(other) ? usual : other;
}

/** Every folder that `findSideFile` looks in. */
export function searchedSideFolders(baseline: string): string[] {
  return [...new Set([baseline, writtenPath(baseline)])].flatMap(sideFolders);
}

/** Today's folder, and that of release 0.1.0, which the `*.d` of a usual .gitignore hides. */
export function sideFolders(baseline: string): string[] {
  return [`${baseline}.files`, `${baseline}.d`];
}

/** The baseline that a side file belongs to. Any other path is its own. */
export function baselineOfSidePath(path: string): string {
  return path.replace(/(?<=\.base(?:\.gz)?)\.files\/[^/]+$|\.d\/[^/]+\.bin$/, "");
}

/** The name for a part's heading. It ends as the output's name does, so that other programs open the file. */
export function sideFileName(caseName: string, output: string): string {
  const extension = /^\.[a-z0-9]{1,16}$/.exec(posix.extname(output).toLowerCase())?.[0] ?? "";
  let name = fileNameFor(output);
  if (name !== output) name = name.replace(`${extension}~`, "~") + extension;
  // With these endings we would take it for a packed baseline, or for one whose scenario is gone.
  if (/\.(gz|p?base)$/.test(name)) name += "~.bin";
  return `files/${withoutReservedNames(caseName === "" ? name : `${fileNameFor(caseName)}@${name}`)}`;
}
