import { appendFileSync, copyFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { causeOf, InputError } from "../../support/errors.ts";
import { isFile, makeFolders, remove } from "../../support/files.ts";

/** Where the script's files go. */
export class OutputFolder {
  readonly #folder: string;

  constructor(folder = ".") {
    this.#folder = folder;
  }

  write(name: string, content: string | Buffer): void {
    this.#attempt(name, (path) => writeFileSync(path, content));
  }

  append(name: string, text: string): void {
    this.#attempt(name, (path) => appendFileSync(path, text));
  }

  /** Where there is nothing to copy, an older copy goes too. */
  copy(from: string, name: string): void {
    this.#attempt(name, (path) => (isFile(from) ? copyFileSync(from, path) : remove(path)));
  }

  #attempt(name: string, action: (path: string) => void): void {
    const path = resolve(this.#folder, name);
    try {
      makeFolders(dirname(path));
      action(path);
    } catch (error) {
      throw new InputError(`cannot write it: ${causeOf(error)}`, { file: path });
    }
  }
}
