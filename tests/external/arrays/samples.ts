// Files that other projects' programs wrote. They are not in this repository: SAMPLES names their folder.
import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";

const named = process.env.SAMPLES;
const folder = resolve(named ?? "../shared/data/samples");
const isThere = named !== undefined || existsSync(folder);
if (!isThere)
  process.stderr.write("The checks on real array files are left out: set SAMPLES to a folder of them.\n");

/** A folder that is named and missing is an error. */
export const samples = (pattern: RegExp): string[] =>
  (isThere ? readdirSync(folder) : [])
    .filter((name) => pattern.test(name))
    .map((name) => resolve(folder, name));
