// Dakota's tests expect to run in their own folder, and most do not say which files they read.

import { cpSync, readdirSync, readFileSync, type Stats, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isBinary } from "../../compare/index.ts";
import { edgeOf } from "../../support/content.ts";
import { copyInto } from "../../support/files.ts";

/** A larger file is linked, unless the input names it. */
const LARGEST_COPY_BYTES = 256 << 10;

/** Other tests, what the harnesses leave, and what Dakota writes without being told a name. */
const NOT_NEEDED = [
  /^\.|^node_modules$/,
  /^dakota_.*\.in$|\.(p?base(\.new)?|tst|vg\.\w+)$|\.(in_|json_|out|err|rst)(\.\d+)*$|\.in(\.\d+)+$/,
  /dakota_(tabular|results|mcmc|dream)\w*\.(dat|txt|h5)|^(finaldata\w*|discards)\.dat$|^fort\.\d+$/,
  /^(QuesoDiagnostics|outputData|JEGAGlobal\.log|NonD\w+LogLike\.txt)$/,
];

/**
 * Makes `workdir` look like `folder`. What the test may change is copied: small data files, and all that `names`
 * holds. Programs are linked, since they find their libraries from where they lie.
 */
export function mirror(folder: string, workdir: string, names: Set<string>): void {
  const present = new Set(readdirSync(workdir));
  for (const name of readdirSync(folder)) {
    if (present.has(name) || (!names.has(name) && NOT_NEEDED.some((pattern) => pattern.test(name)))) continue;
    // Dakota numbers the work folders that an input names.
    const named = names.has(name) || names.has(name.replace(/(\.\d+)+$/, ""));
    const from = join(folder, name);
    const to = join(workdir, name);
    const stat = statSync(from, { throwIfNoEntry: false });
    if (stat?.isDirectory()) {
      if (named && !workdir.startsWith(join(from, "/")))
        cpSync(from, to, { recursive: true, dereference: true });
      else symlinkSync(from, to, "junction");
    } else if (stat?.isFile()) {
      if (isLinked(from, stat, named)) symlinkSync(from, to);
      else if (stat.size > LARGEST_COPY_BYTES) copyInto(from, to);
      // On ext4, copyFile sends each file to the disk, and removing those would take longer than most tests.
      else writeFileSync(to, readFileSync(from), { flag: "wx", mode: stat.mode | 0o200 });
    }
  }
}

function isLinked(path: string, { size, mode }: Stats, named: boolean): boolean {
  // Windows lets few users link files.
  if (process.platform === "win32") return false;
  if (!named && size > LARGEST_COPY_BYTES) return true;
  return (mode & 0o111) !== 0 && isBinary(edgeOf({ path }, "start", 64));
}
