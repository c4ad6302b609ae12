import { existsSync } from "node:fs";
import { join } from "node:path";
import { withoutReservedNames } from "../support/file-name.ts";
import { findFiles } from "../support/find-files.ts";
import type { Suite } from "./config/project.ts";

/** An id as the start of a baseline's name. A variant's folder starts with "@", so no baseline's name may. */
export function baselineStem(id: string): string {
  return id.replace(/^[@%]/, encodeURIComponent);
}

/** The name of a scenario's `.base` file. One that release 0.1.0 stored under a name that Windows reserves stays. */
export function baseFileName(id: string, { baselines }: Suite): string {
  const plain = `${baselineStem(id)}.base`;
  const portable = withoutReservedNames(plain);
  if (portable === plain) return plain;
  const folders = ["", ...findFiles(baselines, "@*", { only: "folders" })];
  const exists = (name: string) =>
    folders.some((folder) =>
      ["", ".gz"].some((ending) => existsSync(join(baselines, folder, name + ending))),
    );
  return exists(plain) && !exists(portable) ? plain : portable;
}
