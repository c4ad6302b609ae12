// Where the parts lie that have a file of their own. docs/baselines.md specifies it.
import { posix } from "node:path";
import { fileNameFor } from "../../support/file-name.ts";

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
  return `files/${caseName === "" ? "" : `${fileNameFor(caseName)}@`}${name}`;
}
