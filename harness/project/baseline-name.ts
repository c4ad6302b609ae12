import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../support/errors.ts";
import { withoutReservedNames } from "../support/file-name.ts";
import { relativePath } from "../support/files.ts";
import { findFiles } from "../support/find-files.ts";
import type { Suite } from "./config/project.ts";

/** An id as the start of a baseline's name. A variant's folder starts with "@", so no baseline's name may. */
export function baselineStem(id: string): string {
  return id.replace(/^[@%]/, encodeURIComponent);
}

/** The name of a scenario's `.base` file. One that release 0.1.0 stored under a name that Windows reserves stays. */
export function baseFileName(id: string, { baselines, projectRoot }: Suite): string {
  const plain = `${baselineStem(id)}.base`;
  const portable = withoutReservedNames(plain);
  if (portable === plain) return plain;
  const folders = ["", ...findFiles(baselines, "@*", { only: "folders" })];
  const [old, current] = [plain, portable].map((name) =>
    folders
      .flatMap((folder) => ["", ".gz"].map((ending) => join(baselines, folder, name + ending)))
      .find(existsSync),
  );
  // One name holds for all variants, so the files with the other would be passed over, and then pruned.
  if (old && current) {
    const fault = `${relativePath(projectRoot, current)} is of the same scenario; give all its baselines the name ${portable}`;
    throw new InputError(fault, { file: relativePath(projectRoot, old) });
  }
  return old ? plain : portable;
}
