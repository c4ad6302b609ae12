import { basename, dirname } from "node:path";
import { pathToFileURL } from "node:url";
import type { Folders } from "../../store/results/store.ts";
import { escapeRegex } from "../../support/wildcard.ts";

/** Hides the folders that differ between runs and machines. */
export class FolderMask {
  /** Output that holds none of these needs no masking. */
  readonly signs: Buffer[];
  /** The name of the run's folder, which is part of every path into the case's. */
  readonly runName?: string;
  readonly #names = new Map<string, string>();
  readonly #folders: Folders;
  #pattern?: RegExp;
  /** Text that the pattern matches holds one of these. */
  #needles: string[] = [];

  constructor(folders: Folders) {
    this.#folders = folders;
    this.runName = folders.run && basename(folders.run);
    const signs = [...(this.runName ? [this.runName] : []), ...spellingsOf(folders.project)];
    this.signs = signs.map((text) => Buffer.from(text));
  }

  #compile(): RegExp {
    const { workdir, project } = this.#folders;
    for (const [folder, name] of [
      [workdir, "<workdir>"],
      [project, "<project>"],
    ] as const) {
      if (folder === undefined || dirname(folder) === folder) continue;
      for (const spelling of spellingsOf(folder)) this.#names.set(spelling, name);
    }
    const all = [...this.#names.keys(), ...(this.runName ? [this.runName] : [])];
    this.#needles = all.filter((text) => !all.some((part) => part !== text && text.includes(part)));
    const paths = [...this.#names.keys()].map(
      (path) => String.raw`(?<![\w.-])${escapeRegex(path)}(?![\w-]|\.\w)`,
    );
    // The run's name alone catches the spellings that we do not know.
    return new RegExp([...paths, this.runName ? escapeRegex(this.runName) : "(?!)"].join("|"), "g");
  }

  apply(text: string): string {
    this.#pattern ??= this.#compile();
    // Plain searches are many times quicker than the pattern, and most text names no folder.
    if (!this.#needles.some((needle) => text.includes(needle))) return text;
    return text.replace(this.#pattern, (found) => this.#names.get(found) ?? "<run>");
  }
}

/** As it is; with forward slashes; inside JSON; inside a URL; and as it reads in output that is taken for Latin-1. */
function spellingsOf(folder: string): Set<string> {
  return new Set([
    folder,
    folder.replaceAll("\\", "/"),
    JSON.stringify(folder).slice(1, -1),
    pathToFileURL(folder).pathname,
    Buffer.from(folder).toString("latin1"),
  ]);
}
